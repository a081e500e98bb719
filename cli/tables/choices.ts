import type { Report } from "../../analysis/schemas/report.ts";
import {
  choicesOf,
  isDecisive,
  NO_DIFFERENCE,
  SIDES,
} from "../../functions/report/render/choices/choices.ts";
import { BROWSER_NAMES, listOf } from "../../functions/report/render/format.ts";
import { formatBlock } from "./text.ts";

const NAMED = 3;

/** What each PET gains and breaks against the plainest of its tool. The page has the whole lists. */
export function formatChoices(report: Report): string[] {
  return choicesOf(report).map(({ pet, plainest, differences }) => {
    const lines = SIDES.flatMap(([side, title]) => {
      const parts = differences
        .filter((difference) => difference.side === side)
        .map(({ label, items }) => `${label}: ${listOf(items, NAMED, "more")}`);
      return parts.length > 0 ? [`${title} - ${parts.join("; ")}`] : [];
    });
    return formatBlock(`${pet.id} against ${plainest.id} (${BROWSER_NAMES[pet.browser]})`, [
      ...(differences.some(isDecisive) ? [] : [NO_DIFFERENCE]),
      ...lines,
    ]);
  });
}
