// Rules for the routes that tell less than an attribute which no stock browser can be given, such as a system.
import type { Observation } from "../schemas/observation.ts";
import { textOf } from "../schemas/value.ts";
import { systemOf } from "./systems.ts";

type Page = Observation["values"];

/** Whether a route would give its real value also in a browser that truly had what the PET's top page shows. */
export type IsUntelling = (real: Page, shown: Page, attribute: string) => boolean;

function tellsOnly(partOf: (page: Page, attribute: string) => unknown): IsUntelling {
  return (real, shown, attribute) =>
    JSON.stringify(partOf(real, attribute)) === JSON.stringify(partOf(shown, attribute));
}

/** A header adds weights to the list, and each language without its region. */
export const onlyLanguageList = tellsOnly((page, attribute) => {
  const tags = textOf(page[attribute])
    .split(",")
    .map((item) => item.replace(/;.*|\s/g, "").toLowerCase());
  return [...new Set(tags.flatMap((tag) => [tag, tag.replace(/-.*/, "")]))];
});

/** A user agent names one processor on all machines of a system. */
export const onlySystem: IsUntelling = ({ platform = null, userAgent }, shown) =>
  systemOf(platform) === systemOf(shown.platform ?? null) && !textOf(userAgent).includes(textOf(platform));

export const onlyLowEntropyHints = tellsOnly(({ clientHints }) =>
  ["brands", "mobile", "platform"].map((key) => Object(clientHints)[key]),
);
