import { type PetReport, wasMeasured } from "../../analysis/schemas/report.ts";
import { rangeOf } from "../../analysis/schemas/score.ts";
import { bits, bitsBetween, percent } from "../../functions/report/render/format.ts";
import { countMasked } from "../../functions/report/render/open-changes.ts";
import type { Standing } from "../../functions/report/render/standings.ts";
import { formatTable } from "../terminal.ts";
import { formatLinking } from "./answers.ts";

const HEAD = ["PET", "bits", "bounds", "unique", "determined", "unique", "best", "worst", "masked"];

export const ESTIMATES_LEGEND =
  "Fewer bits is better. bits is what a plain tracker sees, which reads the page once; its bounds allow for what was not tried. " +
  "A determined tracker uses every finding. best is the study's figure, which hides what is masked or inconclusive; worst hides only what is proven.";

/** One family's look-alikes, and then its bits. */
export function formatEstimates(standing: Standing): string {
  const { reference, scored, unscored } = standing;
  const none = reference
    ? [["(no mask)", bits(reference.noMask.entropy), "", percent(reference.noMask.unique)]]
    : [];
  const rows = [...none, ...[...scored, ...unscored].map(rowOf)].map((row) =>
    HEAD.map((_, at) => row[at] ?? ""),
  );
  return [...formatLinking(standing), "If everybody used it:", formatTable(HEAD, rows)].join("\n");
}

function rowOf(pet: PetReport): string[] {
  const { id, status, score } = pet;
  const name = status === "ok" ? id : `${id} (${status})`;
  if (!score || !wasMeasured(pet)) return [name];
  const [plain, determined] = [rangeOf(score), rangeOf(score, "determined").estimate];
  return [
    name,
    bits(plain.estimate.entropy),
    bitsBetween(plain),
    percent(plain.estimate.unique),
    bits(determined.entropy),
    percent(determined.unique),
    ...[score.best, score.worst].map(({ entropy }) => bits(entropy)),
    countMasked(pet),
  ];
}
