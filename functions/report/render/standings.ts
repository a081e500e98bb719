import { maskedAttributes } from "../../../analysis/ranking.ts";
import { type Family, familySchema } from "../../../analysis/schemas/names.ts";
import { type PetReport, type Report, wasMeasured } from "../../../analysis/schemas/report.ts";
import { type BrowserScore, rangeOf, type Score } from "../../../analysis/schemas/score.ts";
import { ASSUMED_SHARE, endsOf, lookAlikesAt } from "../../../analysis/scoring/linking/outcome.ts";

export type ScoredPet = PetReport & { readonly score: Score };

/** One browser family's PETs in order. Families have their own visitors, so their figures never meet. */
export interface Standing {
  readonly browser: Family;
  readonly reference?: BrowserScore;
  /** The one that leaves its user the most look-alikes first. */
  readonly scored: readonly ScoredPet[];
  /** Failed, blocked and skipped PETs, and those that the population could not score. */
  readonly unscored: readonly PetReport[];
}

export function standingsOf(report: Report): Standing[] {
  return familySchema.options.flatMap((browser) => {
    const pets = report.pets.filter((pet) => pet.browser === browser);
    if (pets.length === 0) return [];
    const reference = report.browsers[browser];
    const isScored = (pet: PetReport): pet is ScoredPet =>
      Boolean(reference && pet.score && wasMeasured(pet));
    const scored = pets
      .filter(isScored)
      .sort(
        (a, b) =>
          lookAlikesOf(b, "plain") - lookAlikesOf(a, "plain") ||
          lookAlikesOf(b, "determined") - lookAlikesOf(a, "determined") ||
          rangeOf(a.score).estimate.entropy - rangeOf(b.score).estimate.entropy ||
          maskedCount(b) - maskedCount(a),
      );
    return { browser, reference, scored, unscored: pets.filter((pet) => !isScored(pet)) };
  });
}

/** In the visits where there are fewer. */
function lookAlikesOf({ score: { linking } }: ScoredPet, tracker: "plain" | "determined"): number {
  if (!linking) return 0;
  const { acrossSites, onReturn } = linking[tracker];
  return Math.min(
    ...[acrossSites, onReturn].map((link) => lookAlikesAt(linking.share ?? ASSUMED_SHARE, endsOf(link))),
  );
}

function maskedCount(pet: PetReport): number {
  return maskedAttributes(pet.attributes).length;
}
