import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { watchWrites } from "../../cli/run/write-watch.ts";
import { findFullDisk, WriteError } from "../../layers/full-disk.ts";
import { appendWhole } from "../../layers/stores/whole-writes.ts";
import { arm, jsonLines } from "../support/observations.ts";
import { ROOT, scratch, startCli } from "../support/run-cli.ts";

const onLinux = test.runIf(process.platform === "linux");

function withObservations() {
  const cwd = scratch();
  const lines = [null, "mine"].flatMap((pet) => arm(pet, "p", { "screen.width": 1 }));
  writeFileSync(join(cwd, "a.jsonl"), jsonLines(lines));
  return cwd;
}

function shell(script: string, cwd: string) {
  const env = { ...process.env, NODE: process.execPath, ROOT };
  const define = 'mm() { "$NODE" "$ROOT/cli/main.ts" "$@"; }';
  return spawnSync("sh", ["-c", `${define}; ${script}`], { cwd, env, encoding: "utf8" });
}

onLinux.each([
  ["mm list >/dev/full", "stdout: cannot write it: the disk is full"],
  ["mm --help 1<a.jsonl", "stdout: cannot write it: it is closed"],
  [
    "ulimit -f 1; mm analyze a.jsonl --json >cut",
    "stdout: cannot write it: the file has reached the largest size allowed",
  ],
  ["mm analyze a.jsonl --csv /dev/full", "/dev/full: cannot write it: the disk is full"],
])("%s gives one message", (script, message) => {
  expect(shell(script, withObservations())).toMatchObject({ status: 1, stderr: `maskmeter: ${message}\n` });
});

test("a command whose readers have gone still writes its files, and gives up its lock", async () => {
  const cwd = withObservations();
  const { child, finished } = startCli(["analyze", "a.jsonl", "--out", "out"], { cwd });
  child.stdout.destroy();
  child.stderr.destroy();
  expect((await finished).code).toBe(0);
  expect(["report.json", ".lock"].map((name) => existsSync(join(cwd, "out", name)))).toEqual([true, false]);
});

onLinux("a line that does not fit leaves no part behind", () => {
  const cwd = scratch();
  writeFileSync(
    join(cwd, "append.mjs"),
    `import { appendWhole } from ${JSON.stringify(join(ROOT, "layers/stores/whole-writes.ts"))};
    for (const line of ["a", "b".repeat(5000), "c"]) try { appendWhole("lines", line); } catch {}`,
  );
  shell('ulimit -f 1; "$NODE" append.mjs', cwd);
  expect(readFileSync(join(cwd, "lines"), "utf8")).toBe("ac");
});

onLinux("a run stops at the first observation that it cannot store", () => {
  const watch = watchWrites([]);
  try {
    appendWhole("/dev/full", "line");
  } catch (error) {
    watch.onError(error);
  }
  expect(watch.signal.reason.message).toBe("/dev/full: cannot write it: the disk is full");
});

test("a failed visit is tried again only if there is room", () => {
  const retry = { type: "retry", cell: {}, cause: "the browser crashed" };
  expect(findFullDisk(scratch())).toBeUndefined();
  expect(() => watchWrites([scratch()]).onEvent(retry)).not.toThrow();
  const watch = watchWrites(["profiles"], (folder) => new WriteError(folder, new Error("full")));
  watch.onEvent({ type: "end", cell: {}, outcome: { status: "ok" } });
  expect(() => watch.onEvent(retry)).toThrow("profiles: cannot write it");
});
