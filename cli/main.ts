#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { InputError, MaskmeterError } from "../analysis/errors.ts";
import { lackOfRoom } from "../layers/full-disk.ts";
import { VERSION } from "../layers/version.ts";
import { registerAnalyze } from "./commands/analyze.ts";
import { registerCheck } from "./commands/check.ts";
import { registerCloud } from "./commands/cloud.ts";
import { registerContributions } from "./commands/contributions.ts";
import { registerDiff } from "./commands/diff.ts";
import { registerDoctor } from "./commands/doctor.ts";
import { registerList } from "./commands/list.ts";
import { registerRecheck } from "./commands/recheck.ts";
import { registerRun } from "./commands/run.ts";
import { registerScore } from "./commands/score.ts";
import { registerServe } from "./commands/serve.ts";
import { registerTradeoff } from "./commands/tradeoff.ts";
import { guardStreams } from "./output/streams.ts";
import { tell } from "./terminal.ts";

const program = new Command("maskmeter")
  .description("Measures what privacy-enhancing technologies (PETs) really hide from browser fingerprinting.")
  .version(VERSION)
  .exitOverride();

// Commands load their steps only when they run, so that each starts quickly.
registerRun(program);
registerRecheck(program);
registerCheck(program);
registerAnalyze(program);
registerScore(program);
registerTradeoff(program);
registerServe(program);
registerList(program);
registerDoctor(program);
registerDiff(program);
registerContributions(program);
registerCloud(program);

// npm runs a checkout's scripts from its root, but the user's paths are relative to where they typed the command.
if (import.meta.filename.endsWith(".ts") && process.env.npm_lifecycle_script?.includes("cli/main.ts")) {
  process.chdir(process.env.INIT_CWD ?? ".");
}

guardStreams();

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = explain(error);
}

function explain(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const lack = lackOfRoom(error);
  if (error instanceof MaskmeterError) tell(`maskmeter: ${error.message}`);
  else if (lack)
    tell(`maskmeter: ${(error as NodeJS.ErrnoException).path ?? "a file"}: cannot write it: ${lack}`);
  else tell(`maskmeter: unexpected error\n${error instanceof Error ? error.stack : String(error)}`);
  return error instanceof InputError ? 2 : 1;
}
