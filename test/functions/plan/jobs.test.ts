import * as fc from "fast-check";
import { expect, test } from "vitest";
import { cellKey } from "../../../analysis/report/select.ts";
import { resolveSuite } from "../../../analysis/suite.ts";
import { LAMBDA_SECONDS, planJobs, planRoundJobs } from "../../../functions/plan/jobs.ts";
import { OUT_OF_TIME } from "../../../functions/plan/time-limit.ts";
import { largeConfig } from "../../support/large-suite.ts";

const planOf = (config) => planJobs(resolveSuite(config));

test.each([
  ["headless", { browser: "chromium", flags: ["--disable-3d-apis"] }, {}],
  ["headless", { browser: "chromium", script: "pet.js" }, { idleMinutes: 1 }],
  ["desktop", { browser: "chromium", script: "pet.js" }, { idleMinutes: 45 }],
  ["desktop", { browser: "chromium", script: "pet.js", settleSeconds: 300 }, {}],
  ["desktop", { browser: "chromium", script: "pet.js", runner: "desktop" }, {}],
  ["desktop", { browser: "chromium", extension: "pet.zip" }, {}],
  ["desktop", { browser: "chromium", executable: "brave" }, {}],
  ["desktop", { browser: "firefox", script: "pet.js" }, {}],
])("picks the %s runner for %j with %j, and gives it its own baseline", (runner, pet, settings) => {
  const { plan } = planOf({ pets: [{ id: "pet", ...pet }], ...settings });
  expect(new Set(plan.cells.map((cell) => `${cell.pet} ${cell.runner}`))).toEqual(
    new Set([`null ${runner}`, `pet ${runner}`]),
  );
});

test("the default suite starts each runner once", () => {
  expect(
    planOf({})
      .jobs.map(({ runner }) => runner)
      .sort(),
  ).toEqual(["desktop", "headless"]);
});

test("every cell is in one job, beside a baseline of its platform, and no Lambda job is too long", () => {
  const sizes = fc.record({
    pets: fc.integer({ min: 1, max: 70 }),
    platforms: fc.integer({ min: 1, max: 4 }),
    reloads: fc.integer({ min: 1, max: 30 }),
  });
  const property = fc.property(sizes, ({ pets, platforms, reloads }) => {
    const { plan, jobs } = planOf(largeConfig(pets, platforms, undefined, { reloads }));
    const byId = new Map(plan.cells.map((cell) => [cell.id, cell]));
    expect(jobs.flatMap((job) => job.cells).sort()).toEqual([...byId.keys()].sort());
    expect(new Set(plan.cells.map(cellKey)).size).toBe(plan.cells.length);
    for (const job of jobs) {
      const cells = job.cells.map((id) => byId.get(id));
      const places = (some) => new Set(some.map((cell) => `${cell.browser} ${cell.platform} ${cell.runner}`));
      expect(places(cells.filter((cell) => cell.pet === null))).toEqual(places(cells));
      expect(cells.every((cell) => cell.runner === job.runner)).toBe(true);
      if (job.runner === "headless") expect(job.seconds).toBeLessThan(LAMBDA_SECONDS * 0.7);
    }
  });
  fc.assert(property, { seed: 4, numRuns: 40 });
});

const slowPets = ["a", "b", "c"].map((id) => ({ id, browser: "chromium", settleSeconds: 130 }));

test.each([
  [largeConfig(100, 20, ["firefox"], { reloads: 8 }), /page loads, and a run in AWS can have 25000/],
  [largeConfig(2, 700, ["chromium"], { reloads: 1, pets: slowPets }), /jobs, and a run in AWS can have 500/],
  [largeConfig(130, 20, ["firefox"], { reloads: 1 }), /cells, and a run in AWS can have 2500/],
  [largeConfig(301, 1), /301 PETs, and a run in AWS can have 300/],
  [{ idleMinutes: 1400 }, /could take 24 hours/],
  [
    { pets: [{ id: "slow", browser: "chromium", runner: "headless" }], idleMinutes: 45 },
    /slow has "runner: headless"/,
  ],
])("refuses a run that could not finish: %#", (config, message) => {
  expect(() => planOf(config)).toThrow(message);
});

/** 60 PETs that each get a follow-up with a restart, and so with the pause, on each of three platforms. */
function followUpsAfter(hours: number, more = {}) {
  const suite = resolveSuite(largeConfig(60, 3, ["firefox"], { idleMinutes: 1000, ...more }));
  const run = planJobs(suite);
  const { cells, createdAt } = run.plan;
  const again = cells.map((cell) => ({ ...cell, id: `${cell.id}+`, install: 1, round: 1, reloads: [3, 1] }));
  const next = { ...run.plan, cells: [...cells, ...again] };
  return planRoundJobs(run, next, suite.aws, Date.parse(createdAt) + hours * 3_600_000);
}

// Each platform's job takes a little over 17 hours.
test.each([
  [2, 1, 2],
  [20, 1, 1],
  [30, 1, 0],
  [20, 2, 2],
  [20, 3, 3],
])("%i hours into a run with %i task(s), %i of three long follow-up jobs fit", (hours, tasks, fitting) => {
  const { plan, jobs, isCut } = followUpsAfter(hours, { aws: { tasks } });
  expect(jobs).toHaveLength(fitting);
  expect([isCut, plan.notes.includes(OUT_OF_TIME)]).toEqual([fitting < 3, fitting < 3]);
  expect(plan.cells.filter(({ round }) => round).map(({ id }) => id)).toEqual(
    jobs.flatMap((job) => job.cells),
  );
});

test("follow-ups that would pass the most page loads are left out, and the note blames that", () => {
  const { plan, jobs } = followUpsAfter(0, { idleMinutes: 0, reloads: 66, aws: { tasks: 3 } });
  expect(jobs).toHaveLength(1);
  expect(plan.notes).toEqual([expect.stringContaining("would have passed the page loads")]);
});
