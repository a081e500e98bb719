import type { Evidence } from "../../evidence/evidence.ts";
import { claimedIn, genuineSheets, realPageOf, visitFor } from "../../evidence/genuine.ts";
import type { Question } from "../../evidence/question.ts";
import type { Sheet } from "../../evidence/sheet.ts";
import type { Surveyed } from "../../evidence/surveys.ts";
import { movedTraits, namesIn, pickTraits, TRAIT_NAMES, TRAITS, traitsOf } from "../../masks/traits.ts";
import type { Trait, Traits } from "../../schemas/survey.ts";
import type { MaskModel } from "../../schemas/verdict.ts";
import { SURVEY } from "../../survey/records.ts";
import { changedIn } from "../check.ts";

/** One survey in which the PET claims other traits than the real ones. */
export interface Claim extends Surveyed {
  readonly sheet: Sheet;
  readonly moved: Traits;
}

/** The claims that a genuine browser can judge, the widest first. */
export function claimsIn(evidence: Evidence, model: MaskModel): Claim[] {
  const masked = judgedTraits(evidence, model);
  return evidence.surveys.platforms
    .flatMap((platform) =>
      platform.comparison.pet.sheets.map((sheet) => ({
        ...platform,
        sheet,
        moved: claimedIn(sheet.told, platform.comparison),
      })),
    )
    .flatMap((claim) => {
      // One trait that the browser did not take must not block the others.
      const hasFailed = !hasGenuine(claim) && !visitFor(claim.moved, claim.comparison, evidence.design);
      return hasFailed
        ? namesIn(claim.moved).map((name) => ({ ...claim, moved: pickTraits(claim.moved, [name]) }))
        : claim;
    })
    .filter(({ moved }) => namesIn(moved).some((name) => masked.includes(name)))
    .sort(
      (a, b) =>
        namesIn(b.moved).length - namesIn(a.moved).length ||
        a.comparison.emulated.size - b.comparison.emulated.size,
    );
}

/** What it takes until each trait that the PET moves was surveyed, and is in some genuine browser. */
export function askForGenuine(claims: readonly Claim[], evidence: Evidence, model: MaskModel): Question[] {
  const covered = claims.filter(hasGenuine).flatMap(({ moved }) => namesIn(moved));
  const open = judgedTraits(evidence, model).filter((trait) => !covered.includes(trait));
  const questions = open.flatMap((trait): Question[] => {
    const about = { attribute: maskedOf(trait, model)[0], cause: causeOf(trait) };
    const movingIn = (pick: "lines" | "sheets"): string[] =>
      evidence.comparisons
        .filter((both) => {
          const pages =
            pick === "lines"
              ? both.pet.lines().map(({ values }) => values)
              : both.pet.sheets.map(({ told }) => told);
          return pages.some((page) => trait in movedTraits(page, realPageOf(both)));
        })
        .map(({ platform }) => platform);
    if (movingIn("sheets").length === 0) {
      const platforms = movingIn("lines");
      return platforms.length > 0
        ? [{ question: "unread", ...about, context: SURVEY, needs: { platforms, of: "survey", count: 1 } }]
        : [];
    }
    const [needs] = claims.flatMap(
      ({ moved, comparison }) => (trait in moved && visitFor(moved, comparison, evidence.design)) || [],
    );
    return [{ question: "genuine", ...about, route: SURVEY, needs }];
  });
  return [...questions, ...askForLanguage(claims[0], evidence)];
}

export function maskedOf(trait: Trait, model: MaskModel): string[] {
  return TRAITS[trait].attributes.filter((id) => changedIn(model).includes(id));
}

export function causeOf(trait: Trait): string {
  return `leak:${SURVEY}-${trait.replace(" ", "-")}`;
}

/** What is drawn at each call may hit the real value by luck, and is left to the routes. */
function judgedTraits(evidence: Evidence, model: MaskModel): Trait[] {
  return TRAIT_NAMES.filter((name) => {
    const attributes = maskedOf(name, model);
    return attributes.length > 0 && attributes.every((id) => !evidence.series(id).variation.varies.read);
  });
}

function hasGenuine({ moved, comparison }: Claim): boolean {
  return genuineSheets(moved, comparison).length > 0;
}

/** Of what a PET leaves, most follows the language or the fonts. One that masks much is told which. */
function askForLanguage(claim: Claim | undefined, { comparisons, design }: Evidence): Question[] {
  if (!claim || namesIn(claim.moved).length < 2 || "language" in claim.moved) return [];
  const { language: own } = traitsOf(claim.real.told);
  const language = comparisons
    .map((other) => traitsOf(realPageOf(other)).language)
    .find((tag) => tag && tag !== own);
  return language
    ? [{ question: "genuine", isOptional: true, needs: visitFor({ language }, claim.comparison, design) }]
    : [];
}
