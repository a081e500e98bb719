import { groupBy } from "../group.ts";
import { sum } from "../sum.ts";
import { type Tally, tallyOf } from "./chance.ts";
import type { Design } from "./design.ts";

/** The keys of a random mask's independent draws, platform by platform. */
export type Draws = readonly (readonly string[])[];

export function pairsIn(draws: Draws): number {
  return sum(draws.map((keys) => pairsOf(keys.length)));
}

/** The pairs of draws on one platform that came out the same. */
export function repeatsIn(draws: Draws): number {
  return sum(draws.flatMap((keys) => countsOf(keys).map(pairsOf)));
}

/** The most values that any one platform showed. */
export function distinctIn(draws: Draws): number {
  return Math.max(0, ...draws.map((keys) => new Set(keys).size));
}

/**
 * How often a mask draws one of the `keys`, going by its draws on one platform. A value that it never drew is also as
 * rare as its pool is large: if 100 pairs of draws had no repeat, it counts as not drawn in 100.
 */
export function timesDrawn(
  keys: Pick<ReadonlySet<string>, "has">,
  own: readonly string[],
  all: Draws,
  { followsUp }: Pick<Design, "followsUp">,
): Tally {
  const tally = tallyOf(own, (key) => keys.has(key));
  if (tally.hits > 0) return tally;
  // The next pair could be a repeat, but only a run with follow-ups can wait for it.
  const repeats = repeatsIn(all) + Number(followsUp);
  return { hits: 0, draws: repeats === 0 ? COUNTLESS : Math.max(own.length, pairsIn(all) / repeats) };
}

/** The draws that stand for a mask which cannot hit a value by luck. */
export const COUNTLESS = 1e9;

/** The size of the pool that would give about so many distinct values. Undefined if no draw came twice. */
export function poolSize(draws: Draws): number | undefined {
  if (repeatsIn(draws) === 0) return undefined;
  const seen = sum(draws.map((keys) => new Set(keys).size));
  const expected = (size: number): number =>
    sum(draws.map(({ length }) => size * (1 - (1 - 1 / size) ** length)));
  // To see every value is likelier than the average says, so the pool that falls just short wins.
  let size = distinctIn(draws);
  while (expected(size + 1) < seen - SHORTFALL) size += 1;
  return size;
}

const SHORTFALL = 0.25;

/** How often each key occurs. */
export function countsOf(keys: readonly string[]): number[] {
  return [...groupBy(keys, (key) => key).values()].map(({ length }) => length);
}

function pairsOf(count: number): number {
  return (count * (count - 1)) / 2;
}
