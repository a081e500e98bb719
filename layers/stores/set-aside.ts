import { existsSync, mkdirSync, realpathSync, renameSync } from "node:fs";
import { join } from "node:path";
import { OBSERVATIONS_FILE, OUTCOMES_FILE, PLAN_FILE, readPlan, STOPPED_CHECK_FILE } from "./folder-files.ts";

const REPORT_FILES = ["report.json", "index.html"];
const RUN_FILES = [OBSERVATIONS_FILE, OUTCOMES_FILE, ...REPORT_FILES, PLAN_FILE, STOPPED_CHECK_FILE];

/** What a new report is made of. */
export interface Sources {
  readonly runs: readonly string[];
  /** Observation files, or the folders that hold them. */
  readonly paths: readonly string[];
}

/** Moves an earlier run's files to `runs/<its id>/`, and gives that folder if there were any. */
export async function setAside(folder: string): Promise<string | undefined> {
  const run = await runIn(folder);
  const isFree = run !== undefined && !RUN_FILES.some((name) => existsSync(join(folder, "runs", run, name)));
  return move(RUN_FILES, folder, join(folder, "runs", isFree ? run : now()));
}

/**
 * Clears the way for a new report, and gives the folder that the old files went to. Observations that the new report
 * rests on stay, and their old report goes a level deeper, where the trend does not take it for another run.
 */
export async function makeRoomForReport(
  folder: string,
  { runs, paths }: Sources,
): Promise<string | undefined> {
  const run = await runIn(folder);
  const own = locate(join(folder, OBSERVATIONS_FILE));
  const read = paths.flatMap((path) => [locate(path), locate(join(path, OBSERVATIONS_FILE))]);
  const isSource = (run !== undefined && runs.includes(run)) || (own !== undefined && read.includes(own));
  if (!isSource) return setAside(folder);
  return move(REPORT_FILES, folder, join(folder, "runs", run ?? "unplanned", `replaced-${now()}`));
}

/** The id of the folder's run, if it can name a folder. */
async function runIn(folder: string): Promise<string | undefined> {
  const run = (await readPlan(folder).catch(() => undefined))?.run;
  return run !== undefined && /^[\w-]+$/.test(run) ? run : undefined;
}

function move(names: readonly string[], folder: string, archive: string): string | undefined {
  const present = names.filter((name) => existsSync(join(folder, name)));
  if (present.length === 0) return undefined;
  mkdirSync(archive, { recursive: true });
  for (const name of present) renameSync(join(folder, name), join(archive, name));
  return archive;
}

function locate(path: string): string | undefined {
  return existsSync(path) ? realpathSync(path) : undefined;
}

function now(): string {
  return new Date().toISOString().replace(/[-:.]/g, "");
}
