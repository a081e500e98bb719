import { spawn } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

export const ROOT = join(import.meta.dirname, "../..");

const folders: string[] = [];
afterAll(() => {
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true });
});

/** A folder that is removed after the test file. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "mm-test-"));
  folders.push(folder);
  return folder;
}

/** Starts the command. `finished` resolves when it has ended. */
export function startCli(args: string[], { cwd = ROOT, env = {}, main = join(ROOT, "cli/main.ts") } = {}) {
  const child = spawn(process.execPath, [main, ...args], {
    cwd,
    env: { ...process.env, ...env },
  });
  const output = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (chunk) => {
    output.stdout += chunk;
  });
  child.stderr.setEncoding("utf8").on("data", (chunk) => {
    output.stderr += chunk;
  });
  const finished = new Promise<{ code: number | null; stdout: string; stderr: string }>((resolve) => {
    child.on("close", (code) => resolve({ code, ...output }));
  });
  return { child, output, finished };
}

export function runCli(args: string[], options = {}) {
  return startCli(args, options).finished;
}

/** Writes a config, and returns the arguments that run it into a folder beside it. A test must ask for costs and the survey. */
export function prepareRun(config: object) {
  const folder = scratch();
  const out = join(folder, "out");
  writeFileSync(join(folder, "config.json"), JSON.stringify({ costs: false, survey: false, ...config }));
  return { out, args: ["run", "--config", join(folder, "config.json"), "--out", out] };
}

/** Runs a config through real browsers, and reads what the run wrote. */
export async function evaluate(config: object, options = {}) {
  const { out, args } = prepareRun(config);
  const result = await runCli(args, options);
  try {
    return { ...result, ...readRun(out) };
  } catch (cause) {
    throw new Error(`The run wrote no report:\n${result.stderr}`, { cause });
  }
}

export function readRun(out: string) {
  const report = JSON.parse(readFileSync(join(out, "report.json"), "utf8"));
  return {
    out,
    report,
    plan: JSON.parse(readFileSync(join(out, "plan.json"), "utf8")),
    pet: (id: string) => report.pets.find((pet) => pet.id === id),
    observations: readJsonLines(join(out, "observations.jsonl")),
    outcomes: readJsonLines(join(out, "outcomes.jsonl")),
  };
}

export function readJsonLines(path: string) {
  const lines = readFileSync(path, "utf8").split("\n").slice(0, -1);
  return lines.map((line) => JSON.parse(line));
}
