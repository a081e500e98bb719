// The peak memory of the review and report Lambdas on a large synthetic night, made from a real run.
// Usage: node test/bench/night/main.ts RUN_FOLDER [PETS] [PLATFORMS]
import { execFile } from "node:child_process";
import { createWriteStream, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { promisify } from "node:util";
import { LAMBDA_SECONDS } from "../../../functions/plan/jobs.ts";
import { MOST_MEMORY } from "../../../infra/step-lambda.ts";
import { dataKeys, reportKeys } from "../../../layers/aws/layout.ts";
import { withScratchFolder } from "../../../layers/driver/guard.ts";
import { readRuns } from "../../../layers/stores/folder-files.ts";
import { serve } from "../../rehearsal/aws/serve.ts";
import { check } from "../ratios.ts";
import { enlarge } from "./enlarge.ts";

const RUN = "tonight";
/** How Lambda's runtime divides a function's memory. */
const HEAP_FLAGS = [
  `--max-semi-space-size=${Math.floor(MOST_MEMORY * 0.05)}`,
  `--max-old-space-size=${Math.floor(MOST_MEMORY * 0.9)}`,
];

const [source, pets = 120, platforms = 20] = process.argv.slice(2);
const real = await readRuns([source], console.warn);

const night = enlarge(real, RUN, Number(pets), Number(platforms));

// The rehearsal's S3 takes no object of this size. One step runs at a time, so this one can ignore conditions.
const yesterday = { run: "yesterday", status: "ok", synthetic: true, pets: [] };
yesterday.pets = night.plan.pets.map(({ id, browser }) => ({ id, browser, status: "ok" }));
const plan = { ...night.plan, settings: { ...night.plan.settings, rounds: 8 } };
const objects = new Map<string, Buffer | string>([
  [`/data/${dataKeys.plan(RUN)}`, JSON.stringify({ plan, jobs: [], files: [] })],
  [`/reports/${reportKeys.index}`, JSON.stringify({ schemaVersion: 1, runs: [yesterday] })],
]);
const s3 = await serve(async ({ method, url }, body) => {
  const [key] = url.split("?");
  if (method === "PUT") objects.set(key, body);
  // It is the second night: the report that has just been written also stands for the one before.
  if (key.endsWith(`${RUN}/report.json`))
    for (const other of [reportKeys.latest, reportKeys.file(yesterday.run, "report.json")])
      objects.set(`/reports/${other}`, objects.get(key));
  if (!objects.get(key)) return { status: 404, body: "<Error><Code>NoSuchKey</Code></Error>" };
  return { status: 200, headers: { etag: '"any"' }, body: method === "PUT" ? "" : objects.get(key) };
}, console.error);

await withScratchFolder(async (folder) => {
  const file = join(folder, "observations.jsonl");
  await pipeline(
    night.observations().map((line) => `${line}\n`),
    createWriteStream(file),
  );
  writeFileSync(join(folder, "outcomes.json"), JSON.stringify(night.outcomes));
  const megabytesOf = (bytes: number): string => `${Math.round(bytes / 1e6)} MB`;
  console.log(`${plan.cells.length} cells, with ${megabytesOf(statSync(file).size)} of observations`);
  for (const step of ["report", "review"]) {
    const request = JSON.stringify({ step, run: RUN, folder, port: s3.port });
    const args = [...HEAP_FLAGS, join(import.meta.dirname, "step.ts"), request];
    const { megabytes, seconds } = JSON.parse((await promisify(execFile)(process.execPath, args)).stdout);
    check(`${step}, peak MB`, megabytes, MOST_MEMORY);
    check(`${step}, seconds of processor time`, seconds, LAMBDA_SECONDS);
  }
  for (const name of ["report.json", "index.html"])
    console.log(`${name}: ${megabytesOf(objects.get(`/reports/${reportKeys.file(RUN, name)}`).length)}`);
}).finally(() => s3.close());
