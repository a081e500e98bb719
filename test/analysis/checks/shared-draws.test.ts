import { expect, test } from "vitest";
import { diffReports } from "../../../analysis/diff/reports.ts";
import { checkGates } from "../../../analysis/gate.ts";
import { namesOf } from "../../support/findings.ts";
import { reportOf } from "../../support/reports.ts";
import { simulateRun } from "../../support/simulate.ts";

const HUGE = 2 ** 30;
const FRAME = "third-party-frame";

function measure(shown, more = {}) {
  return simulateRun({
    real: (platform) => ({ hardwareConcurrency: 1 + platform }),
    mask: (_, place) => ({ hardwareConcurrency: 100 + shown(place) }),
    places: ["worker", FRAME],
    ...more,
  }).pet;
}

const byTopSite = ({ draw }) => draw("site", HUGE);
const bySession = ({ draw }) => draw("session", HUGE);
const byFrame = (place) => (place.context === FRAME ? bySession(place) : byTopSite(place));

test.each([
  ["one draw for a session", bySession, ["cross-site-tag hardwareConcurrency page"]],
  ["a draw for each frame's own site", byFrame, [`cross-site-tag hardwareConcurrency ${FRAME}`]],
  [
    "a constant in the page, and a draw in frames",
    (place) => (place.context === FRAME ? bySession(place) : 0),
    [`cross-site-tag hardwareConcurrency ${FRAME}`],
  ],
  [
    "a draw for each top site, and one for all in workers",
    (place) => (place.context === "worker" ? bySession(place) : byTopSite(place)),
    ["cross-site-tag hardwareConcurrency worker"],
  ],
  ["one constant in the page, and another in frames", ({ context }) => Number(context === FRAME), []],
  ["a draw for each top site", byTopSite, []],
  ["a draw for each load", ({ draw }) => draw("load", HUGE), []],
  ["one value for everybody in frames", (place) => (place.context === FRAME ? 0 : byTopSite(place)), []],
  ["a value for each site, with no secret", ({ site, context }) => (context === FRAME ? 2 : site), []],
  ["one draw for an install", ({ draw }) => draw("install", HUGE), ["install-tag hardwareConcurrency"]],
  [
    "a draw that private windows share",
    ({ draw }) => draw("site", HUGE, true),
    ["private-window-link hardwareConcurrency private-window"],
  ],
])("%s", (_, shown, names) => {
  const { findings, unsettled } = measure(shown);
  expect([namesOf(findings), unsettled]).toEqual([names, []]);
});

test("where the sites embed each other, a frame is held against its own site's page", () => {
  const byHost = ({ context, site, draw }) => draw("session", HUGE) + (context === FRAME ? 1 - site : site);
  expect(namesOf(measure(byHost).findings)).toEqual([`cross-site-tag hardwareConcurrency ${FRAME}`]);
});

test("with too few rounds, a shared draw stays open and fails the gate", () => {
  const pet = measure(({ draw }) => draw("session", 2, true), { seed: 3, config: { rounds: 2 } });
  expect(pet.unsettled.map(({ cause }) => cause)).toContain("private-window-link");
  expect(checkGates(reportOf([pet]), ["leaks"]).passed).toBe(false);
});

test("a cross-site tag fails the gate, and is a regression only against a report that looked for it", () => {
  const [sound, flawed] = [measure(byTopSite), measure(byFrame)];
  expect(checkGates(reportOf([sound]), ["leaks"]).failures).toEqual([]);
  expect(checkGates(reportOf([flawed]), ["leaks"]).failures).toEqual([
    expect.stringContaining("[cross-site-tag]"),
  ]);
  const regressionsSince = (pet) => diffReports(reportOf([pet]), reportOf([flawed])).regressions;
  expect(regressionsSince(sound)).toHaveLength(1);
  expect(regressionsSince({ ...sound, checks: undefined })).toEqual([]);
});
