import type { Boundary } from "../evidence/boundaries.ts";
import { distinctIn, poolSize } from "../evidence/draws.ts";
import { maskDraws } from "../evidence/off-at-times.ts";
import { type PlatformSeries, type Series, sharesValues } from "../evidence/series.ts";
import type { Reason, Verdict } from "../schemas/verdict.ts";

export interface Thresholds {
  /** The share of values that a PET must change to matter. */
  readonly f: number;
  /** The accepted chance of missing such a PET. */
  readonly alpha: number;
}

/** What is known of one attribute under one PET. */
export interface Case extends Series {
  /** The boundaries that each arm should have evidence across, but has not. */
  readonly gaps: { readonly baseline: readonly Boundary[]; readonly pet: readonly Boundary[] };
  /** The PET is known to discard the setting that emulates this attribute. */
  readonly discardsEmulation: boolean;
  /** Another version or build of the browser could explain a fixed difference. */
  readonly mayBeBuild: boolean;
  /** Follow-ups were to rule out that a value held still by luck, and have not. */
  isOpen(boundary: Boundary): boolean;
  /** How many installs gave a value. */
  readonly installs: number;
  /** Equal for two platforms that give the PET the same to work on. */
  inputOf(platform: PlatformSeries): string;
}

/** The verdict rules, in the order of their table in docs/method.md. The first that applies decides. */
export function applyRules(known: Case, thresholds: Thresholds): Verdict {
  const { paired, variation, gaps, firstLoads, isOpen } = known;
  // 1. The baseline itself varies.
  if (known.platforms.some(({ real }) => real.size > 1)) return inconclusive("baseline-varies");

  if (paired.length === 0) return inconclusive("missing-evidence");

  // 2. With the PET it varies between loads, sites or sessions.
  const boundary = variation.finest;
  if (boundary ? gaps.baseline.includes(boundary) : paired.some(({ shown }) => shown.size > 1))
    return inconclusive("missing-evidence");
  if (firstLoads && !firstLoads.isShown) return inconclusive("unsettled");
  if (boundary && boundary !== "install")
    return { verdict: "masked", reason: "varies", boundary, ...poolOf(known) };

  // 3. It differs only between installs.
  if (boundary) {
    if (gaps.pet.length > 0) return inconclusive("missing-evidence");
    if (variation.wanted.session.length > 0 || isOpen("site")) return inconclusive("unsettled");
    return { verdict: "unmasked", reason: "install-tag", ...poolOf(known) };
  }

  // 4. It differs from the baseline, other than by going back to the machine's own value.
  const trusted = paired.filter(({ change }) => change !== "discarded");
  if (known.masked.length > 0) return judgeChange(known, trusted);

  // 5. Unchanged, for enough distinct values.
  if ((1 - thresholds.f) ** countValues(trusted, "real") < thresholds.alpha)
    return { verdict: "unmasked", reason: "unchanged" };

  // 6. Otherwise.
  return inconclusive(trusted.length < paired.length ? "emulation-discarded" : "too-few-values");
}

function judgeChange(known: Case, trusted: readonly PlatformSeries[]): Verdict {
  const { attribute, paired, gaps, inputOf } = known;
  if (known.mayBeBuild) return inconclusive("other-build");
  const isSplit = trusted.some((one) =>
    trusted.some((other) => countValues([one, other], "shown") > 1 && inputOf(one) === inputOf(other)),
  );
  if (isSplit || known.isOpen("install")) return inconclusive("unsettled");
  const merged = trusted.filter(
    ({ comparison }) => !(known.discardsEmulation && comparison.emulates(attribute)),
  );
  const isFull = countValues(merged, "real") >= 2 && countValues(paired, "shown") === 1;
  // Across a gap, this could as well be an install tag.
  if (!isFull && gaps.pet.length > 0) return inconclusive("missing-evidence");
  return {
    verdict: "masked",
    reason: "standardized",
    extent: isFull ? "full" : "partial",
    draws: known.installs,
  };
}

function poolOf(series: Series): Pick<Verdict, "variants" | "variantsSeen" | "draws" | "addsToReal"> {
  const { varies, wanted } = series.variation;
  const draws = maskDraws(series);
  // What follows from the site alone is never drawn again, so a tracker has seen all there is.
  const isFixed =
    !varies.load && (["install", "session"] as const).every((at) => !varies[at] && !wanted[at].length);
  const variants = isFixed ? distinctIn(draws) : poolSize(draws);
  return {
    ...(variants && { variants }),
    variantsSeen: distinctIn(draws),
    draws: draws.flat().length,
    ...(!varies.load && !sharesValues(series) && { addsToReal: true }),
  };
}

function inconclusive(reason: Reason): Verdict {
  return { verdict: "inconclusive", reason };
}

function countValues(platforms: readonly PlatformSeries[], arm: "real" | "shown"): number {
  return new Set(platforms.flatMap((platform) => [...platform[arm].keys()])).size;
}
