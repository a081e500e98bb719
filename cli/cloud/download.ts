import { createWriteStream } from "node:fs";
import { readFile, rename } from "node:fs/promises";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import { InputError, MaskmeterError } from "../../analysis/errors.ts";
import { parseReport } from "../../analysis/parse-report.ts";
import type { Contribution } from "../../analysis/schemas/contribution.ts";
import { populationText } from "../../functions/collect/contributions/population.ts";
import { REPORT_FILE, readIndex } from "../../functions/report/publish/upload.ts";
import { Bucket } from "../../layers/aws/bucket.ts";
import { ContributionTable } from "../../layers/aws/contribution-table.ts";
import { dataKeys, reportKeys } from "../../layers/aws/layout.ts";
import type { DeployedStack } from "../../layers/aws/stack.ts";
import { openTable } from "../../layers/aws/table.ts";
import { checkWritable, writeOutput } from "../../layers/output.ts";
import { OBSERVATIONS_FILE, OUTCOMES_FILE, PLAN_FILE, readPlan } from "../../layers/stores/folder-files.ts";
import { withFolderLock } from "../../layers/stores/folder-lock.ts";
import { makeRoomForReport } from "../../layers/stores/set-aside.ts";
import { type DeliveryOptions, deliver, prepareDelivery } from "../output/write-report.ts";
import { formatClosingTable } from "../tables/closing.ts";
import { print, tell } from "../terminal.ts";

export interface DownloadOptions extends DeliveryOptions {
  readonly out?: string;
  readonly raw?: boolean;
}

export async function download(
  stack: DeployedStack,
  wanted: string | undefined,
  options: DownloadOptions,
): Promise<void> {
  const delivery = await prepareDelivery(options);
  const reports = new Bucket(stack.output("ReportsBucket"));
  const run = await findRun(reports, wanted);
  const folder = options.out ?? join("maskmeter-out", "aws", run);
  await checkWritable(join(folder, REPORT_FILE));
  const present = (await readPlan(folder))?.run;
  if (present !== undefined && present !== run)
    throw new InputError(`${folder} holds the run ${present}. Choose another --out.`);

  const text = await reports.read(reportKeys.file(run, REPORT_FILE));
  const report = parseReport(JSON.parse(text), `the report of ${run}`);
  const page = await reports.read(reportKeys.file(run, "index.html"));
  await withFolderLock(folder, async () => {
    const isRepeat = text === (await readFile(join(folder, REPORT_FILE), "utf8").catch(() => undefined));
    const archive = isRepeat ? undefined : await makeRoomForReport(folder, { runs: [run], paths: [] });
    if (archive) tell(`The earlier results in ${folder} were moved to ${archive}`);
    await writeOutput(join(folder, REPORT_FILE), text);
    await writeOutput(join(folder, "index.html"), page);
    if (options.raw) await downloadRaw(new Bucket(stack.output("DataBucket")), run, folder);
  });

  if (!options.json) print(formatClosingTable(report));
  tell(`Downloaded run ${run} to ${folder}`);
  if (!(await deliver(report, delivery)).gatePassed) process.exitCode = 1;
}

export async function exportContributions(stack: DeployedStack, path: string): Promise<void> {
  const table = stack.output("ContributionsTable", "was deployed without collectPopulation: true");
  await checkWritable(path);
  const contributions: Contribution[] = [];
  for await (const contribution of new ContributionTable(openTable(table)).list())
    contributions.push(contribution);
  const text = populationText(contributions);
  await writeOutput(path, text);
  tell(`Contributions written to ${path}: ${text.split("\n").length - 1}`);
}

async function findRun(reports: Bucket, wanted: string | undefined): Promise<string> {
  const runs = (await readIndex(reports)).runs.map(({ run }) => run);
  if (runs[0] === undefined)
    throw new InputError("No run has a report yet. `maskmeter cloud start --follow` makes one.");
  if (wanted === undefined || runs.includes(wanted)) return wanted ?? runs[0];
  throw new InputError(`No run "${wanted}" has a report. The latest are: ${runs.slice(0, 5).join(", ")}`);
}

async function downloadRaw(data: Bucket, run: string, folder: string): Promise<void> {
  for (const name of [OBSERVATIONS_FILE, OUTCOMES_FILE, PLAN_FILE]) {
    const packed = await data.open(dataKeys.raw(run, name)).catch((error: unknown) => {
      if (!(error instanceof Error) || error.name !== "NoSuchKey") throw error;
      throw new MaskmeterError(
        `The report is in ${folder}, but its raw files have expired (aws.retentionDays).`,
      );
    });
    const path = join(folder, name);
    await pipeline(packed, createGunzip(), createWriteStream(`${path}.part`));
    await rename(`${path}.part`, path);
  }
}
