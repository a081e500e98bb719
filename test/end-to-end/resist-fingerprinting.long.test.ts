// The default PET that masks most, on the default platforms.
import { beforeAll, expect, test } from "vitest";
import { evaluate } from "../support/run-cli.ts";
import { verdictsOf } from "../support/verdicts.ts";

let run: Awaited<ReturnType<typeof evaluate>>;

beforeAll(async () => {
  run = await evaluate({
    costs: true,
    reloads: 2,
    timeoutSeconds: 90,
    sweepLaunches: 1,
    lateSeconds: 0,
    draws: 3,
    pets: ["firefox-rfp"],
  });
});

test("resistFingerprinting varies the canvas and standardizes the time zone, but does not hide the platform", () => {
  expect(verdictsOf(run.pet("firefox-rfp"))).toMatchObject({
    canvas: "masked varies load",
    "timezone.offset": "masked standardized full",
    platform: "inconclusive emulation-discarded",
  });
});

test("its noise is not credited where stock Firefox has some too", () => {
  expect(verdictsOf(run.pet("firefox-rfp"))["canvas.encoded"]).toBe("inconclusive baseline-varies");
});

test("a sweep learns its rule for the width", () => {
  expect(run.pet("firefox-rfp").attributes["screen.width"].transform).toMatchObject({
    buckets: 200,
    max: 1400,
  });
});

test("the screen's height that it shows follows the work area", () => {
  expect(run.pet("firefox-rfp").attributes["screen.height"].transform.of).toEqual(["screen.availHeight"]);
});

test("it leaves DNT and GPC alone, and shows one value for all cores and graphics cards", () => {
  expect(verdictsOf(run.pet("firefox-rfp"))).toMatchObject({
    doNotTrack: "unmasked unchanged",
    globalPrivacyControl: "unmasked unchanged",
    hardwareConcurrency: "masked standardized full",
    "webgl.renderer": "masked standardized full",
  });
});

test("the bounds of its score are at most 2.5 bits apart", () => {
  const { low, high } = run.pet("firefox-rfp").score.trackers.plain;
  expect(high.entropy - low.entropy).toBeLessThanOrEqual(2.5);
});

test("it has no leak and no contradiction", () => {
  const { status, findings } = run.pet("firefox-rfp");
  expect([status, findings.filter(({ kind }) => kind === "leak" || kind === "inconsistent")]).toEqual([
    "ok",
    [],
  ]);
});

test("its false time zone breaks no date, and its canvas breaks an upload", () => {
  const { tasks } = run.pet("firefox-rfp").costs;
  const dates = Object.keys(tasks).filter((id) => /^date-|^daylight/.test(id));
  expect(new Set(dates.map((id) => tasks[id].outcome))).toEqual(new Set(["works"]));
  expect(tasks["image-upload"].outcome).toBe("broken");
});
