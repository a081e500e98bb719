import { describe, expect, it } from "vitest";
import { applyTransform, coverageOf, maskColumns } from "../../../analysis/masks/columns.ts";
import { describeTransform } from "../../../analysis/masks/describe.ts";
import { transformSchema } from "../../../analysis/schemas/transform.ts";
import { closeColumns } from "../../../analysis/scoring/open-columns.ts";
import { seededRandom } from "../../../analysis/scoring/random.ts";
import { directMetrics, populationOf } from "../../support/populations.ts";

const WIDTH = "screen.width";
const SCREENS = [
  [1280, 720],
  [1280, 1024],
  [1366, 768],
  [1440, 900],
  [1920, 1080],
  [2560, 1440],
];
const visitorsOf = (rows: object[]) => populationOf(rows, { clean: false }).browsers.chromium;
const visitors = visitorsOf(SCREENS.map(([width, height]) => ({ [WIDTH]: width, "screen.height": height })));
/** One letter for each visitor, equal for those who look the same. */
const groups = (column) => {
  const codes = Array.from(column?.codes ?? SCREENS.map(() => 0));
  return codes.map((code) => "abcdef"[[...new Set(codes)].indexOf(code)]).join("");
};
const standardized = { verdict: "masked", reason: "standardized" };

describe("a transform", () => {
  it.each([
    [{ buckets: 200, max: 1400 }, "aaabbb", "rounds down to 200, at most 1400"],
    [{ buckets: 200, round: "nearest" }, "aabbcd", "rounds to the nearest 200"],
    [{ buckets: 1000, round: "up" }, "aaaaab", "rounds up to 1000"],
    [{ buckets: [1366, 1920] }, "aabbcc", "rounds down to one of 1366, 1920"],
    [{ min: 1366, max: 1920 }, "aaabcc", "at least 1366, at most 1920"],
    [{ constant: 1000 }, "aaaaaa", "always 1000"],
    [{ table: { 1366: 1280, 2560: 1920 } }, "aaabcc", "shows 2 values for 2 real ones, by a table"],
    [{ table: [[1366, 1280]] }, "aaabcd", "shows 1 value for 1 real one, by a table"],
    [
      { window: { cap: "1400x900", quantum: "200x100", share: 1, frame: "0x130" } },
      "aaabbb",
      "shows the window: the screen less 0x130, rounded down to 200x100, at most 1400x900",
    ],
    [
      {
        of: [WIDTH, "screen.height"],
        table: [
          [[1280, 720], 1],
          [[1366, 768], 1],
          [[1280, 1024], 2],
        ],
      },
      "abacde",
      "shows 2 values for 3 real ones, by a table, from screen.width and screen.height",
    ],
  ])("%j groups the screens as %s", (written, expected, words) => {
    const transform = transformSchema.parse(written);
    expect(groups(applyTransform(visitors, WIDTH, transform))).toBe(expected);
    expect(describeTransform(transform)).toBe(words);
  });

  it.each([
    [{}, "give one of"],
    [{ constant: 1, max: 2 }, "give one of"],
    [{ max: 2, round: "up" }, "round needs buckets"],
    [{ min: 3, max: 2 }, "min is above max"],
    [{ buckets: 2, of: ["a", "b"] }, "only a table"],
    [{ table: [[1, 2]], of: ["a", "b"] }, "a real value for each"],
  ])("%j is refused", (written, problem) => {
    expect(transformSchema.safeParse(written).error?.message).toContain(problem);
  });
});

describe("the bounds of a mask", () => {
  const seen = (verdict) => {
    const { estimate, low, high } = maskColumns(visitors, WIDTH, { ...standardized, ...verdict });
    return [low && closeColumns(visitors, [low]).forEntropy[0], estimate, high].map(groups);
  };
  const evidence = (...pairs) =>
    pairs.map(([real, shown]) => ({ platform: "p", baseline: [real], pet: [shown] }));

  it("leave open only the values that were not tried", () => {
    const verdict = { transform: { buckets: 400 }, tried: [1280, 1366, 1920] };
    expect(seen(verdict)).toEqual(["aaaaba", "aaaabc", "aaabcd"]);
    expect(coverageOf(visitors, WIDTH, verdict)).toBe(4 / 6);
  });

  it("are the estimate itself for a mask written by hand", () => {
    const { estimate, low, high } = maskColumns(visitors, WIDTH, {
      ...standardized,
      transform: { buckets: 400 },
    });
    expect(low).toBe(estimate);
    expect(high).toBe(estimate);
  });

  it("come from the platforms where a report has no transform", () => {
    const merged = evidence([1280, 1000], [1366, 1000]);
    expect(seen({ extent: "full", evidence: merged })).toEqual(["aaaaaa", "aaaaaa", "aaabcd"]);
    expect(seen({ extent: "partial", evidence: merged })).toEqual(["aaaaaa", "aaabcd", "aaabcd"]);
    expect(seen({ extent: "partial" })).toEqual(["aaaaaa", "aabcde", "aabcde"]);
  });

  it("hold the true entropy of any mask that agrees on the tried values, whatever else is visible", () => {
    const random = seededRandom(7);
    const pick = (count: number) => Math.floor(random() ** 2 * count);
    for (let trial = 0; trial < 50; trial++) {
      const truth = Array.from({ length: 12 }, () => pick(4));
      const rows = Array.from({ length: 200 }, () => pick(12)).map((real) => ({
        [WIDTH]: 1000 + real,
        platform: `system ${truth[real] + pick(2)}`,
      }));
      const crowd = visitorsOf(rows);
      const table = truth.slice(0, 7).map((shown, real) => [1000 + real, shown]);
      const verdict = { ...standardized, transform: { table }, tried: table.map(([real]) => real) };
      const { low, high } = maskColumns(crowd, WIDTH, verdict);
      const entropy = (column) => {
        const columns = closeColumns(crowd, [
          crowd.columns.get("platform"),
          ...(column ? [column] : []),
        ]).forEntropy;
        return directMetrics(rows.map((_, row) => columns.map(({ codes }) => codes[row]))).entropy;
      };
      const exact = directMetrics(rows.map((row) => [row.platform, truth[row[WIDTH] - 1000]])).entropy;
      expect(entropy(low)).toBeLessThanOrEqual(exact + 1e-9);
      expect(entropy(high)).toBeGreaterThanOrEqual(exact - 1e-9);
    }
  });
});
