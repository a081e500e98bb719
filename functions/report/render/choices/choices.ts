import { type PetReport, type Report, wasMeasured } from "../../../../analysis/schemas/report.ts";
import { compareAttributes } from "./attributes.ts";
import { compareCauses } from "./causes.ts";
import type { Difference } from "./difference.ts";
import { compareLookAlikes } from "./look-alikes.ts";
import { compareTasks } from "./tasks.ts";

/** A PET against the plainest of its tool. */
export interface Choice {
  readonly pet: PetReport;
  readonly plainest: PetReport;
  readonly differences: readonly Difference[];
}

export const SIDES = [
  ["gain", "Gains"],
  ["loss", "Loses"],
  ["other", "Also differs"],
  ["unknown", "Evidence missing"],
] as const;

export const NO_DIFFERENCE = "No gain and no loss was seen.";

export function choicesOf(report: Report): Choice[] {
  return report.pets.flatMap((pet) => {
    const plainest = report.pets.find(({ id, browser }) => id === pet.tool && browser === pet.browser);
    return plainest && plainest !== pet
      ? [{ pet, plainest, differences: compare(report, plainest, pet) }]
      : [];
  });
}

export function isDecisive({ side }: Difference): boolean {
  return side === "gain" || side === "loss";
}

function compare(report: Report, plainest: PetReport, pet: PetReport): Difference[] {
  const missing = (label: string, lacks: (one: PetReport) => boolean): Difference[] => {
    const items = [plainest, pet].filter(lacks).map(({ id }) => id);
    return items.length > 0 ? [{ side: "unknown", label, items }] : [];
  };
  const unmeasured = missing("not measured", (one) => !wasMeasured(one));
  if (unmeasured.length > 0) return unmeasured;
  return [
    ...compareAttributes(plainest, pet),
    ...compareCauses(report, plainest, pet),
    ...compareLookAlikes(plainest, pet),
    ...compareTasks(plainest.costs, pet.costs),
    ...missing("lost visits", ({ status }) => status === "partial"),
    ...missing("open questions", ({ unsettled }) => Boolean(unsettled?.length)),
  ];
}
