import { describe, expect, test } from "vitest";
import { checkGates } from "../../../analysis/gate.ts";
import { scoreMasks } from "../../../analysis/index.ts";
import { mostLaunches } from "../../../analysis/review/review.ts";
import { TIMED_OUT } from "../../../analysis/schemas/value.ts";
import { populationOf } from "../../support/populations.ts";
import { reportOf } from "../../support/reports.ts";
import { simulateRun } from "../../support/simulate.ts";
import { LEAKING, ratesOf, SOUND_OR_TAGGED } from "./kinds.ts";

const real = (platform) => ({ hardwareConcurrency: 1 + platform, platform: `system ${platform}` });
const run = (shown, config = {}) =>
  simulateRun({
    real,
    config,
    mask: (own, place) => ({ hardwareConcurrency: shown(own.hardwareConcurrency, place) }),
  });

test.each([...SOUND_OR_TAGGED, ...LEAKING.filter(({ isAwkward }) => !isAwkward)])(
  "$name is judged rightly, within the bound",
  (kind) => {
    const rates = ratesOf(kind, 4);
    expect([rates.false, rates.mistaken, rates.launches <= mostLaunches({ draws: 8 })]).toEqual([0, 0, true]);
  },
);

test("a PET that changes nothing causes no follow-up", () => {
  expect(run((cores) => cores).launches).toBe(0);
});

test("what is open at the bound is inconclusive", () => {
  const { pet } = run(() => 16, { rounds: 0 });
  expect(pet.attributes.hardwareConcurrency).toMatchObject({ verdict: "inconclusive", reason: "unsettled" });
  expect(pet.unsettled).toEqual([
    { question: "second-look" },
    { question: "standard", attribute: "hardwareConcurrency", cause: "install-tag" },
  ]);
});

test.each([
  [{}, 8, 6],
  [{ draws: 20 }, 20, 18],
  [{ draws: 40 }, 40, 38],
])("with %j, a constant rests on %i draws, and costs %i more launches", (config, draws, launches) => {
  expect(run(() => 16, config)).toMatchObject({
    pet: { attributes: { hardwareConcurrency: { draws } } },
    launches,
  });
});

test("a draw of four to one at each start is no tag, and a constant only with its number of draws", () => {
  const mask = (_, { draw }) => ({ hardwareConcurrency: draw("session", 5) === 0 ? 64 : 32 });
  const verdicts = Array.from(
    { length: 100 },
    (_, seed) => simulateRun({ real, mask, seed }).pet.attributes.hardwareConcurrency,
  );
  expect(verdicts.filter(({ reason }) => reason === "install-tag")).toEqual([]);
  const constants = verdicts.filter(({ reason }) => reason === "standardized");
  expect(constants.length).toBeGreaterThan(0);
  expect(constants.filter(({ draws }) => !(draws >= 8))).toEqual([]);
});

test("a leak that the bound leaves open is listed, fails the gate unless it is accepted, and raises the high bound", () => {
  const judge = (accept) => {
    const pets = [{ id: "pet", browser: "chromium", flags: ["--simulated"], accept }];
    const mask = (own, { context, draw }) =>
      context === "worker" ? own : { hardwareConcurrency: 1 + draw("site", 3) };
    const { pet } = simulateRun({ real, mask, seed: 3, config: { pets, rounds: 1 } });
    return { pet, gate: checkGates(reportOf([pet]), ["leaks"]) };
  };
  const { pet, gate } = judge([]);
  expect(pet.findings).toEqual([]);
  expect(pet.unsettled).toContainEqual(
    expect.objectContaining({ question: "leak", attribute: "hardwareConcurrency", context: "worker" }),
  );
  expect(gate.failures).toContainEqual(
    expect.stringMatching(/\[unsettled:leak\].*hardwareConcurrency in a dedicated worker/),
  );
  expect(judge(pet.unsettled.map(({ cause }) => cause)).gate.passed).toBe(true);

  const population = populationOf([1, 2, 3, 4].map((hardwareConcurrency) => ({ hardwareConcurrency })));
  const { plain, determined } = scoreMasks(reportOf([pet]), population).pets[0].score.trackers;
  expect([plain.high.entropy, determined.estimate.entropy, determined.high.entropy]).toEqual([0, 0, 2]);
});

describe("a place that does not answer", () => {
  const withWorker = (hangs) =>
    simulateRun({
      real,
      mask: (_, place) => ({
        hardwareConcurrency: place.context === "worker" && hangs(place) ? TIMED_OUT : 16,
      }),
    });

  test("is tried once more, and then listed", () => {
    const { plan, pet } = withWorker(() => true);
    expect(plan.cells.filter(({ question }) => question === "unread").map((cell) => cell.pet)).toEqual([
      null,
      "pet",
    ]);
    expect(pet.unsettled).toEqual([
      { question: "unread", attribute: "hardwareConcurrency", context: "worker", cause: "leak:workers" },
    ]);
  });

  test("is settled if it answers then", () => {
    expect(withWorker(({ install }) => install < 2).pet.unsettled).toEqual([]);
  });
});

test("a tag does not hide a leak of the same attribute", () => {
  const { pet } = run((cores, { context, draw }) =>
    context === "worker" ? cores : 100 + draw("install", 2 ** 30),
  );
  expect(pet.causes.map(({ id }) => id)).toEqual(["install-tag", "leak:workers"]);
});

test.each([
  ["first-visit", (cores, { load, session }) => (load + session === 0 ? cores : 16)],
  ["late", (cores, { late }) => (late ? cores : 16)],
])("a mask that is off at times is a %s leak, and no failure", (route, shown) => {
  const { pet } = run(shown);
  expect([pet.status, pet.attributes.hardwareConcurrency.reason]).toEqual(["ok", "standardized"]);
  expect(pet.findings).toMatchObject([{ kind: "leak", route }]);
});

test.each([2, 6])("a mask that sets in within %i loads, by a race, is never taken for noise", (loads) => {
  const mask = (_, { load, site, draw }) =>
    2 * load + site < draw("session", loads) ? {} : { hardwareConcurrency: 16 };
  for (const config of [{}, { platforms: [{ id: "p0" }], reloads: 3 }])
    for (let seed = 1; seed <= 30; seed++)
      expect(simulateRun({ real, mask, seed, config }).pet.attributes.hardwareConcurrency.reason).toBe(
        "standardized",
      );
});

test("an accepted cause stays in the report, and fails no gate", () => {
  const judge = (accept) => {
    const pets = [{ id: "pet", browser: "chromium", flags: ["--simulated"], accept }];
    const { pet } = run((cores, { context }) => (context === "worker" ? cores : 16), { pets });
    return [pet.causes.map(({ id }) => id), checkGates(reportOf([pet]), ["leaks"]).passed];
  };
  expect(judge([])).toEqual([["leak:workers"], false]);
  expect(judge(["leak:workers"])).toEqual([["leak:workers"], true]);
});

test("a part of a profile that is drawn at each start, and mostly the same, is never a tag", () => {
  const mask = (_, { draw }) => {
    const profile = draw("session", 24);
    return { platform: `profile ${profile}`, hardwareConcurrency: profile < 4 ? 64 : 32 };
  };
  for (let seed = 1; seed <= 60; seed++)
    expect(
      simulateRun({ real, mask, seed }).pet.findings.filter(({ kind }) => kind === "install-tag"),
    ).toEqual([]);
});

test("noise that has a default until the first restart is not weak, and noise with four variants is", () => {
  const kindsOf = (noise) => {
    const { pet } = simulateRun({
      real: (platform) => ({ canvas: `image ${platform}` }),
      mask: ({ canvas }, place) => ({ canvas: `${canvas} with ${noise(place)}` }),
    });
    return pet.findings.map(({ kind }) => kind);
  };
  expect(kindsOf(({ session, draw }) => (session === 0 ? "default" : draw("session", 1e6)))).toEqual([]);
  expect(kindsOf(({ draw }) => draw("load", 4))).toEqual(["weak-noise"]);
});

test("the real values of a site where the mask is off do not make its pool seem small", () => {
  const mask = (own, { site, draw }) =>
    site === 1 ? own : { hardwareConcurrency: 100 + draw("load", 2 ** 30) };
  const { attributes, causes } = simulateRun({ real, mask }).pet;
  expect([attributes.hardwareConcurrency.variants, causes.map(({ id }) => id)]).toEqual([
    undefined,
    ["leak:some-loads"],
  ]);
});
