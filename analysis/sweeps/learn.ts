import { attributeFacts, SCREEN_SIDES } from "../attributes.ts";
import type { Evidence } from "../evidence/evidence.ts";
import { isRefusal } from "../evidence/series.ts";
import { groupBy } from "../group.ts";
import { coverageOf } from "../masks/columns.ts";
import { dimensionOf, WORK_AREA } from "../masks/dimensions.ts";
import { fitRounding, fitWindowSide, type Point, SHARES } from "../masks/fit.ts";
import { type Pair, WINDOW_SIDES } from "../masks/transforms.ts";
import type { Side } from "../masks/window-rule.ts";
import type { Visitors } from "../population/population.ts";
import { countVisitors } from "../population/reals.ts";
import type { Transform } from "../schemas/transform.ts";
import { distinctValues, type Value, valueKey } from "../schemas/value.ts";
import type { MaskModel, Verdict } from "../schemas/verdict.ts";
import { isSteady, platformSamples, type Sample, sweepSamples } from "./samples.ts";

/** A way to explain what is shown: as a function of these real values. */
interface Explanation {
  readonly of: readonly string[];
  readonly pairs: Pair[];
}

type Learned = Required<Pick<Verdict, "transform" | "tried">>;

/** Fewer merged values may be two spellings of one, which the browser itself merges. */
const FEWEST_MERGED = 2;

/** The model with a learned mask on each attribute that is standardized, or that seems unchanged under a patch. */
export function learnMasks(model: MaskModel, evidence: Evidence, visitors?: Visitors): MaskModel {
  const isPatched = (attribute: string): boolean =>
    ["unchanged", "too-few-values"].includes(model[attribute]?.reason ?? "") && evidence.patches(attribute);

  const explanationsOf = (attribute: string): Explanation[] => {
    if (model[attribute]?.reason !== "standardized" && !isPatched(attribute)) return [];
    const series = evidence.series(attribute);
    const [setBy] = dimensionOf(attribute)?.attributes ?? [];
    const platforms = platformSamples(series);
    const swept = setBy && isSteady(series) ? sweepSamples(evidence.sweeps, attribute, setBy) : [];
    const all = explain(attribute, [...platforms, ...swept]);
    if (all.length > 0) return all;
    // A sweep repeats the platforms' values, and showed something else there. Either the PET also reads what no page
    // sees, as Firefox does a desktop's panels, or our way of setting values passes the PET by.
    const isMasked = swept.some(({ real, shown }) => valueKey(real[attribute] ?? shown) !== valueKey(shown));
    const follows = distinctValues(swept.map(({ shown }) => shown)).length > 1;
    const alone = isMasked && follows ? explain(attribute, swept) : [];
    return alone.length > 0 ? alone : explain(attribute, platforms);
  };

  const learn = (attribute: string, { evidence: values, ...verdict }: Verdict): Verdict => {
    const explanations = explanationsOf(attribute);
    const covered = (mask: Learned): Pick<Verdict, "coverage"> => {
      const coverage = visitors && coverageOf(visitors, attribute, mask);
      return coverage === undefined ? {} : { coverage };
    };
    if (isPatched(attribute)) {
      const pairs = explanations.find(({ of }) => of.join() === attribute)?.pairs ?? [];
      const tried = pairs.map(([real]) => real);
      if (tried.length - distinctValues(pairs.map(([, shown]) => shown)).length < FEWEST_MERGED)
        return {
          ...verdict,
          patched: true,
          tried,
          ...covered({ transform: { table: [] }, tried }),
          evidence: values,
        };
    }
    const mask = fitMask(attribute, explanations, explanationsOf);
    const constant = mask?.transform.constant;
    const isRefused = isRefusal(attribute, evidence.series(attribute).paired);
    const isSwept = dimensionOf(attribute) !== undefined && !isRefused;
    if (!mask || (!isSwept && verdict.extent !== "full")) return { ...verdict, evidence: values };
    // What does not depend on the real value at all has no buckets.
    if (!isSwept && (attributeFacts(attribute).rendered || isRefused))
      return { ...verdict, transform: { constant }, evidence: values };
    // Visits with no follow-ups keep the study's rule, by which two real values are enough.
    const isBroad = !visitors || !evidence.design.followsUp || reachesMost(visitors, attribute, mask);
    const extent = constant !== undefined && isBroad ? "full" : "partial";
    return {
      ...verdict,
      verdict: "masked",
      reason: "standardized",
      extent,
      ...mask,
      ...covered(mask),
      evidence: values,
    };
  };
  return Object.fromEntries(
    Object.entries(model).map(([attribute, verdict]) => [attribute, learn(attribute, verdict)]),
  );
}

/**
 * Whether the values that were tried are those of half of the visitors, or numbers that span those. A few, such as
 * one and two cores, could all lie in one of several buckets.
 */
function reachesMost(visitors: Visitors, attribute: string, mask: Learned): boolean {
  const { transform, tried } = mask;
  const column = visitors.columns.get(transform.of?.[0] ?? attribute);
  const numbers = column?.numbers;
  if (!numbers || !tried.every((real) => typeof real === "number"))
    return (coverageOf(visitors, attribute, mask) ?? 1) >= 1 / 2;
  const [least, most] = [Math.min(...tried), Math.max(...tried)];
  const isWithin = (real = Number.NaN): boolean => real >= least && real <= most;
  const within = countVisitors(visitors, column).reduce(
    (sum, count, code) => sum + (isWithin(numbers[code]) ? count : 0),
    0,
  );
  return within > visitors.size / 2;
}

/** The explanations under which no real value shows as two different ones, the plainest first. */
function explain(attribute: string, samples: readonly Sample[]): Explanation[] {
  return sourcesFor(attribute).flatMap((of) => {
    const pairs = samples.map(({ real, shown }): Pair => {
      const values = of.map((id) => real[id] ?? null);
      return [of.length === 1 ? (values[0] ?? null) : values, shown];
    });
    const groups = [...groupBy(pairs, ([real]) => valueKey(real)).values()];
    const isFunction = groups.every((group) => distinctValues(group.map(([, shown]) => shown)).length === 1);
    return isFunction && groups.length > 0 ? { of, pairs: groups.flatMap((group) => group.slice(0, 1)) } : [];
  });
}

function sourcesFor(attribute: string): (readonly string[])[] {
  const side = WINDOW_SIDES.get(attribute);
  if (side !== undefined) {
    const [own, other] =
      SCREEN_SIDES[side] === attribute ? [SCREEN_SIDES, WORK_AREA] : [WORK_AREA, SCREEN_SIDES];
    return [[own[side]], [other[side]], own, other];
  }
  if (attribute === "header.acceptLanguage") return [["languages"]];
  const first = dimensionOf(attribute)?.attributes[0] ?? attribute;
  return [...new Set([attribute, first])].map((id) => [id]);
}

function fitMask(
  attribute: string,
  explanations: readonly Explanation[],
  explanationsOf: (id: string) => Explanation[],
): Learned | undefined {
  const [plainest] = explanations;
  if (!plainest) return undefined;
  const learned = ({ of, pairs }: Explanation, transform: Transform): Learned => ({
    transform: { ...transform, ...((transform.window || of.join() !== attribute) && { of: [...of] }) },
    tried: pairs.map(([real]) => real),
  });
  const [constant, ...others] = distinctValues(plainest.pairs.map(([, shown]) => shown));
  if (others.length === 0 && plainest.pairs.length > 1) return learned(plainest, { constant });
  for (const fit of [
    fitRounding,
    (points: Point[], of: string) => fitWindow(attribute, points, of, explanationsOf),
  ]) {
    for (const explanation of explanations) {
      const rule = fit(pointsOf(explanation), explanation.of.join());
      if (rule) return learned(explanation, rule);
    }
  }
  return learned(plainest, { table: plainest.pairs });
}

/** One rule ties width and height together, so the other side's points must fit it too. */
function fitWindow(
  attribute: string,
  points: Point[],
  of: string,
  explanationsOf: (id: string) => Explanation[],
): Transform | undefined {
  const side = WINDOW_SIDES.get(attribute);
  if (side === undefined) return undefined;
  const partner = (id: string): string =>
    (SCREEN_SIDES[side] === id ? SCREEN_SIDES : WORK_AREA)[(1 - side) as Side];
  const across = explanationsOf(partner(attribute)).find(
    (explanation) => explanation.of.join() === partner(of),
  );
  const sides =
    side === 0 ? [points, across ? pointsOf(across) : points] : [across ? pointsOf(across) : points, points];
  for (const share of SHARES) {
    const [width, height] = sides.map((some, index) => fitWindowSide(some, index as Side, share));
    if (!width || !height) continue;
    const size = (key: keyof typeof width): string => `${width[key]}x${height[key]}`;
    return { window: { cap: size("cap"), quantum: size("quantum"), share, frame: size("frame") } };
  }
  return undefined;
}

function pointsOf({ pairs }: Explanation): Point[] {
  const isPoint = (pair: readonly Value[]): boolean => pair.every((value) => typeof value === "number");
  return pairs.every(isPoint) ? (pairs as [number, number][]) : [];
}
