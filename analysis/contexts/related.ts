import type { Trait } from "../schemas/survey.ts";
import { type IsUntelling, onlyLanguageList, onlyLowEntropyHints, onlySystem } from "./partial-routes.ts";
import type { Route } from "./routes.ts";

/** A route that needs no reading of its own: `other`, in the same page, tells what `attribute` is. */
export type Relation = readonly [
  attribute: string,
  other: string,
  route: string,
  fix: Route["fix"],
  /** If it tells less than the attribute: the traits that it follows from, or else a rule. */
  tells?: readonly Trait[] | IsUntelling,
];

export const RELATIONS: readonly Relation[] = [
  ["userAgent", "header.userAgent", "header", "identity"],
  ["userAgent", "clientHints", "client-hints", "identity"],
  ["header.userAgent", "userAgent", "navigator", "identity"],
  ["header.userAgent", "header.clientHints", "client-hints", "identity"],
  ["clientHints", "header.clientHints", "header", "identity", onlyLowEntropyHints],
  ["header.clientHints", "clientHints", "navigator", "identity"],
  ["platform", "userAgent", "user-agent", "identity", onlySystem],
  ["platform", "clientHints", "client-hints", "identity"],
  ["platform", "cpuClass", "oscpu", "identity"],
  ["language", "header.acceptLanguage", "header", "locale"],
  ["language", "languages", "languages", "locale"],
  ["language", "intl.locale", "intl-locale", "locale", ["language"]],
  ["languages", "header.acceptLanguage", "header", "locale", onlyLanguageList],
  ["header.acceptLanguage", "languages", "navigator", "locale", onlyLanguageList],
  ["timezone.offset", "timezone.name", "intl", "dates"],
  ["canvas", "canvas.encoded", "to-data-url", "canvas"],
  ["canvas.encoded", "canvas", "get-image-data", "canvas"],
  ["webgl.image", "webgl.plainImage", "plain-scene", "graphics"],
  ["webgl.plainImage", "webgl.image", "rich-scene", "graphics"],
];
