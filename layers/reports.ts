import { readdir, stat } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../analysis/errors.ts";
import { indexEntryOf, newestFirst, timeOf } from "../analysis/history.ts";
import { parseReport } from "../analysis/parse-report.ts";
import type { IndexEntry } from "../analysis/schemas/index-file.ts";
import type { Report } from "../analysis/schemas/report.ts";
import { readDocument } from "./files/document.ts";

const REPORT = "report.json";
const MOST_EARLIER_RUNS = 30;

/** Reads a report from a file, or from the output folder that holds it. */
export async function readReport(path: string): Promise<Report> {
  const isFolder = (await stat(path).catch(() => undefined))?.isDirectory();
  const file = isFolder ? join(path, REPORT) : path;
  return parseReport(await readDocument(file), file);
}

export interface EarlierRuns {
  /** Newest first. */
  readonly history: IndexEntry[];
  readonly previous?: Report;
  /** Why some could not be read. A damaged old report must not cost a new one. */
  readonly problems: string[];
}

/** The latest reports in an output folder's `runs` from before `current`. */
export async function readEarlierRuns(folder: string, current: Report): Promise<EarlierRuns> {
  const own = indexEntryOf(current);
  const history: IndexEntry[] = [];
  const problems: string[] = [];
  let previous: Report | undefined;
  for (const path of await listKeptReports(folder)) {
    try {
      const report = await readReport(join(folder, path));
      const entry = indexEntryOf(report, path);
      if (entry.run === own.run || timeOf(entry) > (timeOf(own) || Number.POSITIVE_INFINITY)) continue;
      // A run that was analyzed several times counts once, by its latest report.
      if (history.some((other) => other.run === entry.run)) continue;
      if (history.every((other) => timeOf(entry) > timeOf(other))) previous = report;
      if (history.push(entry) === MOST_EARLIER_RUNS) break;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push(error.message);
    }
  }
  return { history: newestFirst(history), previous, problems };
}

/** Run ids start with their date, so the newest sort last. */
async function listKeptReports(folder: string): Promise<string[]> {
  const runs = await readdir(join(folder, "runs")).catch(() => []);
  const paths = runs.map((run) => `runs/${run}/${REPORT}`);
  const found = await Promise.all(paths.map((path) => stat(join(folder, path)).catch(() => undefined)));
  return paths
    .filter((_, index) => found[index]?.isFile())
    .sort()
    .reverse();
}
