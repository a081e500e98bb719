import { createWriteStream } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import type { RunSoFar } from "../../../analysis/review/review.ts";
import { type Report, wasMeasured } from "../../../analysis/schemas/report.ts";
import type { Bucket } from "../../../layers/aws/bucket.ts";
import { dataKeys, reportKeys } from "../../../layers/aws/layout.ts";
import type { Notice } from "../../../layers/aws/topic.ts";
import { withScratchFolder } from "../../../layers/driver/guard.ts";
import { OBSERVATIONS_FILE, OUTCOMES_FILE, PLAN_FILE } from "../../../layers/stores/folder-files.ts";
import type { Deployment } from "../../plan/deployment.ts";
import type { VisitedState } from "../../plan/documents.ts";
import { gatherEvidence } from "../../review/evidence.ts";
import { deployedPopulation } from "../../review/population.ts";
import { reportOn } from "../step.ts";
import { composeNotice } from "./notice.ts";
import { findReport, publishReport } from "./upload.ts";

export interface Publisher extends Deployment {
  readonly reports: Bucket;
  /** Present if the reports are public. */
  readonly reportsUrl?: string;
  notify(notice: Notice): Promise<void>;
}

export interface RunResult {
  readonly run: string;
  readonly status: Report["status"];
  /** How many PETs have verdicts. */
  readonly measured: number;
  readonly failedJobs: number;
}

const UNREVIEWED = "The review step failed, so some follow-ups were never made.";

/** The end of a run in AWS: keeps its raw data, publishes its report, and tells of what got worse. */
export async function finishRun(state: VisitedState, deployment: Publisher): Promise<RunResult> {
  const { run } = state;
  const { data, reports, reportsUrl = `s3://${reports.name}` } = deployment;
  const { draft, failedJobs } = await judge(state, deployment);
  const { report, earlier } = await publishReport(reports, run, draft);

  const address = `${reportsUrl}/${reportKeys.file(run, "index.html")}`;
  const notice = await composeNotice({
    run,
    report,
    earlier,
    address,
    isUnreviewed: state.unreviewed !== undefined,
    failedJobs,
    findReport: (other) => findReport(reports, other),
  });
  // It is marked only once it is sent: a crash in between repeats a notice, and never drops one.
  if (notice && (await data.find(dataKeys.notice(run))) === undefined) {
    await deployment.notify(notice);
    await data.write(dataKeys.notice(run), { body: notice.message, contentType: "text/plain" });
  }
  return {
    run,
    status: report.status,
    measured: report.pets.filter(wasMeasured).length,
    failedJobs,
  };
}

/** The observations do not outlast this function, so that publishing has their memory. */
async function judge(
  state: VisitedState,
  deployment: Deployment,
): Promise<{ draft: Report; failedJobs: number }> {
  const { plan: secret, outcomes, observations, failed } = await gatherEvidence(state, deployment);
  const failedJobs = Object.keys(failed).length;
  const plan = { ...secret, cells: secret.cells.map((cell) => ({ ...cell, secret: "" })) };
  await withScratchFolder((folder) => archive({ plan, outcomes, observations }, deployment.data, folder));
  const { population, ...scoring } = await deployedPopulation(deployment);
  const notes = [...plan.notes, ...scoring.notes, ...(state.unreviewed ? [UNREVIEWED] : [])];
  const draft = reportOn(population, { plans: [{ ...plan, notes }], outcomes, observations });
  return { draft, failedJobs };
}

/** The same files as a local run leaves, so that `analyze` can read them. */
async function archive(
  { plan, outcomes, observations }: RunSoFar,
  data: Bucket,
  folder: string,
): Promise<void> {
  const files = { [PLAN_FILE]: [plan], [OUTCOMES_FILE]: outcomes, [OBSERVATIONS_FILE]: observations };
  for (const [name, records] of Object.entries(files)) {
    await pipeline(jsonLines(records), createGzip(), createWriteStream(join(folder, name)));
    await data.upload(dataKeys.raw(plan.run, name), join(folder, name));
  }
}

function* jsonLines(records: readonly object[]): Generator<string> {
  for (const record of records) yield `${JSON.stringify(record)}\n`;
}
