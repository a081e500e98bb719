import { z } from "zod";
import { type Estimate, routeContext } from "../contexts/places.ts";
import { listValues } from "../evidence/evidence.ts";
import type { PlatformSeries, Series } from "../evidence/series.ts";
import { TOP_PAGE } from "../schemas/observation.ts";
import { markerOf, type Value, valueKey } from "../schemas/value.ts";
import type { ListedValues } from "../schemas/verdict.ts";
import { type Check, changedIn, type Kind } from "./check.ts";

export const REMOVABLE_NOISE: Kind = {
  kind: "removable-noise",
  title: "Adds noise that can be removed",
  meaning: "The real value can be worked out from the noisy ones.",
  gives: "real-value",
};

/** A mean of floating-point samples is never exact, so it comes as numbers with their standard errors. */
const averageSchema = z.object({ mean: z.array(z.number()).min(1), error: z.array(z.number()) });

const STANDARD_ERRORS = 5;
/** With more error than this, a mean would fit any sound at all. Samples lie between -1 and 1. */
const LARGEST_ERROR = 1e-4;
/** The spacing of 32-bit floats below 1. */
const ROUNDING = 2 ** -24;
const FEWEST_DRAWS = 5;
const FEWEST_NUMBERS = 4;

/** The ways to take noise off, each with the finding's `route`. */
const METHODS: readonly { route?: string; how: string; restore(series: Series): ListedValues[] }[] = [
  { how: "A vote or a mean over repeated reads in one page", restore: byEstimate(["vote", "mean"]) },
  {
    route: "known-input",
    how: "Taking off the noise that a known input shows",
    restore: byEstimate(["known-xor", "known-offset", "known-gain"]),
  },
  {
    route: "across-loads",
    how: "The median over loads and sites",
    restore: ({ masked }) => masked.flatMap(byMedian),
  },
];

/** Changed attributes whose real value a tracker can work out from many reads, or from a known input. */
export const removableNoise: Check = {
  ...REMOVABLE_NOISE,
  id: "removable-noise",
  run: (all, model) => ({
    findings: changedIn(model).flatMap((attribute) =>
      METHODS.flatMap(({ route, how, restore }) => {
        const evidence = restore(all.series(attribute));
        if (evidence.length === 0) return [];
        return {
          attribute,
          context: TOP_PAGE,
          ...(route && { route }),
          message: `${how} restores the real value of ${attribute}.`,
          evidence,
          cause: route ? `removable-noise:${route}` : "removable-noise",
          remedy:
            "Make the noise follow from a secret and from the content itself, and keep it the same within a site and a session.",
        };
      }),
    ),
  }),
};

/** Which estimate works may change from run to run, so it is no part of the finding's identity. */
function byEstimate(estimates: readonly Estimate[]): (series: Series) => ListedValues[] {
  return ({ attribute, masked }) =>
    estimates
      .map((estimate) =>
        masked.flatMap((platform) => restoredBy(routeContext(estimate), platform, attribute)),
      )
      .find(({ length }) => length > 0) ?? [];
}

function restoredBy(
  context: string,
  { comparison, platform }: PlatformSeries,
  attribute: string,
): ListedValues[] {
  // Where the PET left a load alone, an estimate is the real value without having removed anything.
  const guesses = comparison.pet
    .readings(attribute, context)
    .filter((at) => comparison.isMaskedAt(at, attribute));
  const real = [context, routeContext("mean"), TOP_PAGE]
    .flatMap((one) => comparison.baseline.values(attribute, one))
    .filter((value) => markerOf(value) === undefined);
  const right = guesses.map(({ value }) => value).filter((guess) => real.some((value) => fits(guess, value)));
  const found = real.filter((value) => right.some((guess) => fits(guess, value)));
  return right.length > 0 ? [listValues(platform, found, right)] : [];
}

/** Only a list of measurements counts: the median of a few single numbers is often the real one by luck. */
function byMedian({ platform, real, shown }: PlatformSeries): ListedValues[] {
  const draws = [...shown].filter(([key]) => !real.has(key)).map(([, value]) => numbersIn(value));
  const exact = numbersIn([...real.values()][0] ?? null);
  const medianAt = (index: number): number | undefined =>
    draws.map((numbers) => numbers[index] ?? Number.NaN).sort((a, b) => a - b)[draws.length >> 1];
  const isRestored =
    draws.length >= FEWEST_DRAWS &&
    exact.length >= FEWEST_NUMBERS &&
    exact.every((number, index) => medianAt(index) === number);
  return isRestored ? [listValues(platform, real.values(), shown.values())] : [];
}

function numbersIn(value: Value): number[] {
  if (typeof value === "number") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(numbersIn) : [];
}

function fits(guess: Value, real: Value): boolean {
  const [noisy, exact] = [averageSchema.safeParse(guess).data, averageSchema.safeParse(real).data];
  if (!noisy || !exact) return valueKey(guess) === valueKey(real);
  // The mean covers only some samples. If the noise spares any of them, it says nothing of the others.
  return noisy.mean.every((mean, index) => {
    const error = noisy.error[index] ?? 0;
    const distance = Math.abs(mean - (exact.mean[index] ?? Number.NaN));
    return error > 0 && error <= LARGEST_ERROR && distance <= STANDARD_ERRORS * error + ROUNDING;
  });
}
