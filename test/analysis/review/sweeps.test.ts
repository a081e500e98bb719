// Simulated runs with sweeps, scored on synthetic visitors.
import { describe, expect, test } from "vitest";
import { scoreMasks } from "../../../analysis/index.ts";
import { fitRounding } from "../../../analysis/masks/fit.ts";
import { ABSENT } from "../../../analysis/schemas/value.ts";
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

test("a sweep is one of the installs that a constant needs", () => {
  const installsOf = ({ plan }) => plan.cells.filter((cell) => cell.pet).length;
  const [swept, unswept] = [measure(() => 4), measure(() => 4, { config: { sweepLaunches: 0 } })];
  expect([installsOf(swept), swept.verdict.draws, installsOf(unswept)]).toEqual([8, 8, 8]);
});

test("a visit that is only there for a draw reads what the PET changes, and no rendering", () => {
  const { only } = measure(() => 4).plan.cells.find(({ question }) => question === "standard");
  expect([only.includes("hardwareConcurrency"), only.includes("canvas")]).toEqual([true, false]);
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

describe("in Firefox", () => {
  const platforms = [{ id: "p0" }, { id: "p1", emulate: { cores: 24, addCores: true } }];
  const inFirefox = (rows, reals, mask) => {
    const visitors = populationOf(rows.map((row) => ({ browser: "firefox", ...row })));
    const { pet, plan } = simulateRun({
      browser: "firefox",
      config: { platforms },
      population: visitors,
      real: (platform) => reals[platform],
      mask,
    });
    const { plain } = scoreMasks(reportOf([JSON.parse(JSON.stringify(pet))]), visitors).pets[0].score
      .trackers;
    return { ...pet, plain, steps: plan.cells.flatMap((cell) => cell.sweep ?? []) };
  };
  const device = (width, height, panel = 0) => ({
    "screen.width": width,
    "screen.height": height,
    "screen.availWidth": width,
    "screen.availHeight": height - panel,
  });
  const devices = [768, 900, 1080].flatMap((height) =>
    [0, 30, 40, 70].flatMap((panel) => Array(10).fill(device(1600, height, panel))),
  );

  test.each(["screen.height", "screen.availHeight"])("a mask that reads %s is learned from it", (source) => {
    const shown = (real) => Math.floor(real[source] / 50) * 50;
    const { attributes, plain } = inFirefox(devices, [device(1920, 1080), device(1440, 920)], (real) => ({
      "screen.height": shown(real),
      "screen.availHeight": shown(real),
    }));
    for (const id of ["screen.height", "screen.availHeight"]) {
      expect(attributes[id].transform.of ?? [id]).toEqual([source]);
      expect(attributes[id].coverage).toBeGreaterThanOrEqual(0.9);
    }
    const exact = directMetrics(devices.map(shown)).entropy;
    expect([plain.low.entropy <= exact + 1e-9, exact <= plain.high.entropy + 1e-9]).toEqual([true, true]);
  });

  test("cores are swept only if a platform was seen to get more", () => {
    const rows = cores.map((hardwareConcurrency) => ({ hardwareConcurrency }));
    const tiers = (real) => ({ hardwareConcurrency: real.hardwareConcurrency < 8 ? 4 : 8 });
    const withReals = (...reals) =>
      inFirefox(
        rows,
        reals.map((hardwareConcurrency) => ({ hardwareConcurrency })),
        tiers,
      );
    expect(withReals(2, 24).attributes.hardwareConcurrency.coverage).toBeGreaterThan(0.9);
    expect(withReals(2, 2).steps).toEqual([]);
  });

  test("a constant that is the machine's own number of cores is still learned", () => {
    const rows = cores.map((hardwareConcurrency) => ({ hardwareConcurrency }));
    const reals = [{ hardwareConcurrency: 4 }, { hardwareConcurrency: 24 }];
    const { attributes } = inFirefox(rows, reals, () => ({ hardwareConcurrency: 4 }));
    expect(attributes.hardwareConcurrency).toMatchObject({ extent: "full", transform: { constant: 4 } });
  });

  test("a graphics card is swept if it gets other names, and not if WebGL is gone", () => {
    const card = (name) => ({ "webgl.renderer": `card ${name}`, "webgl.vendor": `maker ${name}` });
    const rows = [..."abcdefgh"].flatMap((name) => Array(10).fill(card(name)));
    const showing = (value) =>
      inFirefox(rows, [card("a"), card("b")], () => ({ "webgl.renderer": value, "webgl.vendor": value }));
    const [renamed, gone] = [showing("one name"), showing(ABSENT)];
    expect(renamed.attributes["webgl.renderer"]).toMatchObject({ extent: "full", coverage: 1 });
    expect(gone.steps).toEqual([]);
    expect([renamed.plain.high.entropy, gone.plain.high.entropy]).toEqual([0, 0]);
  });
});
