import type { Column, Population, Visitors } from "../population/population.ts";
import { countVisitors } from "../population/reals.ts";
import { maskedAttributes } from "../ranking.ts";
import type { PetReport } from "../schemas/report.ts";
import type { Metrics, Range, Score } from "../schemas/score.ts";
import { exposuresOf, judgedName } from "./exposure.ts";
import type { Grouper } from "./grouper.ts";
import { countSets, difference, distributionOf, metricsOf, type SetSizes } from "./metrics.ts";
import { closeColumns } from "./open-columns.ts";
import { atPopularity } from "./popularity.ts";
import { splitByTag, splitOnAverage } from "./tags.ts";
import { columnsOf, TRACKERS, tagsOf, type View, variantsOf, viewOf } from "./trackers.ts";

const USER_COUNTS = [100, 1000, 10_000];

/** Asks the grouper for all that a PET's score needs. The returned function makes the score, once the grouper has run. */
export function startScore(
  population: Population,
  visitors: Visitors,
  pet: PetReport,
  grouper: Grouper,
): (noMask: Metrics, seed: number) => Score {
  const ask = (columns: readonly Column[], tagValues: number): ((seed: number) => SetSizes) => {
    const { tally } = grouper.ask(columns);
    return (seed) => splitByTag(tally.sizes(), tagValues, seed);
  };
  const askRange = (view: View): (() => Range) => {
    const askAt = (
      bound: keyof Range,
      columns: readonly Column[] = columnsOf(view, bound),
    ): (() => Metrics) => {
      const { tally } = grouper.ask(columns);
      return () => metricsOf(splitOnAverage(tally.sizes(), view.tagValues[bound]));
    };
    const { forEntropy, forShares } = closeColumns(visitors, columnsOf(view, "low"));
    const [estimate, high] = [askAt("estimate"), askAt("high")];
    const [leastEntropy, leastShares] = [askAt("low", forEntropy), askAt("low", forShares)];
    return () => ({
      estimate: estimate(),
      low: { ...leastShares(), entropy: leastEntropy().entropy },
      high: high(),
    });
  };

  const plain = viewOf(visitors, pet, TRACKERS.plain);
  const visible = [...plain.byAttribute].flatMap(([attribute, { estimate }]) =>
    estimate ? [[attribute, estimate] as const] : [],
  );
  const untried = [...plain.byAttribute]
    .filter(([, { low, high }]) => low !== high)
    .map(([attribute]) => attribute);
  const { tally, without } = grouper.ask(columnsOf(plain, "estimate"), { withoutEach: true });
  const plainSizes = ask(columnsOf(plain, "estimate"), plain.tagValues.estimate);
  const [plainRange, determinedRange] = [
    askRange(plain),
    askRange(viewOf(visitors, pet, TRACKERS.determined)),
  ];
  const exposures = exposuresOf(population, visitors, pet);
  const shown = exposures.flatMap(({ best }) => best ?? []);
  const bestSizes = ask(shown, 1);
  const worstSizes = ask(
    [...shown, ...exposures.flatMap(({ worstAdds }) => worstAdds ?? [])],
    tagsOf(pet, TRACKERS.plain).reduce((product, tag) => product * variantsOf(tag), 1),
  );

  return (noMask, seed) => {
    const [best, worst] = [metricsOf(bestSizes(seed)), metricsOf(worstSizes(seed))];
    const entropy = metricsOf(tally.sizes()).entropy;
    const maskNext = visible.map(([attribute, column]) => ({
      attribute,
      bits: entropy - metricsOf(without.get(column)?.sizes() ?? []).entropy,
      ownBits: ownBitsOf(visitors, column),
    }));
    const judged = exposures.map(({ attribute }) => judgedName(population, pet.attributes, attribute));
    const counts = [...new Set([...USER_COUNTS, pet.users ?? []].flat())].sort((a, b) => a - b);
    const estimated = plainSizes(seed);
    return {
      trackers: { plain: plainRange(), determined: determinedRange() },
      untried: untried.toSorted((a, b) => bitsOf(visitors, b) - bitsOf(visitors, a)),
      byUsers: counts.map((users) => atPopularity(estimated, users, seed)),
      best,
      worst,
      effectiveness: { best: difference(noMask, best), worst: difference(noMask, worst) },
      anonymitySets: distributionOf(bestSizes(seed)),
      maskNext: maskNext.sort((a, b) => b.bits - a.bits || (a.attribute < b.attribute ? -1 : 1)),
      assumedMasked: exposures
        .filter(({ verdict }) => verdict.verdict === "inconclusive")
        .map(({ attribute }) => attribute),
      unscored: maskedAttributes(pet.attributes).filter((attribute) => !judged.includes(attribute)),
      ...(pet.users !== undefined && { atPopularity: atPopularity(bestSizes(seed), pet.users, seed) }),
    };
  };
}

function bitsOf(visitors: Visitors, attribute: string): number {
  return ownBitsOf(visitors, visitors.columns.get(attribute) as Column);
}

/** Most PETs show the same real columns. */
const ownBits = new WeakMap<Column, number>();

function ownBitsOf(visitors: Visitors, column: Column): number {
  const bits = ownBits.get(column) ?? metricsOf(countSets(countVisitors(visitors, column))).entropy;
  ownBits.set(column, bits);
  return bits;
}
