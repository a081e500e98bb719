import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeFile } from "../support/extension.ts";
import { evaluate, readRun, runCli } from "../support/run-cli.ts";

const SHOWS_ITS_SITE =
  'Object.defineProperty(Navigator.prototype, "vendor", { get: () => location.hostname });';

function sitesSeen({ observations }: ReturnType<typeof readRun>) {
  return [
    ...new Set(observations.filter(({ pet }) => pet !== null).map(({ values }) => values.vendor)),
  ].sort();
}

test("a plan that names no sites resumes under localhost, where it began", async () => {
  const run = await evaluate({
    pets: [
      { id: "mine", browser: "chromium", runner: "headless", script: writeFile("pet.js", SHOWS_ITS_SITE) },
    ],
    platforms: ["los-angeles"],
    reloads: 1,
    rounds: 0,
    libraries: false,
    deepChecks: false,
  });
  expect(sitesSeen(run)).toEqual(["a.example", "b.example"]);
  expect(run.report.experiment.siteDomain).toBe("example");

  writeFileSync(join(run.out, "plan.json"), JSON.stringify({ ...run.plan, siteDomain: undefined }));
  for (const name of ["observations.jsonl", "outcomes.jsonl"]) writeFileSync(join(run.out, name), "");
  await runCli(["run", "--resume", "--out", run.out]);
  const resumed = readRun(run.out);
  expect(sitesSeen(resumed)).toEqual(["a.localhost", "b.localhost"]);
  expect(resumed.report.experiment.siteDomain).toBeUndefined();
});
