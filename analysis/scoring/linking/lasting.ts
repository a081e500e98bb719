// What stays the same between the two visits that a tracker tries to link. The table is in docs/linking.md.
import { kindOf } from "../../checks/list.ts";
import { PLACES, type Place } from "../../contexts/places.ts";
import type { Visits } from "../../schemas/linking.ts";
import { TOP_PAGE } from "../../schemas/observation.ts";
import { type PetReport, verdictOf } from "../../schemas/report.ts";
import { boundarySchema, type Verdict } from "../../schemas/verdict.ts";
import { openTagsOf } from "../trackers.ts";

/** What a value that the PET draws is to the tracker. A `fixed` one follows from the site, with no secret. */
export type Use = "useless" | "fixed" | "tag" | "probably a tag" | "maybe a tag";

/** Stands for the attribute of a tag that a mask file gives none for. */
export const UNNAMED = "a value that is not named";

/** Undefined for a value that is not drawn. Any tracker gets a tag, since it takes no effort to keep what stays. */
export function useOf(pet: PetReport, attribute: string, visits: Visits): Use | undefined {
  const findings = pet.findings.filter((finding) => (finding.attribute ?? UNNAMED) === attribute);
  const verdict = verdictOf(pet, attribute);
  if (
    findings.some((finding) => kindOf(finding).links?.includes(visits)) ||
    verdict?.reason === "install-tag"
  )
    return "tag";
  const use = verdict && isNoise(verdict) ? USES[visits](verdict, pet) : undefined;
  // Frames and workers are read in one session of each install, so nobody saw whether their tag outlasts it.
  const mayLast = findings.some(
    ({ kind, context = TOP_PAGE }) => kind === "cross-site-tag" && context !== TOP_PAGE,
  );
  return mayLast && (use ?? "useless") === "useless" ? "maybe a tag" : use;
}

/** A mask with no word on how it works is taken for noise, as the study takes it. */
export function isNoise({ verdict, reason, transform, extent }: Verdict): boolean {
  return verdict === "masked" && (reason === "varies" || !(reason ?? transform ?? extent));
}

/** Whether an open question could yet turn out to be a tag in these visits. */
export function mayHaveOtherTags(pet: PetReport, visits: Visits): boolean {
  return openTagsOf(pet).some(({ links }) => links?.includes(visits));
}

/** A mask that was written down is taken at its word. One that was measured has only what the run looked at. */
const USES: Readonly<Record<Visits, (verdict: Verdict, pet: PetReport) => Use>> = {
  acrossSites(verdict, pet) {
    const boundary = boundaryOf(verdict);
    if (boundary === "session") return verdict.boundaries?.site === "untested" ? "probably a tag" : "tag";
    return boundary === "site" && verdict.evidence && !comparedFrames(pet) ? "maybe a tag" : "useless";
  },
  onReturn(verdict) {
    const { session = verdict.evidence ? "untested" : "varies", install = "untested" } =
      verdict.boundaries ?? {};
    if (boundaryOf(verdict) !== "site" || session === "varies") return "useless";
    if (session === "untested") return "maybe a tag";
    return ({ varies: "tag", untested: "probably a tag", same: "fixed" } as const)[install];
  },
};

function boundaryOf({ boundary, boundaries }: Verdict): Verdict["boundary"] {
  return boundary ?? boundarySchema.options.find((one) => boundaries?.[one] === "varies");
}

/** Only a third party's frame shows whether noise by site goes by the top site, or by the frame's own. */
function comparedFrames({ checks = [], contexts = [], unsettled = [] }: PetReport): boolean {
  return (
    checks.includes("cross-site-tag") &&
    contexts.some((context) => Object.hasOwn(PLACES, context)) &&
    !unsettled.some(({ context }) => context === ("third-party-frame" satisfies Place))
  );
}
