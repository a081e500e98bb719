import type { Report } from "../../analysis/schemas/report.ts";
import {
  choicesOf,
  isDecisive,
  NO_DIFFERENCE,
  SIDES,
} from "../../functions/report/render/choices/choices.ts";
import { BROWSER_NAMES, count, listOf } from "../../functions/report/render/format.ts";
import { formatBlock } from "./text.ts";

const NAMED = 3;

/** What each PET gains and breaks against the plainest of its tool. The page has the whole lists. */
export function formatChoices(report: Report): string[] {
  return choicesOf(report).map(({ pet, plainest, differences }) => {
    const lines = SIDES.flatMap(([side, title]) => {
      const own = differences.filter((difference) => difference.side === side);
      if (own.length === 0) return [];
      if (side === "other") return [`${title} in ${count(own.length, "way")}, which the page lists.`];
      return own.map(
        ({ label, items }) => `[${title.toLowerCase()}] ${label}: ${listOf(items, NAMED, "more")}`,
      );
    });
    return formatBlock(`${pet.id} against ${plainest.id} (${BROWSER_NAMES[pet.browser]})`, [
      ...(differences.some(isDecisive) ? [] : [NO_DIFFERENCE]),
      ...lines,
    ]);
  });
}
