import type { Report } from "../../analysis/schemas/report.ts";
import {
  BLOCKING_NOT_MEASURED,
  sayAnswer,
  WHAT_LINKING_IS,
} from "../../functions/report/render/answer/answer.ts";
import { LINK_HEAD, LOOK_ALIKES, linkRows } from "../../functions/report/render/answer/figures.ts";
import { FROM_LINUX, isFromLinux } from "../../functions/report/render/caveats.ts";
import { BROWSER_NAMES, perMillion } from "../../functions/report/render/format.ts";
import { hasOpenChanges } from "../../functions/report/render/open-changes.ts";
import type { Standing } from "../../functions/report/render/standings.ts";
import { formatTable } from "../terminal.ts";
import { formatBlock, wrap } from "./text.ts";

/** What a report begins with on the terminal. */
export function formatAnswers(report: Report, standings: readonly Standing[]): string[] {
  const answers = standings.flatMap(({ browser, scored, unscored }) =>
    [...scored, ...unscored].map((pet) => `${pet.id} (${BROWSER_NAMES[browser]}): ${sayAnswer(pet, report)}`),
  );
  if (answers.length === 0) return [];
  const notes = [
    WHAT_LINKING_IS,
    BLOCKING_NOT_MEASURED,
    report.population.synthetic && "The visitors are synthetic.",
    isFromLinux(report) && FROM_LINUX,
  ];
  return [formatBlock("Should I install it?", answers), wrap(notes.filter(Boolean).join(" "), "")];
}

/** One family's look-alikes. A column that no PET fills is left out. */
export function formatLinking({ scored }: Standing): string[] {
  const rows = scored.flatMap((pet) =>
    pet.score.linking
      ? linkRows(pet.score.linking, hasOpenChanges(pet)).map(([visits, ...cells]) => [
          `${pet.id}: ${visits}`,
          ...cells,
        ])
      : [],
  );
  const without = scored[0]?.score.linking?.plain.acrossSites.without;
  if (without === undefined) return [];
  const filled = (cells: readonly string[]): string[] => cells.filter((_, at) => rows.some((row) => row[at]));
  const head = ["PET: tracker", ...LINK_HEAD.slice(1).map((title) => title.toLowerCase())];
  return [
    wrap(`${LOOK_ALIKES} With no PET: ${perMillion(without)}.`, ""),
    formatTable(filled(head), rows.map(filled)),
  ];
}
