import { lstatSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { InputError } from "../../analysis/errors.ts";
import { deliver, prepareDelivery } from "../../cli/output/write-report.ts";
import { experimentOf, petOf, reportOf, UNCHANGED, VARIES } from "../support/reports.ts";
import { scratch } from "../support/run-cli.ts";

const onDay = (day, verdict) =>
  reportOf([petOf("mine", { attributes: { canvas: verdict } })], { experiment: experimentOf(day) });

function save(path, report) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, typeof report === "string" ? report : JSON.stringify(report));
  return path;
}

let told = "";
beforeEach(() => {
  told = "";
  vi.spyOn(process.stderr, "write").mockImplementation((text) => {
    told += text;
    return true;
  });
});
afterEach(() => vi.restoreAllMocks());

const folder = scratch();
const file = save(join(folder, "old.json"), onDay(1, VARIES));

test.each([
  [{ failOn: ["leak"] }, 'unknown gate "leak"; allowed: claims, leaks, regression'],
  [{ failOn: [""] }, 'unknown gate ""'],
  [{ failOn: ["regression"] }, "needs --against"],
  [{ failOn: ["leaks"] }, "needs deepChecks"],
  [{ failOn: ["breakage"] }, "needs costs"],
  [{ against: "" }, "--against: the path is empty"],
  [{ against: join(folder, "absent.json") }, "absent.json: no such file"],
  [{ csv: folder }, "this is a folder"],
  [{ markdown: join(file, "summary.md") }, "old.json is a file, not a folder"],
  [{ against: file, csv: file }, "must each name a different file"],
])("refuses %j before the run", async (options, message) => {
  const error = await prepareDelivery(options, { deepChecks: false, costs: false }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
});

test("compares with the report that the run overwrites, and writes everything although the gate fails", async () => {
  const out = scratch();
  const against = save(join(out, "report.json"), onDay(1, VARIES));
  const [markdown, csv] = [join(out, "summary.md"), join(out, "matrix.csv")];
  const delivery = await prepareDelivery({ failOn: [" Regression"], against, markdown, csv });
  const report = onDay(2, UNCHANGED);
  expect(await deliver(report, delivery, { out })).toEqual({ gatePassed: false });
  expect(told).toContain("regression: mine: canvas");
  expect(readdirSync(out).sort()).toEqual([
    "index.html",
    "matrix.csv",
    "report.json",
    "schemas",
    "summary.md",
  ]);
  expect(JSON.parse(readFileSync(against, "utf8"))).toEqual(report);
  expect(readFileSync(join(out, "index.html"), "utf8")).toContain("1 PET compared: 1 regression.");
});

test("the page counts changes from the folder's latest earlier run, and survives a damaged one", async () => {
  const out = scratch();
  const report = onDay(4, VARIES);
  for (const kept of [onDay(1, VARIES), onDay(2, UNCHANGED), report, onDay(5, VARIES)]) {
    save(join(out, "runs", kept.experiment.runs[0], "report.json"), kept);
  }
  save(join(out, "runs/20260103T000000Z/report.json"), "{");
  await deliver(report, await prepareDelivery({}), { out });
  const page = readFileSync(join(out, "index.html"), "utf8");
  expect(page).toContain(
    "Since the run of 2026-01-02 00:00 UTC. 1 PET compared: no regressions, 1 improvement.",
  );
  expect(page).toContain("Trend over 3 runs");
  expect(told).toMatch(/^Left out of the trend: .*20260103T000000Z/);
});

test("writes through a link rather than replacing it", async () => {
  const target = save(join(scratch(), "target.csv"), "old");
  const csv = join(scratch(), "link.csv");
  symlinkSync(target, csv);
  await deliver(onDay(1, VARIES), await prepareDelivery({ csv }));
  expect(lstatSync(csv).isSymbolicLink()).toBe(true);
  expect(readFileSync(target, "utf8")).toContain("canvas,masked");
});
