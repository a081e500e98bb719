import { expect, test } from "vitest";
import { describeTransform } from "../../../analysis/masks/describe.ts";
import { parseMasks } from "../../../analysis/scoring/masks.ts";
import { scoreMasks } from "../../../analysis/scoring/score-report.ts";
import { directMetrics, populationOf, scoreOf } from "../../support/populations.ts";

const population = populationOf([
  { hardwareConcurrency: 4, deviceMemory: 2 },
  { hardwareConcurrency: 8, deviceMemory: 8 },
  { hardwareConcurrency: 12, deviceMemory: 8 },
  { hardwareConcurrency: 16, deviceMemory: 4 },
]);
const score = (transform: object) =>
  scoreOf(population, { deviceMemory: "masked", hardwareConcurrency: { transform } });
const masksWith = (transform: object) =>
  parseMasks(
    { pets: [{ id: "a", browser: "chromium", attributes: { deviceMemory: { transform } } }] },
    "masks",
  );

test.each(["hardwareConcurrency", "Hardware Concurrency"])(
  "naming %s as its own source changes nothing",
  (name) => {
    for (const transform of [{ table: [[12, 8]] }, { buckets: 8 }])
      expect(score({ ...transform, of: [name] })).toEqual(score(transform));
  },
);

test.each([
  [{ of: ["deviceMemory"], table: [[2, 16]] }, [16, 8, 12, 16]],
  [{ of: ["deviceMemory", "hardwareConcurrency"], table: [[[8, 12], 8]] }, [4, 8, 8, 16]],
])("a visitor whom %j leaves alone shows the real value", (transform, shown) => {
  const { trackers, worst } = score(transform);
  expect(trackers.plain.estimate.entropy).toBeCloseTo(directMetrics(shown).entropy);
  expect(worst.entropy).toBeCloseTo(directMetrics(shown).entropy);
});

test.each([{ table: [[8, 4]] }, { buckets: 4 }, { constant: 4 }])(
  "a misspelt source of %j is told",
  (transform) => {
    expect(masksWith({ ...transform, of: ["deviceMemroy"] }).warnings).toEqual([
      expect.stringMatching(/transform\.of: "deviceMemroy" is no attribute.*Did you mean deviceMemory/),
    ]);
  },
);

test("a source that the population lacks is told", () => {
  const report = scoreMasks(population, masksWith({ buckets: 500, of: ["screen.width"] }), 1);
  expect(report.population.notes).toContainEqual(expect.stringContaining("reads screen.width, which the"));
});

test.each(["down", "up", "nearest"] as const)("200,000 edges in any order round %s", (round) => {
  const buckets = Array.from({ length: 200_000 }, (_, index) => 10 * (199_999 - index));
  expect(score({ buckets, round }).trackers).toEqual(score({ buckets: 10, round }).trackers);
  expect(describeTransform({ buckets, round })).toMatch(/one of 200000 edges$/);
});
