// docs/method.md quotes these rates.
import { expect, test } from "vitest";
import { LEAKING, ratesOf, SHARING, SKEWED, SOUND_OR_TAGGED } from "./kinds.ts";

function measure(kind) {
  const rates = ratesOf(kind, 1000);
  console.log(`${kind.name}: ${JSON.stringify(rates)}`);
  return rates;
}

test.each(SOUND_OR_TAGGED)("$name: at most 2% of 1,000 runs are wrong, and 5% unsettled", (kind) => {
  const rates = measure(kind);
  expect(rates.false + rates.mistaken + rates.constant).toBeLessThanOrEqual(0.02);
  expect(rates.unsettled).toBeLessThanOrEqual(0.05);
});

test.each([...SKEWED, ...LEAKING, ...SHARING])("$name: a false tag, leak or pass is rare", (kind) => {
  expect(measure(kind).false).toBeLessThanOrEqual(kind.isAwkward ? 0.1 : 0.02);
});
