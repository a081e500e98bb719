// The share of pairs of visitors who look alike, and how far a sample's may be from the truth.
import { type SetSizes, visitorsIn } from "../metrics.ts";

/** `alike` of `all` pairs. */
export interface Pairs {
  readonly alike: number;
  readonly all: number;
  /** The count's variance over the count: 1 if the pairs are scattered, and more if they come in crowds. */
  readonly spread: number;
}

export const MILLION = 1e6;

export function pairsAmong(visitors: number): number {
  return (visitors * (visitors - 1)) / 2;
}

/**
 * A set of c visitors holds c(c-1)/2 pairs. Pairs that share a visitor are not independent: with the shares u of
 * pairs and t of triples that look alike, Hoeffding's variance of the count is all × (u(1-u) + 2(n-2)(t-u²)).
 */
export function alikeIn(sizes: SetSizes): Pairs {
  const visitors = visitorsIn(sizes);
  const all = pairsAmong(visitors);
  const alike = sizes.reduce((sum, [size, sets]) => sum + sets * pairsAmong(size), 0);
  if (alike === 0) return { alike, all, spread: 1 };
  const triples = sizes.reduce((sum, [size, sets]) => sum + sets * pairsAmong(size) * (size - 2), 0);
  const share = alike / all;
  const crowding = Math.max(0, triples / all - (visitors - 2) * share ** 2);
  return { alike, all, spread: 1 - share + (2 * crowding) / share };
}

export function rateOf({ alike, all }: Pairs): number {
  return alike === 0 ? 0 : (MILLION * alike) / all;
}

/**
 * The rates that could have given this count, 19 times in 20. The root of a Poisson count has a standard error of
 * one half, and pairs that come in crowds are as many draws as there are crowds. No pair at all allows for four.
 */
export function likelyRates(pairs: Pairs): { low: number; high: number } {
  const { alike, all, spread } = pairs;
  if (spread === 0) return { low: rateOf(pairs), high: rateOf(pairs) };
  const rateAt = (root: number): number => rateOf({ ...pairs, alike: Math.min(all, spread * root ** 2) });
  return {
    low: rateAt(Math.max(0, Math.sqrt(alike / spread) - 1)),
    high: all === 0 ? MILLION : rateAt(Math.sqrt(alike / spread + 1) + 1),
  };
}
