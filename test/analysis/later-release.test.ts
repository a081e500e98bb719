import { Ajv2020 } from "ajv/dist/2020.js";
import { expect, test } from "vitest";
import { checkGates, diffReports, parseReport, scoreMasks } from "../../analysis/index.ts";
import { jsonSchemas } from "../../functions/report/render/json-schemas.ts";
import { renderReportPage } from "../../functions/report/render/report-page.ts";
import { loadPopulation } from "../../layers/index.ts";

const population = await loadPopulation();
const ajv = new Ajv2020({ strict: false, validateFormats: false, schemas: jsonSchemas() });
const masksWith = (keys: object) => ({ pets: [{ id: "a", browser: "firefox", attributes: {}, ...keys }] });
const scored = scoreMasks(masksWith({ attributes: { canvas: "masked" } }), population);
const reportWith = (keys: object) =>
  JSON.parse(JSON.stringify({ ...scored, pets: [{ ...scored.pets[0], ...keys }] }));
const width = (keys: object) => ({ attributes: { "screen.width": { verdict: "masked", ...keys } } });
const window = { cap: "1000x1000", quantum: "200x100" };
const findings = [{ kind: "later", attribute: "canvas" }];

test.each([
  [{ transform: { buckets: 100, later: 1 } }, { transform: { buckets: 100 } }],
  [{ transform: { window: { ...window, later: 1 }, later: 1 } }, { transform: { window } }],
  [{ transform: { later: 1 }, coverage: 1 }, {}],
  [{ transform: { buckets: 100, round: "later" } }, {}],
  [{ transform: { window: "later" } }, {}],
  [{ reason: "later", boundary: "later", extent: "later" }, { extent: "partial" }],
])("a report's %j is read, and a hand-written file's is refused", (later, known) => {
  const report = reportWith(width(later));
  expect(ajv.validate("report", report)).toBe(true);
  expect(parseReport(report).pets[0].attributes).toEqual(width(known).attributes);
  expect(scoreMasks(report, population).pets[0].score).toBeDefined();
  expect(report).toEqual(reportWith(width(later)));
  expect(ajv.validate("masks", masksWith(width(later)))).toBe(false);
  expect(() => scoreMasks(masksWith(width(later)), population)).toThrow(/screen.width/);
});

test("unknown outcomes and boundaries claim nothing", () => {
  const boundaries = { read: "later", load: "same", site: "same", session: "same", install: "same" };
  const report = reportWith({
    ...width({ boundaries }),
    costs: { tasks: { a: { outcome: "later" } }, removed: [] },
  });
  Object.assign(report.pets[0].score.linking.plain.onReturn, {
    outcome: "later",
    turnsOn: ["x", "share", "y"],
  });
  expect(ajv.validate("report", report)).toBe(true);
  expect(parseReport(report).pets[0]).toMatchObject({
    ...width({ boundaries: { read: "untested" } }),
    costs: { tasks: { a: { outcome: "untested" } } },
    score: { linking: { plain: { onReturn: { outcome: "depends", turnsOn: ["share"] } } } },
  });
});

test("a finding of an unknown kind is kept, and named where it cannot be weighed", () => {
  const report = parseReport(reportWith({ findings }));
  expect(report.pets[0].findings).toEqual(findings);
  expect(renderReportPage(report)).toContain("later");
  expect(ajv.validate("diff", JSON.parse(JSON.stringify(diffReports(scored, report))))).toBe(true);
  expect(checkGates(report, ["leaks"]).failures.join()).toContain('the kind "later"');
  expect(checkGates(report, ["claims"]).warnings.join()).toContain('the kind "later"');
  const warnings: string[] = [];
  scoreMasks(report, population, { onWarning: (warning) => warnings.push(warning) });
  expect(warnings.join()).toContain('the kind "later"');
  expect(() => scoreMasks(masksWith({ findings }), population)).toThrow(/no kind of finding/);
});

test.each([
  width({ verdict: "later" }),
  width({ transform: { buckets: "wide" } }),
  width({ reason: 1 }),
  { status: "later" },
])("a damaged report is still refused: %j", (damage) => {
  expect(ajv.validate("report", reportWith(damage))).toBe(false);
  expect(() => parseReport(reportWith(damage))).toThrow(/pets\[0\]/);
});
