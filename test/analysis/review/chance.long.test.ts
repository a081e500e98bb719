// docs/method.md quotes these rates.
import { expect, test } from "vitest";
import { LEAKING, ratesOf, SHARING, SKEWED, SOUND_OR_TAGGED } from "./kinds.ts";

/** A thousand runs of every kind take over ten minutes. */
const RUNS = Number(process.env.CHANCE_RUNS ?? 200);

/** The targets are for a thousand runs. Fewer get two standard errors more. */
const atMost = (target: number) => target + (RUNS < 1000 ? 2 * Math.sqrt(target / RUNS) : 0);

function measure(kind) {
  const rates = ratesOf(kind, RUNS);
  console.log(`${kind.name}: ${JSON.stringify(rates)}`);
  return rates;
}

test.each(SOUND_OR_TAGGED)("$name: at most 2% of runs are wrong, and 5% unsettled", (kind) => {
  const rates = measure(kind);
  expect(rates.false + rates.mistaken + rates.constant).toBeLessThanOrEqual(atMost(0.02));
  expect(rates.unsettled).toBeLessThanOrEqual(atMost(0.05));
});

test.each([...SKEWED, ...LEAKING, ...SHARING])("$name: a false tag, leak or pass is rare", (kind) => {
  expect(measure(kind).false).toBeLessThanOrEqual(atMost(kind.isAwkward ? 0.1 : 0.02));
});
