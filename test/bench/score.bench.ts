// 30 masks on 1,000,000 rows of 30 attributes: the whole command, and its scoring beside DuckDB.
import { deepStrictEqual, strictEqual } from "node:assert";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { applyTransform } from "../../analysis/masks/columns.ts";
import { Grouper } from "../../analysis/scoring/grouper.ts";
import { parseMasks } from "../../analysis/scoring/masks.ts";
import { metricsOf } from "../../analysis/scoring/metrics.ts";
import { partitionOf } from "../../analysis/scoring/partition.ts";
import { scoreMasks } from "../../analysis/scoring/score-report.ts";
import { loadPopulation } from "../../layers/populations/load.ts";
import { loadIntoDuckDb } from "./population/duckdb.ts";
import { check, measure } from "./population/measure.ts";
import { ATTRIBUTES, METHOD, maskModels, writeVisitors } from "./population/visitors.ts";

const REPORT_MEMORY =
  'data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))';
const folder = mkdtempSync(join(tmpdir(), "maskmeter-bench-"));
const pets = maskModels();
const views = pets.map(({ attributes }) =>
  ATTRIBUTES.filter((id) => attributes[id] !== "masked").map((id) => ({ id, ...attributes[id] })),
);
const namesIn = (view) => view.map(({ id, transform }) => (transform ? `shown ${id}` : id));

try {
  console.log(
    `${METHOD}\nThe 30 masks hide 1 to 21 attributes at random, and half of them transform up to four more. Each figure is one run.`,
  );
  writeFileSync(join(folder, "masks.json"), JSON.stringify({ pets }));
  const small = await runCommand(100_000);
  const large = await runCommand(1_000_000);
  check("peak memory of the command, in GB", large.gigabytes, { most: 1 });
  check("time for ten times the rows", large.wall / small.wall, { most: 12 });
  await compareWithDuckDb(large.path);
} finally {
  rmSync(folder, { recursive: true });
}

async function runCommand(rows: number) {
  const path = join(folder, `${rows}.csv`);
  writeVisitors(path, rows);
  const main = join(import.meta.dirname, "../../cli/main.ts");
  const args = [
    "--import",
    REPORT_MEMORY,
    main,
    "score",
    "--masks",
    join(folder, "masks.json"),
    "--population",
    path,
    "--json",
  ];
  const { result, wall } = await measure(() =>
    spawnSync(process.execPath, args, { encoding: "utf8", maxBuffer: 2 ** 28 }),
  );
  strictEqual(result.status, 0, result.stderr);
  const { size, noMask } = JSON.parse(result.stdout).browsers.chromium;
  strictEqual(size, rows);
  console.log(
    `score --json on ${rows.toLocaleString("en")} rows (${(statSync(path).size / 1e6).toFixed(0)} MB of CSV, ${(noMask.unique * 100).toFixed(0)}% unique), start to exit: ${wall.toFixed(1)} s`,
  );
  return { path, wall, gigabytes: (Number(result.stderr) * 1024) / 1e9 };
}

async function compareWithDuckDb(path: string) {
  const population = await loadPopulation({ path });
  const duckDb = await loadIntoDuckDb(path);
  console.log(
    `On loaded rows: maskmeter on one thread, and ${duckDb.description} with ENUM columns. Their figures must be equal.`,
  );
  const ours = await measure(() => groupOnly(population.browsers.chromium));
  const theirs = await measure(async () => {
    const metrics = [];
    for (const visible of views) metrics.push(await duckDb.metricsBy(namesIn(visible)));
    return metrics;
  });
  deepStrictEqual(ours.result, theirs.result);
  console.log(`30 groupings, one a mask: maskmeter ${ours.text}; DuckDB ${theirs.text}`);
  check("maskmeter / DuckDB, 30 groupings", ours.wall / theirs.wall, { most: 1 });

  // A whole score also lists what to mask next, which takes one more grouping for each visible attribute.
  const whole = await measure(() => scoreMasks(population, parseMasks({ pets }, "masks"), 1));
  const further = await measure(async () => {
    for (const [index, { score }] of whole.result.pets.entries()) {
      deepStrictEqual(score.best, theirs.result[index]);
      for (const { attribute, bits } of [score.maskNext[0], score.maskNext[index % 9]]) {
        const { entropy } = await duckDb.metricsBy(
          namesIn(views[index].filter(({ id }) => id !== attribute)),
        );
        strictEqual(bits, score.best.entropy - entropy);
      }
    }
  });
  duckDb.close();
  const groupings = views.length + views.flat().length;
  console.log(
    `Whole scores, ${groupings} groupings: maskmeter ${whole.text}; DuckDB, for only 90 of them, ${(theirs.wall + further.wall).toFixed(2)} s`,
  );
  check(`maskmeter's ${groupings} / DuckDB's 90`, whole.wall / (theirs.wall + further.wall), { most: 1 });
}

function groupOnly(visitors) {
  const grouper = new Grouper(partitionOf(visitors, [...visitors.columns.values()]));
  const groupings = views.map((visible) =>
    grouper.ask(
      visible.map(({ id, transform }) =>
        transform ? applyTransform(visitors, id, transform) : visitors.columns.get(id),
      ),
    ),
  );
  grouper.run();
  return groupings.map(({ tally }) => metricsOf(tally.sizes()));
}
