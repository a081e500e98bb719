import * as fc from "fast-check";
import { expect, test } from "vitest";
import { openValuePool } from "../../../analysis/report/value-pool.ts";

test("a line reads the same once it shares its values", () => {
  const values = fc.dictionary(
    fc.constantFrom("a", "b", "__proto__"),
    fc.constantFrom(1, "1", ["a"], ["b"], null),
  );
  const property = fc.property(fc.array(values), (sets) => {
    const lines = JSON.stringify(sets.map((values) => ({ values, emulated: ["a"] })));
    expect(JSON.stringify(JSON.parse(lines).map(openValuePool()))).toBe(lines);
  });
  fc.assert(property, { seed: 1 });
});

test("equal lines share their set of values, and noisy ones share the rest", () => {
  const [first, same, noisy] = ["x", "x", "y"]
    .map((canvas) => ({ values: { canvas, fonts: ["Arial"] } }))
    .map(openValuePool());
  expect(same.values).toBe(first.values);
  expect(noisy.values.fonts).toBe(first.values.fonts);
});
