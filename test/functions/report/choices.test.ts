import { expect, test } from "vitest";
import { parseReport } from "../../../analysis/parse-report.ts";
import { formatChoices } from "../../../cli/tables/choices.ts";
import { choicesOf } from "../../../functions/report/render/choices/choices.ts";
import { compareLookAlikes } from "../../../functions/report/render/choices/look-alikes.ts";
import { renderReportPage } from "../../../functions/report/render/report-page.ts";
import { MARKUP, MISSING, petOf, reportOf, UNCHANGED, VARIES } from "../../support/reports.ts";

const pair = (plain, strict) =>
  reportOf([petOf("plain", { tool: "plain", ...plain }), petOf("strict", { tool: "plain", ...strict })]);
const sideOf = (report, side: string) =>
  choicesOf(report)[0]
    .differences.filter((one) => one.side === side)
    .map(({ label, items }) => `${label}: ${items.join()}`);
const costs = (outcomes) => ({
  tasks: Object.fromEntries(Object.entries(outcomes).map(([title, outcome]) => [title, { title, outcome }])),
  removed: [],
});
const LEAKS = {
  attributes: { canvas: VARIES },
  findings: [{ kind: "leak", attribute: "canvas", context: "worker" }],
  causes: [
    { id: "leak:workers", kind: "leak", attributes: ["canvas"], findings: [0], summary: "", remedy: "" },
  ],
};
const TRADE = pair(
  { attributes: { canvas: UNCHANGED, audio: VARIES }, costs: costs({ a: "works", b: "works", c: "broken" }) },
  { attributes: { canvas: VARIES, audio: UNCHANGED }, costs: costs({ a: "broken", b: "slow", c: "works" }) },
);

test("says what a choice masks and breaks", () => {
  expect(sideOf(TRADE, "gain")).toEqual(["newly masked: canvas", "no longer broken or slow: c"]);
  expect(sideOf(TRADE, "loss")).toEqual(["no longer masked: audio", "newly broken: a", "newly slow: b"]);
  expect(formatChoices(TRADE)[0]).toMatch(
    /^strict against plain \(Firefox\)\n {2}\[gains\] newly masked: canvas\n/,
  );
});

test("causes come and go", () => {
  const tight = { attributes: { canvas: VARIES } };
  expect(sideOf(pair(LEAKS, tight), "gain")).toEqual(["causes that go: leak:workers"]);
  expect(sideOf(pair(tight, LEAKS), "loss")).toEqual(["causes that come: leak:workers"]);
});

test.each([
  ["a cause that goes with its mask", LEAKS, { attributes: { canvas: UNCHANGED } }],
  [
    "a cause that is still open",
    LEAKS,
    { attributes: { canvas: VARIES }, unsettled: [{ question: "leak", cause: "leak:workers" }] },
  ],
  ["a mask that leaks", { attributes: { canvas: UNCHANGED } }, LEAKS],
  [
    "an attribute that the plainest lacks",
    { attributes: { canvas: MISSING } },
    { attributes: { canvas: VARIES } },
  ],
  ["an untested task", { costs: costs({ a: "broken" }) }, { costs: costs({ a: "untested" }) }],
  ["a PET that failed", LEAKS, { status: "failed" }],
])("%s is no gain", (_, plain, strict) => {
  expect(sideOf(pair(plain, strict), "gain")).toEqual([]);
});

test("missing evidence is named", () => {
  const report = pair({ attributes: { canvas: VARIES } }, { attributes: { canvas: MISSING } });
  expect(sideOf(report, "loss")).toEqual([]);
  expect(sideOf(report, "unknown").join()).toMatch(/unread.*canvas.*not measured: what it breaks/);
});

test("look-alikes are a gain only where their bounds are apart", () => {
  const scored = (estimate: number, fields = {}) => {
    const rate = { estimate, low: estimate / 2, high: estimate * 2 };
    const links = { acrossSites: { alone: { estimate: 0, low: 0, high: 0 }, everyone: rate } };
    return petOf("a", { score: { linking: { plain: links, determined: links } }, ...fields });
  };
  const sides = (pet) => compareLookAlikes(scored(100), pet).map(({ side }) => side);
  const pets = [scored(1000), scored(10), scored(150), scored(100), scored(1000, { status: "partial" })];
  expect(pets.map(sides)).toEqual([["gain"], ["loss"], ["other"], [], ["unknown"]]);
});

test("the page has the section from report.json alone, and a PET's text stays text", () => {
  const report = pair(
    { costs: costs({ [MARKUP]: "works" }) },
    { name: MARKUP, costs: costs({ [MARKUP]: "broken" }) },
  );
  const page = renderReportPage(parseReport(JSON.parse(JSON.stringify(report))));
  expect(page).toContain("Newly broken:");
  expect(page).not.toContain("<img src=x");
  expect(renderReportPage(reportOf([petOf("a"), petOf("b")]))).not.toContain('id="choices"');
});
