import { afterAll, beforeAll, expect, test } from "vitest";
import { runIdOf } from "../../../analysis/history.ts";
import { resolveSuite } from "../../../analysis/suite.ts";
import { planFollowUps } from "../../../functions/plan/follow-up.ts";
import { planJobs } from "../../../functions/plan/jobs.ts";
import { loadsOf } from "../../../functions/plan/loads.ts";
import { finishRun } from "../../../functions/report/publish/finish-run.ts";
import { publishReport } from "../../../functions/report/publish/upload.ts";
import { reportFiles } from "../../../functions/report/render/files.ts";
import { planNextRound } from "../../../functions/review/next-round.ts";
import { jsonContent } from "../../../layers/aws/bucket.ts";
import { ContributionTable } from "../../../layers/aws/contribution-table.ts";
import { dataKeys } from "../../../layers/aws/layout.ts";
import { RunTable } from "../../../layers/aws/run-table.ts";
import { type Storage, startStorage } from "../../rehearsal/aws/storage.ts";
import { experimentOf, petOf, reportOf } from "../../support/reports.ts";

const suite = resolveSuite({
  platforms: [{ id: "east" }, { id: "west" }],
  pets: [{ id: "pet", browser: "firefox" }],
  reloads: 2,
  deepChecks: false,
});

let storage: Storage;
let deployments = 0;
beforeAll(async () => {
  storage = await startStorage();
});
afterAll(() => storage.close());

async function deploy() {
  const name = `stack${++deployments}`;
  const notices = [];
  const deployment = {
    deployed: { suite, files: [] },
    data: await storage.bucket(`${name}-data`),
    reports: await storage.bucket(`${name}-reports`),
    table: new RunTable(await storage.table(name)),
    notify: async (notice) => void notices.push(notice),
  };
  return {
    ...deployment,
    notices,
    published: async (key: string) => JSON.parse(await deployment.reports.read(key)),
  };
}

/** Stores synthetic observations of one night, and returns the report step's input. */
async function visit(
  { data, table },
  day: number,
  { masks = true, jobFails = false, followsUp = true, processorOf = (_cell) => "Xeon" } = {},
) {
  const run = `night-${day}`;
  let { plan, jobs } = planJobs(suite, { run });
  const [observations, outcomes] = [[], []];
  while (!jobFails && outcomes.length < plan.cells.length) {
    const cell = plan.cells[outcomes.length];
    const { pet, browser, platform, install, runner } = cell;
    const values = { "timezone.offset": pet && masks ? 0 : { east: -60, west: 60 }[platform] };
    const loads = cell.reloads.flatMap((_, session) => loadsOf(cell, session, suite));
    const lines = loads.map(({ session, site, load }) => ({
      run,
      pet,
      browser,
      platform,
      install,
      runner,
      attempt: 0,
      context: "page",
      values,
      session,
      site,
      load,
    }));
    await table.putObservations(run, cell.id, lines);
    observations.push(...lines);
    outcomes.push({ run, cell: cell.id, attempt: 0, status: "ok", processor: processorOf(cell) });
    await table.putOutcome(outcomes.at(-1));
    if (followsUp && outcomes.length === plan.cells.length)
      plan = planFollowUps({ plan, observations, outcomes });
  }
  await data.write(
    dataKeys.plan(run),
    jsonContent({ plan: { ...plan, createdAt: `2026-01-0${day}T03:00:00Z` }, jobs, files: [] }),
  );
  return {
    run,
    headless: [],
    desktop: jobs.map(({ id }) => ({ job: id, ...(jobFails && { error: "States.Timeout" }) })),
  };
}

test("a night without evidence hides no regression, and a repeated step sends one notice", async () => {
  const stack = await deploy();
  await finishRun(await visit(stack, 1), stack);
  expect(await finishRun(await visit(stack, 2, { jobFails: true }), stack)).toMatchObject({
    measured: 0,
    failedJobs: 1,
  });
  const third = await visit(stack, 3, { masks: false });
  await finishRun(third, stack);
  await finishRun(third, stack);
  await finishRun(await visit(stack, 4, { masks: false }), stack);
  expect(stack.notices.map(({ subject }) => subject)).toEqual([
    "maskmeter: 1 PET not ok, 1 failed job in run night-2",
    "maskmeter: 1 regression in run night-3",
  ]);
  expect(stack.notices[1].message).toMatch(/^pet: timezone\.offset.*since run night-1/);
  expect((await stack.published("index.json")).runs.map(({ run }) => run)).toEqual([
    "night-4",
    "night-3",
    "night-2",
    "night-1",
  ]);
});

test.each([false, true])(
  "the review goes on only if no follow-up was left out before (isCut: %s)",
  async (isCut) => {
    const stack = await deploy();
    const state = await visit(stack, 1, { followsUp: false });
    await stack.data.update(dataKeys.plan(state.run), (text) => {
      const stored = JSON.parse(text);
      return jsonContent({ ...stored, plan: { ...stored.plan, createdAt: new Date().toISOString() }, isCut });
    });
    expect((await planNextRound(state, stack)).desktop).toHaveLength(isCut ? 0 : 1);
  },
);

test("the published report is laid out like a local one", async () => {
  const stack = await deploy();
  const pets = ["one", "two"].map((id) => petOf(id, { notes: ['\n  "pets": [\n    0 ◇'] }));
  const report = reportOf(pets, { experiment: experimentOf(1) });
  await publishReport(stack.reports, runIdOf(report), report);
  const local = reportFiles(report).find(({ name }) => name === "report.json").body;
  expect(await stack.reports.read("latest.json")).toBe(local);
});

test("an older run that ends later does not become the latest", async () => {
  const stack = await deploy();
  await finishRun(await visit(stack, 2), stack);
  await finishRun(await visit(stack, 1, { masks: false }), stack);
  expect((await stack.published("latest.json")).experiment.runs).toEqual(["night-2"]);
  expect(await stack.reports.read("index.html")).toContain("reports/night-2/index.html");
  expect(stack.notices).toEqual([]);
});

test("a step that dies while writing the page leaves the pointers as they were, and its retry moves them", async () => {
  const stack = await deploy();
  await finishRun(await visit(stack, 1), stack);
  const second = await visit(stack, 2);
  const failing = Object.assign(await storage.bucket(stack.reports.name), {
    write: () => Promise.reject(new Error("S3 is down")),
  });
  const pointers = async () => [
    (await stack.published("latest.json")).experiment.runs[0],
    (await stack.published("index.json")).runs[0].run,
  ];
  await expect(finishRun(second, { ...stack, reports: failing })).rejects.toThrow("S3 is down");
  expect(await pointers()).toEqual(["night-1", "night-1"]);
  await finishRun(second, stack);
  expect(await pointers()).toEqual(["night-2", "night-2"]);
});

test("a cell that ran on another processor than its baseline is no evidence", async () => {
  const stack = await deploy();
  const processorOf = (cell) => (cell.pet && cell.platform === "west" ? "EPYC" : "Xeon");
  await finishRun(await visit(stack, 1, { processorOf }), stack);
  const [pet] = (await stack.published("latest.json")).pets;
  expect(pet).toMatchObject({
    status: "partial",
    missing: [{ platform: "west", cause: expect.stringContaining("another kind of processor") }],
  });
  expect(JSON.stringify(pet.attributes)).not.toContain("west");
});

test("with too few contributions, the scores rest on the usual population and the report says so", async () => {
  const stack = await deploy();
  await finishRun(await visit(stack, 1), {
    ...stack,
    contributions: new ContributionTable(await storage.table("contributions")),
  });
  const { population, experiment } = await stack.published("latest.json");
  expect(population.synthetic).toBe(true);
  expect(experiment.notes).toContainEqual(expect.stringContaining("fewer than 100 are usable"));
});
