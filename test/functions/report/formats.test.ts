import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { Ajv2020 } from "ajv/dist/2020.js";
import { describe, expect, test } from "vitest";
import { addToIndex, indexEntryOf } from "../../../analysis/history.ts";
import { diffReports, parseReport, scoreMasks, searchStrategies } from "../../../analysis/index.ts";
import { jsonSchemas } from "../../../functions/report/render/json-schemas.ts";
import { renderReportPage } from "../../../functions/report/render/report-page.ts";
import { loadPopulation } from "../../../layers/index.ts";
import { experimentOf, largeReport, reportOf } from "../../support/reports.ts";
import { ROOT, readRun, runCli, scratch } from "../../support/run-cli.ts";

const folder = scratch();
const fixtures = join(ROOT, "test/fixtures/version-1");
for (const name of readdirSync(fixtures).filter((file) => file.endsWith(".gz"))) {
  writeFileSync(join(folder, name.slice(0, -3)), gunzipSync(readFileSync(join(fixtures, name))));
}
const stored = readRun(folder);

const ajv = new Ajv2020({
  validateFormats: false,
  strictTuples: false,
  allowUnionTypes: true,
  schemas: jsonSchemas(),
});
const faultsOf = (format, document) =>
  ajv.validate(format, JSON.parse(JSON.stringify(document))) ? [] : ajv.errors;

describe("a stored run of version 1", () => {
  test("its report opens whole, and has a page", () => {
    expect(parseReport(stored.report)).toEqual(stored.report);
    expect(renderReportPage(parseReport(stored.report))).toContain("Firefox resistFingerprinting");
  });

  test("a finding that it could not have made is no regression", () => {
    const regressionsWith = (route: string) => {
      const newer = structuredClone(parseReport(stored.report));
      const pet = newer.pets.find(({ id }) => id === "firefox-rfp");
      pet.findings.push({ kind: "leak", attribute: "timezone.offset", context: "page", route, message: "" });
      pet.contexts.push(`page/${route}`);
      pet.causes = [];
      return diffReports(parseReport(stored.report), newer).regressions.length;
    };
    expect([regressionsWith("temporal"), regressionsWith("date-string")]).toEqual([0, 1]);
  });

  test.each([
    ["with its plan", () => folder],
    ["alone", () => copyOf("observations.jsonl")],
  ])("its observations are analyzed again, %s", async (_, input) => {
    const { code, stdout, stderr } = await runCli(["analyze", input(), "--json"]);
    expect(code, stderr).toBe(0);
    const report = JSON.parse(stdout);
    expect(faultsOf("report", report)).toEqual([]);
    const statuses = ({ pets }) => Object.fromEntries(pets.map(({ id, status }) => [id, status]));
    expect(statuses(report)).toEqual(statuses(stored.report));
    expect(report.pets.find(({ id }) => id === "firefox-rfp").attributes).toMatchObject({
      canvas: { verdict: "masked", reason: "varies", boundary: "load" },
      "timezone.offset": { verdict: "masked", extent: "full" },
    });
  });

  function copyOf(name: string) {
    const path = join(scratch(), name);
    writeFileSync(path, readFileSync(join(folder, name)));
    return path;
  }
});

describe("the published schemas", async () => {
  const population = await loadPopulation();
  const masks = { pets: [{ id: "a", browser: "firefox", attributes: { canvas: "masked" } }] };
  const search = { browser: "firefox", cap: "1350x1000", quantum: "200x100" };

  test.each([
    ["report", [stored.report, scoreMasks(masks, population)], { schemaVersion: 2 }],
    ["observation", stored.observations, { load: -1 }],
    ["index", [addToIndex(undefined, indexEntryOf(stored.report, "report.json"))], { runs: [{}] }],
    ["diff", [diffReports(largeReport(4, 1), largeReport(4, 2))], { regressions: 3 }],
    ["tradeoff", [searchStrategies(population, search)], { browser: "lynx" }],
    ["config", [{}, { pets: ["firefox-rfp", { id: "a", browser: "chromium" }], reloads: 2 }], { reload: 2 }],
    [
      "recheck",
      [{ schemaVersion: 1, run: "a", mended: true, causes: [], newCauses: [], visits: 2 }],
      { causes: [{}] },
    ],
    ["masks", [masks], { pets: [] }],
  ])("%s accepts real documents, and refuses a spoilt one", (format, documents, damage) => {
    expect(documents.flatMap((document) => faultsOf(format, document))).toEqual([]);
    expect(faultsOf(format, { ...documents[0], ...damage })).not.toEqual([]);
  });
});

test("a report with keys from a later release is read, and gains no setting", () => {
  const platforms = [{ id: "a", battery: true, gl: { shader: "new" } }];
  const experiment = experimentOf(1, { settings: { f: 0.5, later: 1 }, platforms });
  const report = reportOf([], { later: 1, experiment });
  expect(faultsOf("report", report)).toEqual([]);
  expect(parseReport(report).experiment.settings).toEqual({ f: 0.5 });
});
