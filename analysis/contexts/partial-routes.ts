// Some routes tell less than the whole attribute: London and Reykjavik have one title in winter.
import type { Observation } from "../schemas/observation.ts";
import { textOf, type Value } from "../schemas/value.ts";
import { offsetOf, PAST_YEARS, titleOf } from "../time-zones.ts";
import { systemOf } from "./systems.ts";

type Page = Observation["values"];

/** Whether a route would give its real value also in a browser that truly had what the PET's top page shows. */
export type IsUntelling = (real: Page, shown: Page, attribute: string, value?: Value) => boolean;

const SUMMER_DAY = Date.UTC(2026, 6, 15, 12);

function tellsOnly(partOf: (page: Page, attribute: string) => unknown): IsUntelling {
  return (real, shown, attribute) =>
    JSON.stringify(partOf(real, attribute)) === JSON.stringify(partOf(shown, attribute));
}

export const onlyZoneTitle = tellsOnly((page) => titleOf(textOf(page["timezone.name"])));

export const onlyZoneHistory = tellsOnly((page, attribute) =>
  attribute === "timezone.name"
    ? PAST_YEARS.map((year) => offsetOf(textOf(page[attribute]), Date.UTC(year, 6, 1)))
    : page[attribute],
);

/** The attribute is January's offset, and a clock shows that of the day on which it is read. */
export const onlyTodaysOffset = tellsOnly((page) => {
  const zone = textOf(page["timezone.name"]);
  return Number(textOf(page["timezone.offset"])) + (offsetOf(zone, SUMMER_DAY) ?? 0) - (offsetOf(zone) ?? 0);
});

/** A browser's own texts follow its locale, which need not be the language that it asks sites for. */
export const onlyOwnLanguage: IsUntelling = (real, shown, attribute) => {
  if (attribute === "intl.formats") return onlyNumbersAndWords(real, shown, attribute);
  const own = languageOf(real["intl.locale"] ?? real[attribute]);
  return own !== languageOf(real[attribute]) || own === languageOf(shown[attribute]);
};

/** A browser falls back on English, as Firefox does in the session that finds its language pack. */
export const onlyOwnMessages: IsUntelling = (real, shown, attribute, message) =>
  onlyOwnLanguage(real, shown, attribute) ||
  (/\bfill\b/i.test(textOf(message)) && languageOf(shown[attribute]) === "en");

export const onlyOwnLocale: IsUntelling = (real, shown) => {
  const [locale, ...tags] = [real["intl.locale"], real.language, shown.language].map(
    (tag) => `${textOf(tag)}-`,
  );
  const [fitsReal, fitsShown] = tags.map((tag) => tag.startsWith(`${locale}`) || locale?.startsWith(tag));
  return !fitsReal || Boolean(fitsShown);
};

/** A header adds weights to the list, and each language without its region. */
export const onlyLanguageList = tellsOnly((page, attribute) => {
  const tags = textOf(page[attribute])
    .split(",")
    .map((item) => item.replace(/;.*|\s/g, "").toLowerCase());
  return [...new Set(tags.flatMap((tag) => [tag, languageOf(tag)]))];
});

/** A user agent names one processor on all machines of a system. */
export const onlySystem: IsUntelling = ({ platform = null, userAgent }, shown) =>
  systemOf(platform) === systemOf(shown.platform ?? null) && !textOf(userAgent).includes(textOf(platform));

export const onlyLowEntropyHints = tellsOnly(({ clientHints }) =>
  ["brands", "mobile", "platform"].map((key) => Object(clientHints)[key]),
);

/** Not the order of a date's parts, which is the second of the formats. */
const onlyNumbersAndWords = tellsOnly((page) => [0, 2].map((index) => Object(page["intl.formats"])[index]));

function languageOf(tag: Value | undefined): string {
  return textOf(tag).replace(/-.*/, "").toLowerCase();
}
