import { INTL_SERVICES } from "../../../../analysis/contexts/intl-services.ts";
import type { Routes } from "../read.ts";
import { navigatorMember, type Realm } from "../realm.ts";

type Service = new () => { resolvedOptions(): { locale: string } };

export const language = {
  language: navigatorMember("language"),
  languages: navigatorMember("languages"),
  "intl.locale": ({ global }: Realm): string => new global.Intl.DateTimeFormat().resolvedOptions().locale,
  "intl.formats": readFormats,
};

export const languageRoutes: Routes = {
  "intl-services": { "intl.locale": languageOfServices },
  "locale-strings": { "intl.locale": localeStrings, "intl.formats": localeStrings },
  "validation-message": { language: validationMessage, "intl.locale": validationMessage },
};

/** A service that disagrees with the first is one that a mask has missed. */
function languageOfServices({ global }: Realm): string | undefined {
  const services: Service[] = INTL_SERVICES.map((name) => global.Intl[name]);
  const tags = services.map((service) => new service().resolvedOptions().locale.split("-")[0]);
  return tags.find((tag) => tag !== tags[0]) ?? tags[0];
}

function localeStrings({ global }: Realm): string[] {
  return [
    (-1234567.891).toLocaleString(),
    new global.Date(0).toLocaleDateString(undefined, { month: "long", timeZone: "UTC" }),
  ];
}

function validationMessage({ global }: Realm): string {
  return Object.assign(global.document.createElement("input"), { required: true }).validationMessage;
}

function readFormats({ global }: Realm): string[] {
  return [
    new global.Intl.NumberFormat().format(-1234567.891),
    new global.Intl.DateTimeFormat(undefined, { dateStyle: "full", timeZone: "UTC" }).format(0),
    new global.Intl.RelativeTimeFormat().format(-3, "day"),
    new global.Intl.ListFormat().format(["a", "b", "c"]),
  ];
}
