import { attributeFacts } from "../attributes.ts";
import { valueIn } from "../evidence/arm.ts";
import { type Boundary, boundariesCrossed, groupsOf } from "../evidence/boundaries.ts";
import { type Evidence, listValues } from "../evidence/evidence.ts";
import type { PlatformSeries, Series } from "../evidence/series.ts";
import { boundariesOf } from "../evidence/variation.ts";
import { dimensionOf } from "../masks/dimensions.ts";
import { markerOf, UNOBSERVABLE } from "../schemas/value.ts";
import type { MaskModel, Verdict } from "../schemas/verdict.ts";
import { sum } from "../sum.ts";
import { applyRules, type Thresholds } from "./rules.ts";

/** A verdict, with its evidence, for every attribute that either arm reported. */
export function inferMaskModel(evidence: Evidence, thresholds: Thresholds): MaskModel {
  const { comparisons, attributes, design } = evidence;
  // A browser that discards the emulated system may still differ from the baseline, say in its version, and would
  // then seem to give every system one user agent.
  const discardsSystem = attributes.some(
    (id) =>
      attributeFacts(id).namesSystem &&
      evidence.series(id).paired.some(({ change }) => change === "discarded"),
  );
  const expectedOf = (arm: "baseline" | "pet"): Boundary[] => [
    ...new Set([
      ...design.boundaries,
      ...comparisons.flatMap((both) => boundariesCrossed(both[arm].lines())),
    ]),
  ];
  const expected = { baseline: expectedOf("baseline"), pet: expectedOf("pet") };

  const judge = (attribute: string): Verdict => {
    const series = evidence.series(attribute);
    const { namesSystem = false, sameInEveryBuild, variesInSomeBuilds } = attributeFacts(attribute);
    const gapsOf = (arm: "baseline" | "pet"): Boundary[] => {
      const crossed = comparisons.flatMap((both) => boundariesCrossed(both[arm].readings(attribute)));
      return expected[arm].filter((boundary) => !crossed.includes(boundary));
    };
    const inputOf = ({ comparison }: PlatformSeries): string =>
      (dimensionOf(attribute)?.attributes ?? [attribute])
        .flatMap((id) => [...new Set(comparison.baseline.readings(id).map(({ key }) => key))])
        .join();
    const { paired, variation } = series;
    const installs =
      sum(paired.map(({ readings }) => groupsOf(readings, ["install"]).length)) + series.sweptDraws;
    // The verdict gives its number of draws. Whether the platforms differ by luck may still be an open question.
    const hasDraws = !variation.finest && installs - paired.length >= design.draws - 1;
    const verdict = applyRules(
      {
        ...series,
        gaps: { baseline: gapsOf("baseline"), pet: gapsOf("pet") },
        discardsEmulation: discardsSystem && namesSystem,
        mayBeBuild: design.otherBuild && !sameInEveryBuild,
        isOpen: (boundary) => design.followsUp && !hasDraws && variation.wanted[boundary].length > 0,
        installs,
        inputOf,
      },
      thresholds,
    );
    const unobservable =
      verdict.reason === "missing-evidence" &&
      comparisons
        .flatMap(({ baseline, pet }) => [...baseline.lines(), ...pet.lines()])
        .some((page) => markerOf(valueIn(page, attribute)) === UNOBSERVABLE.$probe);
    const race = variesInSomeBuilds && verdict.verdict === "masked" && raceIn(series, design.otherBuild);
    return {
      ...(race ? ({ verdict: "inconclusive", reason: race } as const) : verdict),
      ...(unobservable && { reason: "unobservable" }),
      boundaries: boundariesOf(series.variation),
      ...(comparisons.some((both) => both.emulates(attribute)) && { emulated: true }),
      evidence: series.platforms.map(({ comparison, platform, real, shown }) => ({
        ...listValues(platform, real.values(), shown.values()),
        ...(comparison.emulates(attribute) && { emulated: true }),
      })),
    };
  };
  return Object.fromEntries(attributes.map((attribute) => [attribute, judge(attribute)]));
}

/** Why a change may be the browser's own race, if it may: the build is another, or the real value shows too. */
function raceIn({ platforms }: Series, otherBuild: boolean): "other-build" | "baseline-varies" | undefined {
  if (otherBuild) return "other-build";
  const showsReal = platforms.some(({ real, shown }) => [...shown.keys()].some((key) => real.has(key)));
  return showsReal ? "baseline-varies" : undefined;
}
