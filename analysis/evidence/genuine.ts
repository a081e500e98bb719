// What a stock browser shows that really has the values that a PET claims.

import { haveSame, movedTraits, namesIn, pickTraits, traitsOf } from "../masks/traits.ts";
import type { Observation } from "../schemas/observation.ts";
import type { Trait, Traits } from "../schemas/survey.ts";
import type { Arm } from "./arm.ts";
import type { Comparison } from "./comparison.ts";
import type { Design } from "./design.ts";
import type { Question } from "./question.ts";
import type { Sheet } from "./sheet.ts";

type Page = Observation["values"];

export function realPageOf({ baseline }: Comparison): Page {
  return baseline.lines()[0]?.values ?? {};
}

/** The traits that a PET's page has moved, as far as a browser can be given them. */
export function claimedIn(page: Page, comparison: Comparison): Traits {
  const moved = movedTraits(page, realPageOf(comparison));
  return pickTraits(
    moved,
    namesIn(moved).filter((name) => moved[name] !== null),
  );
}

/** The surveys of the stock browsers on the same platform that were given just these traits. */
export function genuineSheets(traits: Traits, { genuine }: Comparison): Sheet[] {
  return genuine.flatMap(({ given, arm }) => (areTheSame(given, traits) ? arm.sheets : []));
}

/** For a value that `follows` from some traits alone: the stock browsers, on any platform, that have what `page` claims. */
export function witnessesFor(
  page: Page,
  follows: readonly Trait[],
  own: Comparison,
  all: readonly Comparison[],
): Arm[] {
  const claimed = traitsOf(page, realPageOf(own));
  const moved = movedTraits(page, realPageOf(own));
  if (follows.some((name) => moved[name] === null)) return [];
  return all.flatMap((comparison) => {
    const real = traitsOf(realPageOf(comparison));
    return [{ given: {}, arm: comparison.baseline }, ...comparison.genuine]
      .filter(({ given }) => haveSame(follows, { ...real, ...given }, claimed))
      .map(({ arm }) => arm);
  });
}

/** The visit that would give this genuine browser. None if there is nothing to give, or if it was tried so many `times`. */
export function visitFor(
  traits: Traits,
  { platform }: Comparison,
  { genuine = [] }: Design,
  times = 1,
): Question["needs"] {
  const tries = genuine.filter((cell) => cell.platform === platform && areTheSame(cell.given, traits));
  return tries.length >= times || namesIn(traits).length === 0
    ? undefined
    : { platforms: [platform], of: "genuine", count: 1, traits };
}

function areTheSame(a: Traits, b: Traits): boolean {
  return haveSame([...namesIn(a), ...namesIn(b)], a, b);
}
