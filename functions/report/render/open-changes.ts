import { groupBy } from "../../../analysis/group.ts";
import { openChanges } from "../../../analysis/open-changes.ts";
import { maskedAttributes } from "../../../analysis/ranking.ts";
import type { PetReport } from "../../../analysis/schemas/report.ts";
import type { Reason } from "../../../analysis/schemas/verdict.ts";

export const NOT_SETTLED = "not settled";

export const OPEN_CHANGES_LEGEND =
  "An unsettled attribute changed with the PET, but the run could not tell whether that masks it. The estimates count it as visible.";

const WHY: Partial<Record<Reason, string>> = {
  unsettled: "it needs more follow-ups",
  "other-build": "another build could explain it",
};

/** For a table's column of masked attributes: "2", or "2 + 5 unsettled". */
export function countMasked({ attributes }: Pick<PetReport, "attributes">): string {
  const open = openChanges(attributes).length;
  return `${maskedAttributes(attributes).length}${open > 0 ? ` + ${open} unsettled` : ""}`;
}

export function hasOpenChanges({ attributes }: Pick<PetReport, "attributes">): boolean {
  return openChanges(attributes).length > 0;
}

/** A line for each reason why changes are unsettled. Untrusted text. */
export function listOpenChanges({ attributes }: Pick<PetReport, "attributes">): string[] {
  const whyOf = (id: string): string =>
    WHY[attributes[id]?.reason ?? "missing-evidence"] ?? "readings are missing";
  return [...groupBy(openChanges(attributes), whyOf)].map(
    ([why, ids]) => `changed, but unsettled (${why}): ${ids.join(", ")}`,
  );
}
