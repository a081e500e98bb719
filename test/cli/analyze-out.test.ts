import { existsSync, globSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { setAside } from "../../layers/stores/set-aside.ts";
import { arm, jsonLines } from "../support/observations.ts";
import { ROOT, runCli, scratch } from "../support/run-cli.ts";

function finishedRun() {
  const out = scratch();
  const fixtures = join(ROOT, "test/fixtures/version-1");
  for (const name of readdirSync(fixtures).filter((file) => file.endsWith(".gz")))
    writeFileSync(join(out, name.slice(0, -3)), gunzipSync(readFileSync(join(fixtures, name))));
  const read = (name: string) => readFileSync(join(out, name), "utf8");
  return { out, read, report: read("report.json"), run: JSON.parse(read("plan.json")).run };
}

test("a live run's folder is left alone", async () => {
  const { out, read, report } = finishedRun();
  writeFileSync(join(out, ".lock"), `${process.pid}`);
  const { code, stderr } = await runCli(["analyze", out, "--out", out]);
  expect([code, stderr]).toEqual([2, expect.stringContaining(`process ${process.pid} is running`)]);
  expect([read("report.json") === report, read(".lock")]).toEqual([true, `${process.pid}`]);
});

test("a run that is analyzed in place keeps its observations, its old report and its name", async () => {
  const { out, read, report, run } = finishedRun();
  expect((await runCli(["analyze", out, "--out", out])).code).toBe(0);
  const kept = globSync(`runs/${run}/replaced-*/report.json`, { cwd: out });
  expect(kept.map((path) => read(path) === report)).toEqual([true]);
  expect(["observations.jsonl", ".lock"].map((name) => existsSync(join(out, name)))).toEqual([true, false]);
  expect(await setAside(out)).toBe(join(out, "runs", run));
});

test("another run in the folder is set aside whole", async () => {
  const { out, read, report, run } = finishedRun();
  const other = join(scratch(), "other.jsonl");
  writeFileSync(other, jsonLines([null, "mine"].flatMap((pet) => arm(pet, "p", { "screen.width": 1 }))));
  expect((await runCli(["analyze", other, "--out", out])).stderr).toContain(join(out, "runs", run));
  expect(read(`runs/${run}/report.json`) === report).toBe(true);
  expect(existsSync(join(out, "plan.json"))).toBe(false);
});
