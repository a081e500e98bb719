// Prices a night in AWS from the durations in a run's folder: `npx node scripts/nightly-cost.ts FOLDER`.
// The folder is that of a local run, or of `maskmeter cloud download --raw`.

import { InputError } from "../analysis/errors.ts";
import type { Runner } from "../analysis/schemas/names.ts";
import type { Cell } from "../analysis/schemas/plan.ts";
import { resolveSuite } from "../analysis/suite.ts";
import { sum } from "../analysis/sum.ts";
import { BROWSERS_AT_ONCE, planJobs } from "../functions/plan/jobs.ts";
import { readRuns, type SavedRuns } from "../layers/stores/folder-files.ts";

/** List prices in us-east-1, in dollars, with no free tier. */
const PRICE = {
  /** 2 vCPUs, 4 GB and a public address. */
  taskHour: 2 * 0.04048 + 4 * 0.004445 + 0.005,
  lambdaGbSecond: 0.00001667,
  /** Lambda's and CloudFront's charges for a request. */
  request: 0.2e-6 + 1e-6,
  servedGb: 0.085,
  writtenKb: 0.625e-6,
  transition: 0.025e-3,
  alarmMetricMonth: 0.1,
  imageGbMonth: 0.1,
  s3GbMonth: 0.023,
};

/** What no run's folder records. Each is meant to be too high. */
const ASSUMED = {
  startSeconds: { desktop: 120, headless: 20 },
  planAndReportGbSeconds: 200,
  requestsPerObservation: 4,
  gbSecondsPerRequest: 0.05,
  gbPerRequest: 30e-6,
  /** A month of weekly deployments. Nothing deletes the old images. */
  imageGb: 4,
  s3Gb: 2,
};
const BROWSER_LAMBDA_GB = 3008 / 1024;
const ALARM_METRICS = 7;

try {
  const [folder] = process.argv.slice(2);
  if (!folder) throw new InputError("Name the folder of a run.");
  const rows = priceNight(await readRuns([folder], console.error));
  const total = sum(rows.map(([, dollars]) => dollars));
  for (const [item, dollars] of [...rows, ["a night", total] as const])
    console.log(`$${dollars.toFixed(3)}  ${item}`);
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  console.error(`maskmeter: ${error.message}`);
  process.exitCode = 2;
}

function priceNight(saved: SavedRuns): [item: string, dollars: number][] {
  const { jobs, seconds } = billedTime(saved);
  const requests = saved.observations.length * ASSUMED.requestsPerObservation;
  const perRequest =
    PRICE.request +
    ASSUMED.gbSecondsPerRequest * PRICE.lambdaGbSecond +
    ASSUMED.gbPerRequest * PRICE.servedGb;
  const kilobytes = sum(
    saved.observations.map((line) => Math.ceil((JSON.stringify(line).length + 100) / 1024)),
  );
  const month =
    ALARM_METRICS * PRICE.alarmMetricMonth +
    ASSUMED.imageGb * PRICE.imageGbMonth +
    ASSUMED.s3Gb * PRICE.s3GbMonth;
  return [
    [`Fargate, ${seconds.desktop} s`, (seconds.desktop / 3600) * PRICE.taskHour],
    [
      `Chromium in Lambda, ${seconds.headless} s`,
      seconds.headless * BROWSER_LAMBDA_GB * PRICE.lambdaGbSecond,
    ],
    [`the collector and CloudFront, ${requests} requests`, requests * perRequest],
    [`DynamoDB, ${kilobytes} KB written`, kilobytes * PRICE.writtenKb],
    [
      "planning, reporting and Step Functions",
      ASSUMED.planAndReportGbSeconds * PRICE.lambdaGbSecond + (8 + 2 * jobs) * PRICE.transition,
    ],
    ["alarms, the images and S3, a thirtieth of a month", month / 30],
  ];
}

/** Deals the run's suite into jobs as a deployment would, and gives each cell the time that it took. */
function billedTime({ plans: [ran], outcomes }: SavedRuns): {
  jobs: number;
  seconds: Record<Runner, number>;
} {
  if (!ran) throw new InputError("The folder has no plan.json.");
  const { plan, jobs } = planJobs({
    ...resolveSuite({}),
    ...ran.settings,
    pets: ran.pets,
    platforms: ran.platforms,
  });
  const secondsOf = (cell: Cell): number => {
    const arm = ran.cells.filter(
      ({ pet, browser, platform }) =>
        pet === cell.pet && browser === cell.browser && platform === cell.platform,
    );
    // A Lambda job may have a baseline of its own, which a local run lacks.
    const twin = cell.round ? cell : arm[0];
    const seconds = outcomes.findLast((outcome) => outcome.cell === twin?.id)?.seconds;
    if (seconds === undefined)
      throw new InputError(`The run did not time ${cell.pet ?? "the baseline"} on ${cell.platform}.`);
    return seconds;
  };
  const runnerOf = ({ pet, browser }: Cell): Runner | undefined =>
    plan.cells.find((cell) => cell.pet === pet && cell.browser === browser)?.runner;
  const billed = (runner: Runner): number => {
    const followUps = ran.cells.filter((cell) => cell.round && runnerOf(cell) === runner);
    const work = sum([...plan.cells.filter((cell) => cell.runner === runner), ...followUps].map(secondsOf));
    const rounds = new Set(followUps.map((cell) => cell.round)).size;
    const starts = jobs.filter((job) => job.runner === runner).length + rounds;
    return Math.round(work / BROWSERS_AT_ONCE[runner] + starts * ASSUMED.startSeconds[runner]);
  };
  return { jobs: jobs.length, seconds: { desktop: billed("desktop"), headless: billed("headless") } };
}
