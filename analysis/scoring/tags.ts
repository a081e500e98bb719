import { sum } from "../sum.ts";
import { type SetSizes, SizeTally, visitorsIn } from "./metrics.ts";
import { seededRandom } from "./random.ts";

/** With so many visitors for each value, chance no longer matters, and the set is split evenly. */
const CROWD = 200;

/** With more values than this, no two visitors are taken to share one. */
const MOST_VALUES = 2 ** 20;
const NEGLIGIBLE = 1e-15;

/** The anonymity sets once each visitor has also drawn one of `values` tags. */
export function splitByTag(sizes: SetSizes, values: number, seed: number): SetSizes {
  if (values === 1) return sizes;
  if (values > MOST_VALUES) return [[1, visitorsIn(sizes)]];
  const random = seededRandom(seed);
  const tally = new SizeTally();
  for (const [size, sets] of sizes) {
    if (size === 1) tally.add(1, sets);
    else if (size > CROWD * values) {
      tally.add(Math.floor(size / values), sets * (values - (size % values)));
      tally.add(Math.floor(size / values) + 1, sets * (size % values));
    } else
      for (let set = 0; set < sets; set++) for (const count of draw(size, values, random)) tally.add(count);
  }
  return tally.sizes();
}

function draw(visitors: number, values: number, random: () => number): Iterable<number> {
  const counts = new Map<number, number>();
  for (let visitor = 0; visitor < visitors; visitor++) {
    const tag = Math.floor(random() * values);
    counts.set(tag, (counts.get(tag) ?? 0) + 1);
  }
  return counts.values();
}

/** The same on average, so with fractions of sets. Unlike one draw, it never falls as a tracker sees more. */
export function splitOnAverage(sizes: SetSizes, values: number): SetSizes {
  if (values === 1) return sizes;
  if (values > MOST_VALUES) return [[1, visitorsIn(sizes)]];
  const tally = new SizeTally();
  for (const [size, sets] of sizes)
    for (const [count, chance] of binomial(size, 1 / values))
      if (count > 0) tally.add(count, chance * values * sets);
  return tally.sizes();
}

/** The chance of each number of hits in so many tries, worked out from the likeliest number in both directions. */
function binomial(tries: number, chance: number): [hits: number, chance: number][] {
  const likeliest = Math.floor((tries + 1) * chance);
  const stepUp = (hits: number): number => ((tries - hits) / (hits + 1)) * (chance / (1 - chance));
  const weights: [number, number][] = [];
  for (let [hits, weight] = [likeliest, 1]; weight > NEGLIGIBLE; weight *= stepUp(hits++))
    weights.push([hits, weight]);
  for (let [hits, weight] = [likeliest, 1]; hits > 0 && weight > NEGLIGIBLE; ) {
    weight /= stepUp(--hits);
    weights.push([hits, weight]);
  }
  const total = sum(weights.map(([, weight]) => weight));
  return weights.map(([hits, weight]) => [hits, weight / total]);
}
