// What stays the same between the two visits that a tracker tries to link. The table is in docs/linking.md.
import { kindOf } from "../../checks/list.ts";
import type { Visits } from "../../schemas/linking.ts";
import { type PetReport, verdictOf } from "../../schemas/report.ts";
import type { Verdict } from "../../schemas/verdict.ts";
import { openTagsOf } from "../trackers.ts";

/** What a value that the PET draws is to the tracker. A `fixed` one follows from the site, with no secret. */
export type Use = "useless" | "fixed" | "tag" | "probably a tag" | "maybe a tag";

/** Undefined for a value that is not drawn. Any tracker gets a tag, since it takes no effort to keep what stays. */
export function useOf(pet: PetReport, attribute: string, visits: Visits): Use | undefined {
  const isFound = pet.findings.some(
    (finding) => finding.attribute === attribute && kindOf(finding).links?.includes(visits),
  );
  const verdict = verdictOf(pet, attribute);
  if (isFound || verdict?.reason === "install-tag") return "tag";
  if (verdict?.verdict !== "masked" || verdict.reason !== "varies") return undefined;
  return visits === "acrossSites" ? acrossSites(verdict) : onReturn(verdict);
}

/** Whether an open question could yet turn out to be a tag in these visits. */
export function mayHaveOtherTags(pet: PetReport, visits: Visits): boolean {
  return openTagsOf(pet).some(({ links }) => links?.includes(visits));
}

function acrossSites({ boundary, boundaries }: Verdict): Use {
  if (boundary !== "session") return "useless";
  return boundaries?.site === "untested" ? "probably a tag" : "tag";
}

/** A mask that was written down is taken at its word: it outlasts a restart only if it says so. */
function onReturn({ boundary, boundaries, evidence }: Verdict): Use {
  const session = boundaries?.session ?? (evidence ? "untested" : "varies");
  if (boundary !== "site" || session === "varies") return "useless";
  if (session === "untested") return "maybe a tag";
  return ({ varies: "tag", untested: "probably a tag", same: "fixed" } as const)[
    boundaries?.install ?? "untested"
  ];
}
