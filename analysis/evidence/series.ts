import { attributeFacts } from "../attributes.ts";
import { groupBy } from "../group.ts";
import type { Observation } from "../schemas/observation.ts";
import { SECOND_READ } from "../schemas/observation.ts";
import { isEvidence, markerOf, type Value, valueKey } from "../schemas/value.ts";
import { Arm, type Reading, valueIn } from "./arm.ts";
import type { Comparison } from "./comparison.ts";
import type { Design } from "./design.ts";
import { type FirstLoads, findFirstLoads, findLateLoads, withoutEarlyReads } from "./passing.ts";
import { type Variation, variationOf } from "./variation.ts";

/** What the top page showed of one attribute on one platform. */
export interface PlatformSeries {
  readonly comparison: Comparison;
  readonly platform: string;
  /** The distinct values of each arm, by their key. */
  readonly real: ReadonlyMap<string, Value>;
  readonly shown: ReadonlyMap<string, Value>;
  /** The PET's readings, without `passing`. */
  readonly readings: readonly Reading[];
  /** Those of a site's first loads and of late ones, which are reported apart from the verdict. */
  readonly passing: readonly Reading[];
  /** `masked` if some value is of the PET's making; `discarded` if it only put back the machine's own. */
  readonly change: "masked" | "discarded" | "none";
}

/** All that the top page showed of one attribute under one PET. */
export interface Series {
  readonly attribute: string;
  readonly platforms: readonly PlatformSeries[];
  /** Those with a value from both arms. The variation's draws are in this order. */
  readonly paired: readonly PlatformSeries[];
  readonly masked: readonly PlatformSeries[];
  readonly variation: Variation;
  /** The sweeps that showed nothing but the one value that all platforms show. Each is a fresh install. */
  readonly sweptDraws: number;
  readonly firstLoads: FirstLoads | undefined;
}

export function seriesOf(
  comparisons: readonly Comparison[],
  attribute: string,
  design: Design,
  sweeps: readonly Observation[] = [],
): Series {
  const { awaited } = attributeFacts(attribute);
  const arms = comparisons.map((comparison) => {
    const real = byKey(comparison.baseline.readings(attribute));
    const readings = comparison.pet.readings(attribute);
    return { comparison, real, readings: awaited ? withoutEarlyReads({ readings, real }) : readings };
  });
  const late = findLateLoads(arms, design);
  const firstLoads = findFirstLoads(
    arms.map(({ real, readings }) => ({ real, readings: readings.filter((one) => !late.has(one)) })),
  );
  const passes = (one: Reading): boolean =>
    late.has(one) || Boolean(firstLoads?.isShown && firstLoads.readings.has(one));

  const platforms = arms.map(({ comparison, real, readings: all }): PlatformSeries => {
    const readings = all.filter((one) => !passes(one));
    const shown = byKey(readings);
    const origins = real.size > 0 ? [...shown.keys()].map((key) => comparison.originOf(key, attribute)) : [];
    const change = origins.includes("mask") ? "masked" : origins.includes("discarded") ? "discarded" : "none";
    const { platform } = comparison;
    return { comparison, platform, real, shown, readings, passing: all.filter(passes), change };
  });
  const paired = platforms.filter(({ real, shown }) => real.size > 0 && shown.size > 0);
  const masked = paired.filter(({ change }) => change === "masked");
  const mayBeRandom =
    paired.some(({ shown }) => shown.size > 1) || (masked.length > 0 && !isRefusal(attribute, paired));
  const sweptDraws = sweepsThatAgree(sweeps, attribute, paired);
  const variation = variationOf(
    paired.map(({ comparison, readings }) =>
      readings.map((reading) => {
        const again = valueIn(comparison.pet.lineAt(reading, SECOND_READ), attribute);
        return isEvidence(again) ? { ...reading, again: valueKey(again) } : reading;
      }),
    ),
    design.followsUp && mayBeRandom ? design.draws : undefined,
    sweptDraws,
  );
  const isTimed = design.followsUp || firstLoads?.isShown;
  return {
    attribute,
    platforms,
    paired,
    masked,
    variation,
    sweptDraws,
    firstLoads: isTimed ? firstLoads : undefined,
  };
}

function sweepsThatAgree(
  sweeps: readonly Observation[],
  attribute: string,
  paired: readonly PlatformSeries[],
): number {
  const [only, another] = new Set(paired.flatMap(({ shown }) => [...shown.keys()]));
  const installs = groupBy(sweeps, ({ run, platform, install }) => `${run} ${platform} ${install}`);
  return [...installs.values()].filter((lines) => {
    const readings = new Arm(lines).readings(attribute);
    return !another && readings.length > 0 && readings.every(({ key }) => key === only);
  }).length;
}

/** An API that is gone or throws, or a blocked advertisement, is no value from a pool or a bucket. */
export function isRefusal(attribute: string, platforms: readonly PlatformSeries[]): boolean {
  const shown = platforms.flatMap((platform) => [...platform.shown.values()]);
  return attributeFacts(attribute).bait ?? shown.every((value) => markerOf(value) !== undefined);
}

/** Whether the value is a draw that outlasts a load, though it is not one for a whole install. */
export function isDrawnForAWhile({ variation: { finest, varies } }: Series): boolean {
  return (finest === "site" || finest === "session") && (varies.session || varies.install);
}

/** The platforms whose real value is another than that of `one`. */
export function othersThan(one: PlatformSeries, { paired }: Series): PlatformSeries[] {
  return paired.filter(({ real }) => [...real.keys()].some((key) => !one.real.has(key)));
}

/** Whether platforms with different real values were given the same one, as from one pool for everybody. */
export function sharesValues(series: Series): boolean {
  return series.paired.some((one) =>
    othersThan(one, series).some(({ shown }) => [...shown.keys()].some((key) => one.shown.has(key))),
  );
}

function byKey(readings: readonly Reading[]): Map<string, Value> {
  return new Map(readings.map(({ key, value }) => [key, value]));
}
