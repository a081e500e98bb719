import type { Evidence } from "../evidence/evidence.ts";
import { isRefusal } from "../evidence/series.ts";
import { DIMENSIONS, type Dimension } from "../masks/dimensions.ts";
import { sourcesOf } from "../masks/transforms.ts";
import type { Visitors } from "../population/population.ts";
import { countVisitors, realsOf } from "../population/reals.ts";
import type { Family } from "../schemas/names.ts";
import type { SweepStep } from "../schemas/sweep.ts";
import { distinctValues, valueKey } from "../schemas/value.ts";
import type { MaskModel } from "../schemas/verdict.ts";
import { Cover } from "./cover.ts";
import { isSteady, platformSamples } from "./samples.ts";

export interface SweepRequest {
  readonly browser: Family;
  readonly majorVersion: number;
  /** With the masks learned so far. */
  readonly model: MaskModel;
  readonly evidence: Evidence;
  readonly earlier: readonly SweepStep[];
  readonly visitors: Visitors;
}

export const STEPS_PER_LAUNCH = 64;
const ENOUGH_COVERAGE = 0.9;
/** Beyond that, a step must add this share. Visitors who were not tried stand out, and so weigh much in a score. */
const WORTH_A_STEP = 0.03;
/** A further launch must reach this share of visitors. */
const LEAST_GAIN = 0.15;
/** What is tried ends up in the report, so a value that fewer visitors share is not. */
const FEWEST_SHARERS = 5;
const FEWEST_SETTINGS = 14;
const MOST_CONTROLS = 3;
/** The first two rungs of a ladder are extremes, which show a clamp. */
const EXTREMES = 2;

/** The steps of a PET's next sweep, or none. The dimensions that the PET standardizes or patches move side by side. */
export function nextSweep(request: SweepRequest): SweepStep[] {
  const lists = DIMENSIONS.map((dimension) => settingsOf(dimension, request)).filter(
    (list) => list.steps.length > 0,
  );
  if (!lists.some(({ isWorthALaunch }) => isWorthALaunch)) return [];
  const length = Math.max(...lists.map(({ needed }) => needed));
  return Array.from({ length }, (_, index) => Object.assign({}, ...lists.map(({ steps }) => steps[index])));
}

/** The settings still to try, the most telling first. The first `needed` reach the coverage; the rest ride along. */
function settingsOf(
  dimension: Dimension,
  { browser, majorVersion, model, evidence, earlier, visitors }: SweepRequest,
): { steps: SweepStep[]; needed: number; isWorthALaunch: boolean } {
  const masked = dimension.attributes.filter((id) => {
    const series = evidence.series(id);
    const { finest, wanted } = series.variation;
    const { reason, patched } = model[id] ?? {};
    // What has held still so far is swept beside the visits that rule out luck, which saves a round.
    const mayBeStandard = reason === "unsettled" && !finest && wanted.install.length > 0;
    return (
      (reason === "standardized" || mayBeStandard || patched) &&
      isSteady(series) &&
      !isRefusal(id, series.paired)
    );
  });
  const [weakest] = masked.toSorted((a, b) => (model[a]?.coverage ?? 1) - (model[b]?.coverage ?? 1));
  const canBeSet = majorVersion >= (dimension.since[browser] ?? Number.POSITIVE_INFINITY);
  if (!weakest || !canBeSet || (dimension.needsProofIn === browser && !wasMoved(weakest, evidence)))
    return { steps: [], needed: 0, isWorthALaunch: false };

  const keyOf = (step: SweepStep): string => valueKey(dimension.attributes.map((id) => step[id] ?? null));
  const swept = earlier.filter((step) => dimension.attributes.some((id) => id in step));
  const tried = new Set(swept.map(keyOf));
  const isFirst = swept.length === 0;
  const isNew = (step: SweepStep | undefined): step is SweepStep =>
    step !== undefined && !tried.has(keyOf(step)) && Boolean(tried.add(keyOf(step)));

  const controls = isFirst ? controlsOf(dimension, evidence, masked).filter(isNew) : [];
  const ladder = isFirst ? dimension.ladder.map(dimension.stepFor) : [];
  const { probes = EXTREMES } = dimension;
  const fixed = [...controls, ...ladder.slice(0, probes).filter(isNew)];
  const read = isFirst ? masked.map((id) => [id]) : [sourcesOf(weakest, model[weakest]?.transform ?? {})];
  const carrier = carrierOf(dimension, visitors, read.flat());
  const common = commonest(dimension, visitors, carrier);
  const carried = read.filter((ids) => ids.every((id) => carrier.includes(id)));
  const cover = new Cover(visitors, carried.length > 0 ? carried : carrier.map((id) => [id]));
  for (const step of [...swept, ...fixed]) cover.add(step);

  const { chosen, wanted, gain } = choose(common, cover, STEPS_PER_LAUNCH - fixed.length);
  const needed = [...fixed, ...chosen.slice(0, wanted).filter(isNew)];
  for (const rung of ladder) if (needed.length < FEWEST_SETTINGS && isNew(rung)) needed.push(rung);
  return {
    steps: [...needed, ...chosen.slice(wanted).filter(isNew)],
    needed: needed.length,
    isWorthALaunch: isFirst || gain >= LEAST_GAIN,
  };
}

/** The steps that add most to a cover, in that order. The first `wanted` bring it as near to enough as it gets. */
function choose(
  steps: readonly SweepStep[],
  cover: Cover,
  room: number,
): { chosen: SweepStep[]; wanted: number; gain: number } {
  const before = cover.least;
  const chosen: SweepStep[] = [];
  let [wanted, reached] = [0, before];
  while (chosen.length < room) {
    const step = cover.best(steps);
    if (!step) break;
    const without = cover.least;
    cover.add(step);
    chosen.push(step);
    if (reached < ENOUGH_COVERAGE || cover.least - without >= WORTH_A_STEP)
      [wanted, reached] = [chosen.length, cover.least];
  }
  return { chosen, wanted, gain: reached - before };
}

/** Whether the platforms gave the baseline different values, other than by a browser setting. */
function wasMoved(attribute: string, { comparisons }: Evidence): boolean {
  const reals = comparisons.flatMap((both) =>
    both.emulates(attribute) ? [] : both.baseline.values(attribute),
  );
  return distinctValues(reals).length > 1;
}

/** The real values of platforms on which the PET's answer is known. */
function controlsOf(
  { carriers, stepFor }: Dimension,
  evidence: Evidence,
  masked: readonly string[],
): (SweepStep | undefined)[] {
  const changed = masked.flatMap((id) =>
    platformSamples(evidence.series(id)).filter(
      ({ real, shown }) => valueKey(real[id] ?? null) !== valueKey(shown),
    ),
  );
  return [...new Set(changed.map(({ real }) => real))].slice(0, MOST_CONTROLS).flatMap((real) =>
    carriers
      .filter((ids, index) => index === 0 || (ids.length > 1 && ids.length === carriers[0]?.length))
      .map((ids) => {
        const values = ids.map((id) => real[id] ?? null);
        return stepFor(ids.length === 1 ? (values[0] ?? null) : values);
      }),
  );
}

/** The population's columns from which settings are read. It may have only one of a carrier's, such as a width. */
function carrierOf({ carriers }: Dimension, visitors: Visitors, read: readonly string[]): readonly string[] {
  const isRead = (ids: readonly string[]): number => Number(ids.some((id) => read.includes(id)));
  const sorted = carriers.toSorted((a, b) => isRead(b) - isRead(a));
  const all: (readonly string[])[] = [...sorted, ...sorted.flat().map((id) => [id])];
  return all.find((ids) => ids.every((id) => visitors.columns.has(id))) ?? [];
}

function commonest(dimension: Dimension, visitors: Visitors, carrier: readonly string[]): SweepStep[] {
  const reals = carrier.length > 0 && realsOf(visitors, carrier);
  if (!reals) return [];
  return Array.from(countVisitors(visitors, reals), (count, code) => ({ count, code }))
    .filter(({ count }) => count >= FEWEST_SHARERS)
    .sort((a, b) => b.count - a.count)
    .map(({ code }) => dimension.stepFor(reals.valueAt(code) ?? null))
    .filter((step) => step !== undefined);
}
