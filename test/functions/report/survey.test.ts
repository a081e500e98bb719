import { describe, expect, it } from "vitest";
import type { Survey } from "../../../analysis/schemas/survey.ts";
import { formatClosingTable } from "../../../cli/tables/closing.ts";
import { renderReportPage } from "../../../functions/report/render/report-page.ts";
import { MARKUP, petOf, reportOf } from "../../support/reports.ts";

const survey: Survey = {
  read: 9100,
  changed: [{ path: "new AudioContext().outputLatency", context: "worker", baseline: 0, pet: 0.025 }],
  exposed: [
    { path: "input.offsetWidth", follows: "language" },
    { path: "select.offsetWidth", follows: "language" },
    { path: "navigator.oscpu", follows: "platform" },
  ],
  omitted: { changed: 4, exposed: 0 },
};
const pageOf = (...pets: Parameters<typeof reportOf>[0]): string => renderReportPage(reportOf(pets));

describe("the survey in a report", () => {
  it("has no section without a survey", () => {
    expect(pageOf(petOf("a"))).not.toContain('id="survey"');
  });

  it("shows what changed and what is exposed, and counts the rest", () => {
    const page = pageOf(petOf("a", { survey }), petOf("b"));
    for (const words of [
      'id="survey"',
      "9,100 values read, 5 changed, 3 still tell machines apart",
      "in a worker",
      "<code>0.025</code>",
      "Differs with the language: 2 values",
      "counts 4 more values",
      "Not surveyed.",
    ])
      expect(page).toContain(words);
  });

  it("shows a finding's first paths", () => {
    const paths = Array.from({ length: 12 }, (_, index) => `form.field${index}`);
    const page = pageOf(petOf("a", { findings: [{ kind: "leak", route: "survey", paths }] }));
    expect(page).toContain("form.field9");
    expect(page).toContain("And 2 more in report.json.");
  });

  it("keeps markup as text", () => {
    const entry = { path: MARKUP, context: MARKUP, baseline: MARKUP, pet: [MARKUP], follows: MARKUP };
    const findings = [{ kind: "leak", paths: [MARKUP] }];
    const page = pageOf(petOf("a", { findings, survey: { read: 1, changed: [entry], exposed: [entry] } }));
    expect(page).not.toContain("<img");
  });

  it("stays small with 100 PETs", () => {
    const long = "x".repeat(200);
    const entries = Array(500).fill({ path: long, baseline: long, pet: long, follows: "screen" });
    const large = { read: 9000, changed: entries, exposed: entries };
    const page = pageOf(...Array.from({ length: 100 }, (_, id) => petOf(`pet-${id}`, { survey: large })));
    expect(page).toContain("And 490 more in report.json.");
    expect(page.length).toBeLessThan(2_000_000);
  });

  it("takes one line of the closing text", () => {
    expect(formatClosingTable(reportOf([petOf("a", { survey })]))).toContain(
      "survey: 9,100 values read, 5 changed, 3 still tell machines apart",
    );
  });
});
