// Simulated runs with sweeps, scored on synthetic visitors.
import { expect, test } from "vitest";
import { scoreMasks } from "../../../analysis/index.ts";
import { fitRounding } from "../../../analysis/masks/fit.ts";
import { seededRandom } from "../../../analysis/scoring/random.ts";
import { directMetrics, populationOf } from "../../support/populations.ts";
import { reportOf } from "../../support/reports.ts";
import { simulateRun } from "../../support/simulate.ts";

const RARE = 777;
const COMMON = [8, 4, 12, 16, 6, 2, 10, 20, 24, 32];
const random = seededRandom(3);
const cores = [...Array.from({ length: 2000 }, () => COMMON[Math.floor(random() ** 2 * 10)]), RARE];
const population = populationOf(cores.map((hardwareConcurrency) => ({ hardwareConcurrency })));

function measure(shown, { config = {}, reals = [2, 24, 1] } = {}) {
  const { pet, plan } = simulateRun({
    real: (platform) => ({ hardwareConcurrency: reals[platform] }),
    mask: ({ hardwareConcurrency }, place) => ({ hardwareConcurrency: shown(hardwareConcurrency, place) }),
    population,
    config,
  });
  const { trackers } = scoreMasks(reportOf([JSON.parse(JSON.stringify(pet))]), population).pets[0].score;
  return { plan, trackers, verdict: pet.attributes.hardwareConcurrency };
}

test.each([
  ["a constant", () => 4, { constant: 4 }, "full"],
  ["buckets", (real) => Math.floor(real / 8) * 8, { buckets: 8 }, "partial"],
  ["a clamp", (real) => Math.min(real, 8), { max: 8 }, "partial"],
  ["no rule", (real) => (real * 7) % 5, { table: expect.arrayContaining([[12, 4]]) }, "partial"],
])("%s is learned, and scored between bounds that hold the exact answer", (_, shown, transform, extent) => {
  const { verdict, trackers } = measure(shown);
  expect(verdict).toMatchObject({ transform, extent });
  expect(verdict.coverage).toBeGreaterThan(0.9);
  const exact = directMetrics(cores.map(shown)).entropy;
  const { low, estimate, high } = trackers.plain;
  expect(Math.abs(estimate.entropy - exact)).toBeLessThan(0.15);
  expect([low.entropy <= exact + 1e-9, exact <= high.entropy + 1e-9]).toEqual([true, true]);
});

test("the first of several buckets is not taken for one value for all", () => {
  const { verdict } = measure((real) => (real < 8 ? 4 : 8), {
    config: { sweepLaunches: 0 },
    reals: [2, 3, 1],
  });
  expect(verdict).toMatchObject({ reason: "standardized", extent: "partial" });
});

test("a sweep needs no round of its own", () => {
  const { cells } = measure(() => 4).plan;
  expect(cells.filter((cell) => cell.sweep).map((cell) => cell.round)).toEqual([1]);
});

test("a mask that ends after a while is not learned from a sweep that outlasts it", () => {
  const { verdict } = measure((real, { late, load }) => (late || load > 4 ? real : 4));
  expect(verdict.transform).toEqual({ constant: 4 });
});

test("a value that few visitors share is never tried, and so never published", () => {
  const swept = measure(() => 4)
    .plan.cells.flatMap((cell) => cell.sweep ?? [])
    .map((step) => step.hardwareConcurrency);
  expect(swept).toContain(12);
  expect(swept).not.toContain(RARE);
});

test("a leak in workers gives the determined tracker the real value", () => {
  const { plain, determined } = measure((real, { context }) => (context === "worker" ? real : 4)).trackers;
  expect(plain.estimate.entropy).toBe(0);
  expect(determined.estimate.entropy).toBeCloseTo(directMetrics(cores).entropy, 9);
});

test("a tag with two values is worth one bit, and makes nobody unique", () => {
  const { estimate } = measure((_, { draw }) => 100 + draw("install", 2)).trackers.plain;
  expect(estimate.entropy).toBeCloseTo(1, 1);
  expect(estimate.unique).toBe(0);
});

test("a rule that fits by accident is caught by a value that was held out", () => {
  const points = [1, 5, 9, 13, 17, 21, 25, 29, 33].map((real) => [real, real - 1]);
  expect(fitRounding(points)).toMatchObject({ buckets: 4 });
  expect(fitRounding(points.with(2, [9, 3]))).toBeUndefined();
});

test("a constant that fits every platform is caught contradicting a larger screen", () => {
  const screenOf = (width) => ({ "screen.width": width, "screen.availWidth": width });
  const widths = [1920, 1366, 2560].flatMap((width) => Array.from({ length: 10 }, () => screenOf(width)));
  const findingsUnder = (mask, config = {}) =>
    simulateRun({
      real: (platform) => screenOf([1920, 1440, 1024][platform]),
      population: populationOf(widths),
      mask,
      config,
    }).pet.findings.filter(({ kind }) => kind === "inconsistent");
  const screenAlone = () => ({ "screen.width": 1920 });

  expect(findingsUnder(screenAlone)).toMatchObject([
    {
      attribute: "screen.availWidth",
      route: "screen.width",
      evidence: [{ pet: expect.arrayContaining([{ "screen.availWidth": 2560, "screen.width": 1920 }]) }],
    },
  ]);
  expect(findingsUnder(screenAlone, { sweepLaunches: 0 })).toEqual([]);
  expect(findingsUnder(() => screenOf(1920))).toEqual([]);
  // This one reads the screen as it starts, so it is right on every real monitor.
  const roundsUp = (_, { platform }) => ({ "screen.width": { p0: 2000, p1: 1600, p2: 1200 }[platform] });
  expect(findingsUnder(roundsUp)).toEqual([]);
});
