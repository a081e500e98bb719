import type { Evidence } from "../evidence/evidence.ts";
import { DIMENSIONS, type Dimension } from "../masks/dimensions.ts";
import { sourcesOf } from "../masks/transforms.ts";
import type { Visitors } from "../population/population.ts";
import { countVisitors, realsOf } from "../population/reals.ts";
import type { Family } from "../schemas/names.ts";
import type { SweepStep } from "../schemas/sweep.ts";
import { valueKey } from "../schemas/value.ts";
import type { MaskModel } from "../schemas/verdict.ts";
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

export const STEPS_PER_LAUNCH = 32;
const ENOUGH_COVERAGE = 0.9;
/** A further launch must reach this share of visitors. */
const LEAST_GAIN = 0.15;
/** What is tried ends up in the report, so a value that fewer visitors share is not. */
const FEWEST_SHARERS = 5;
const FEWEST_SETTINGS = 12;

/** The steps of a PET's next sweep, or none. Each step sets all the dimensions that the PET standardizes or patches. */
export function nextSweep(request: SweepRequest): SweepStep[] {
  const lists = DIMENSIONS.map((dimension) => settingsOf(dimension, request)).filter(
    (list) => list.steps.length > 0,
  );
  if (!lists.some(({ isWorthALaunch }) => isWorthALaunch)) return [];
  const length = Math.max(...lists.map(({ needed }) => needed));
  return Array.from({ length }, (_, index) =>
    Object.assign({}, ...lists.map(({ steps }) => steps[index % steps.length])),
  );
}

/** The settings still to try, commonest first. The first `needed` reach the coverage; the rest ride along. */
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
    return (reason === "standardized" || mayBeStandard || patched) && isSteady(series);
  });
  const [weakest] = masked.toSorted((a, b) => (model[a]?.coverage ?? 1) - (model[b]?.coverage ?? 1));
  if (!weakest || majorVersion < (dimension.since[browser] ?? Number.POSITIVE_INFINITY))
    return { steps: [], needed: 0, isWorthALaunch: false };

  const keyOf = (step: SweepStep): string => valueKey(dimension.attributes.map((id) => step[id] ?? null));
  const swept = earlier.filter((step) => dimension.attributes.some((id) => id in step));
  const tried = new Set(swept.map(keyOf));
  const isFirst = swept.length === 0;
  const isNew = (step: SweepStep | undefined): step is SweepStep =>
    step !== undefined && !tried.has(keyOf(step)) && Boolean(tried.add(keyOf(step)));

  const controls = isFirst ? controlsOf(dimension, evidence, masked).filter(isNew) : [];
  const { coverage = 1, transform = {} } = model[weakest] ?? {};
  const read = isFirst ? masked : sourcesOf(weakest, transform);
  const common = commonest(dimension, visitors, read).filter(({ step }) => isNew(step));
  const room = STEPS_PER_LAUNCH - controls.length;
  let gain = 0;
  const wanted = common.slice(0, room).filter(({ share }) => {
    const isShort = (isFirst ? 0 : coverage) + gain < ENOUGH_COVERAGE;
    gain += isShort ? share : 0;
    return isShort;
  });
  const ladder = isFirst ? dimension.ladder.map(dimension.stepFor).filter(isNew) : [];
  // The first two rungs are extremes, which show a clamp.
  const rungs = ladder.slice(0, Math.max(2, FEWEST_SETTINGS - wanted.length));
  const needed = [...controls, ...rungs, ...wanted.map(({ step }) => step)];
  return {
    steps: [...needed, ...common.slice(wanted.length).map(({ step }) => step)],
    needed: Math.min(needed.length, STEPS_PER_LAUNCH),
    isWorthALaunch: isFirst || gain >= LEAST_GAIN,
  };
}

/** The real values of platforms on which the PET's answer is known. */
function controlsOf(
  dimension: Dimension,
  evidence: Evidence,
  masked: readonly string[],
): (SweepStep | undefined)[] {
  const changed = masked.flatMap((id) =>
    platformSamples(evidence.series(id)).filter(
      ({ real, shown }) => valueKey(real[id] ?? null) !== valueKey(shown),
    ),
  );
  return [...new Set(changed.map(({ real }) => real))].slice(0, 2).flatMap((real) =>
    dimension.carriers.slice(0, dimension.carriers[0]?.length).map((ids) => {
      const values = ids.map((id) => real[id] ?? null);
      return dimension.stepFor(ids.length === 1 ? (values[0] ?? null) : values);
    }),
  );
}

function commonest(
  dimension: Dimension,
  visitors: Visitors,
  read: readonly string[],
): { step: SweepStep; share: number }[] {
  const isRead = (ids: readonly string[]): number => Number(ids.some((id) => read.includes(id)));
  const carriers = dimension.carriers.toSorted((a, b) => isRead(b) - isRead(a));
  // A population may have a width and no height. A square screen then tries that side.
  const ids = [...carriers, ...carriers.flat().map((id) => [id])].find((some) =>
    some.every((id) => visitors.columns.has(id)),
  );
  const reals = ids && realsOf(visitors, ids);
  if (!reals) return [];
  const isLoneSide = ids.length < (carriers[0]?.length ?? 1);
  return Array.from(countVisitors(visitors, reals), (count, code) => ({ count, code }))
    .filter(({ count }) => count >= FEWEST_SHARERS)
    .sort((a, b) => b.count - a.count)
    .flatMap(({ count, code }) => {
      const value = reals.valueAt(code) ?? null;
      const step = dimension.stepFor(isLoneSide ? [value, value] : value);
      return step ? { step, share: count / visitors.size } : [];
    });
}
