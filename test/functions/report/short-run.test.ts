import { expect, test } from "vitest";
import { isOpenChange } from "../../../analysis/open-changes.ts";
import { buildReport } from "../../../analysis/report/build.ts";
import { formatClosingTable } from "../../../cli/tables/closing.ts";
import { formatSoFar } from "../../../cli/tables/so-far.ts";
import { answerOf } from "../../../functions/report/render/answer/answer.ts";
import { renderCsv } from "../../../functions/report/render/csv.ts";
import { renderMarkdown } from "../../../functions/report/render/markdown.ts";
import { renderReportPage } from "../../../functions/report/render/report-page.ts";
import { loadPopulation } from "../../../layers/populations/load.ts";
import { MISSING, petOf, reportOf, TOO_FEW, VARIES } from "../../support/reports.ts";
import { simulateRun } from "../../support/simulate.ts";

const population = await loadPopulation();
const real = (at: number) => ({
  hardwareConcurrency: 4 * (at + 1),
  "screen.width": 1000 + at,
  canvas: `c${at}`,
});

function shortRun(mask, keeps = (_line) => true) {
  const { plan, observations, outcomes } = simulateRun({ real, mask, config: { rounds: 0 } });
  return buildReport({ plans: [plan], observations: observations.filter(keeps), outcomes }, population);
}

const report = shortRun(() => ({ hardwareConcurrency: 2, "screen.width": 900 }));
const [pet] = report.pets;

test("a change that is unsettled is marked, and is not counted as masked", () => {
  expect(pet.attributes.hardwareConcurrency).toMatchObject({ verdict: "inconclusive", changed: true });
  expect(pet.attributes.canvas.changed).toBeUndefined();
  expect(pet.maskedCount).toBe(0);
});

test("the terminal names it", () => {
  const text = formatClosingTable(report).replace(/\s+/g, " ");
  expect(text).toMatch(/changed, but unsettled \(it needs more follow-ups\): [^:]*hardwareConcurrency/);
  expect(text).toContain("0 + 2 unsettled");
  expect(text).not.toMatch(/no attribute was seen|hides nothing|not seen to hide|never depends/);
  expect(formatSoFar(pet).join()).toMatch(/changed, but not yet settled: .*hardwareConcurrency/);
});

test("the plain answer waits for it", () => {
  expect(answerOf(pet, report)).toMatchObject({
    label: "not settled",
    text: expect.stringContaining("It changes 2 values"),
  });
});

test("beside a proven mask, the answer says what it leaves out", () => {
  const mixed = shortRun((_, { draw }) => ({ "screen.width": draw("load", 1e6), hardwareConcurrency: 2 }));
  const { text, riders } = answerOf(mixed.pets[0], mixed);
  expect(text).not.toMatch(/hides? (little|nothing)/);
  expect(riders.join()).toContain("It also changes 1 value that this run could not settle");
});

test("the Markdown, the CSV, the matrix and the ranking show it", () => {
  expect(renderMarkdown(report)).toMatch(/### Changed, but unsettled[\s\S]*0 \S+ 2 unsettled/);
  expect(renderCsv(report)).toContain("hardwareConcurrency,inconclusive (unsettled) [changed]");
  const page = renderReportPage(reportOf([pet, petOf("other", { attributes: { canvas: VARIES } })]));
  expect(page.match(/<td class="unsettled/g)).toHaveLength(2);
  expect(page).toContain("(2 unsettled) pet");
});

test("missing evidence is a change only where the readings differ", () => {
  const { attributes } = shortRun(
    (_, { draw }) => ({ canvas: draw("load", 1e6) }),
    ({ pet, load }) => pet !== null || load === 0,
  ).pets[0];
  expect(attributes.canvas).toMatchObject({ reason: "missing-evidence", changed: true });
  expect(attributes.hardwareConcurrency.changed).toBeUndefined();
});

test("a report without the field tells by the reason", () => {
  const open = (reason) => isOpenChange({ verdict: "inconclusive", reason });
  expect(["unsettled", "other-build", MISSING.reason, TOO_FEW.reason].map(open)).toEqual([
    true,
    true,
    false,
    false,
  ]);
});
