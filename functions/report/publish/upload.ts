import { addToIndex, indexEntryOf, timeOf } from "../../../analysis/history.ts";
import { parseReport } from "../../../analysis/parse-report.ts";
import { type Index, type IndexEntry, indexSchema } from "../../../analysis/schemas/index-file.ts";
import type { Report } from "../../../analysis/schemas/report.ts";
import { type Bucket, type Content, jsonContent } from "../../../layers/aws/bucket.ts";
import { reportKeys } from "../../../layers/aws/layout.ts";
import { pageFile, schemaFiles } from "../render/files.ts";

export const REPORT_FILE = "report.json";
const TREND_RUNS = 30;
const BRIEFLY = "max-age=60";

export interface Publication {
  /** The report that stands for the run, which an earlier try may have written. */
  readonly report: Report;
  /** The runs before it, newest first. */
  readonly earlier: readonly IndexEntry[];
}

/** Writes a run's files, and only then the objects that point at them. It can be repeated, also at the same time. */
export async function publishReport(bucket: Bucket, run: string, draft: Report): Promise<Publication> {
  const key = reportKeys.file(run, REPORT_FILE);
  const written = await bucket.writeOnce(key, { body: bytesOf(draft), contentType: "application/json" });
  const report = typeof written === "string" ? (JSON.parse(written) as Report) : draft;
  const entry = indexEntryOf(report, key);
  const earlier = (await readIndex(bucket)).runs.filter(
    (other) => other.run !== run && timeOf(other) <= timeOf(entry),
  );

  await writePage(bucket, run, { report, earlier });
  for (const file of schemaFiles()) await bucket.write(file.name, { ...file, cacheControl: BRIEFLY });

  await bucket.update(reportKeys.index, (text) => ({
    ...jsonContent(addToIndex(parseIndex(text), entry)),
    cacheControl: BRIEFLY,
  }));
  // The index is read inside each update, so a slow run cannot put an older report over a newer one.
  const newest = async (): Promise<string> => (await readIndex(bucket)).runs[0]?.run ?? run;
  await bucket.replace(reportKeys.latest, async () => {
    const latest = await newest();
    const body = latest === run ? written : await bucket.read(reportKeys.file(latest, REPORT_FILE));
    return { body, contentType: "application/json", cacheControl: BRIEFLY };
  });
  await bucket.replace(reportKeys.home, async () => forwardTo(reportKeys.file(await newest(), "index.html")));
  return { report, earlier };
}

async function writePage(bucket: Bucket, run: string, { report, earlier }: Publication): Promise<void> {
  const previous = earlier[0] && (await findReport(bucket, earlier[0].run));
  const page = pageFile(report, { previous, history: earlier.slice(0, TREND_RUNS) });
  await bucket.write(reportKeys.file(run, page.name), page);
}

/** The same as the JSON of a local run. As one string it would take several times the memory, so it is made PET by PET. */
function bytesOf(report: Report): Buffer {
  const [before, after] = JSON.stringify({ ...report, pets: [0] }, null, 2).split(
    /(?<=\n {2}"pets": \[)\n {4}0/,
  );
  const pets = report.pets.map((pet, index) =>
    Buffer.from(`${index > 0 ? "," : ""}${`\n${JSON.stringify(pet, null, 2)}`.replaceAll("\n", "\n    ")}`),
  );
  return Buffer.concat([Buffer.from(`${before}`), ...pets, Buffer.from(`${after}\n`)]);
}

export async function readIndex(bucket: Bucket): Promise<Index> {
  return parseIndex(await bucket.find(reportKeys.index));
}

/** People may delete old reports, and that must not cost a new one. */
export async function findReport(bucket: Bucket, run: string): Promise<Report | undefined> {
  const key = reportKeys.file(run, REPORT_FILE);
  // The text is let go of before the schema copies what it held.
  const data: unknown = await bucket.find(key).then((text) => text && JSON.parse(text));
  return data === undefined ? undefined : parseReport(data, key);
}

function parseIndex(text: string | undefined): Index {
  return text === undefined ? { schemaVersion: 1, runs: [] } : indexSchema.parse(JSON.parse(text));
}

function forwardTo(path: string): Content {
  const target = encodeURI(path);
  const body = `<!doctype html><html lang="en"><meta charset="utf-8"><title>maskmeter</title><meta http-equiv="refresh" content="0; url=${target}"><a href="${target}">The latest report</a></html>\n`;
  return { body, contentType: "text/html; charset=utf-8", cacheControl: BRIEFLY };
}
