// The one test against chance. "Allowing for chance" in docs/method.md derives it.
import { sum } from "../sum.ts";

/** The accepted chance of being fooled by luck. */
export const LUCK = 0.01;

/** How often a value was drawn, out of how many draws. */
export interface Tally {
  readonly hits: number;
  readonly draws: number;
}

/** One platform's part in a question: how often a place shows a value, and how often the mask draws it. */
export interface Trial {
  readonly place: Tally;
  readonly mask: Tally;
}

export type Answer = "yes" | "no" | "open";

/** Whether luck is ruled out, though it had so many `tries` at fooling us. */
export function rulesOutLuck(chance: number, tries = 1): boolean {
  return chance * tries <= LUCK;
}

/**
 * How well one pool explains several groups of draws, from 0 to 1, against a pool for each group. A group is how
 * often it drew each value. Luck gets the pool that suits it best, so the test holds for uneven pools too.
 */
export function chanceOfOnePool(groups: readonly (readonly number[])[]): number {
  const together = (groups[0] ?? []).map((_, value) => sum(groups.map((counts) => counts[value] ?? 0)));
  return Math.exp(logOfBestFit(together) - sum(groups.map(logOfBestFit)));
}

/** Does a place show the value more often than the mask would draw it? It is one of `tries` places. */
export function showsMoreOften(trials: readonly Trial[], tries = 1): Answer {
  const suspect = trials.filter(({ place, mask }) => shareOf(place) > shareOf(mask));
  const chance = productOf(suspect.map(({ place, mask }) => chanceOfOnePool([place, mask].map(countsIn))));
  if (rulesOutLuck(chance, tries)) return "yes";
  if (trials.every(({ place }) => place.hits === 0)) return "no";
  // How well a place that gives the value away half of the time would explain the same, against one that never does.
  const chanceOfLeak = productOf(
    trials.map(({ place, mask }) => (1 + 1 / shareOf(mask)) ** place.hits / 2 ** place.draws),
  );
  return rulesOutLuck(chanceOfLeak) ? "no" : "open";
}

export function shareOf({ hits, draws }: Tally): number {
  return hits === 0 ? 0 : hits / draws;
}

export function tallyOf<Item>(items: readonly Item[], isHit: (item: Item) => boolean): Tally {
  return { hits: items.filter(isHit).length, draws: items.length };
}

/** The chance of these draws from a pool that has each value in just the share in which it was drawn. */
function logOfBestFit(counts: readonly number[]): number {
  const total = sum(counts);
  return sum(counts.map((count) => (count === 0 ? 0 : count * Math.log(count / total))));
}

function countsIn({ hits, draws }: Tally): number[] {
  return [hits, draws - hits];
}

function productOf(numbers: readonly number[]): number {
  return numbers.reduce((product, number) => product * number, 1);
}
