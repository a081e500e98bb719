import * as fc from "fast-check";
import { marked } from "marked";
import { expect, test } from "vitest";
import { diffReports } from "../../../analysis/diff/reports.ts";
import { checkGates } from "../../../analysis/gate.ts";
import { renderMarkdown } from "../../../functions/report/render/markdown.ts";
import {
  BROKEN,
  costsOf,
  largeReport,
  MARKUP,
  petOf,
  reportOf,
  score,
  UNCHANGED,
  VARIES,
} from "../../support/reports.ts";

function summarize(text) {
  const pet = (verdict, findings, outcome) =>
    petOf(text, {
      version: text + findings.length,
      attributes: { [text]: verdict },
      findings,
      costs: costsOf({ [text]: { outcome, title: text, detail: text } }, [text]),
      score: score(3, 4),
    });
  const older = reportOf([pet(VARIES, [], "works")]);
  const newer = reportOf([
    pet(UNCHANGED, [{ kind: "leak", attribute: text, message: text }], "broken"),
    petOf("broken", { status: "failed", message: text }),
  ]);
  return renderMarkdown(newer, {
    gate: checkGates(newer, ["leaks", "regression", "breakage"], older),
    diff: diffReports(older, newer),
  });
}

/** The rendered summary without its code spans, where GitHub leaves text alone. */
function prose(text) {
  return marked.parse(summarize(text)).replace(/<code>[^<]*<\/code>/g, "");
}

const tagsOf = (text) => prose(text).match(/<[^>]*>/g);

test("gives the gate, the failures, the scores and the changes", () => {
  const markdown = summarize("mine");
  expect(markdown).toContain("**Gate failed** (leaks, regression, breakage)");
  expect(markdown).toContain("- broken: failed: mine");
  expect(markdown).toContain("| mine | ok | 4.00 | 3.00 to 4.00 | 4.00 | 0 | 1 |");
  expect(markdown).toContain("| broken | failed |  |  |  |  |");
  expect(markdown).toContain("- regression: mine: mine: masked (varies per load) → unmasked (unchanged)");
  expect(markdown).toContain("synthetic");
});

test.each([
  MARKUP,
  "[click](https://example.org) ![](x) https://example.org www.example.org me@example.org",
  "@someone #12 GH-12 :smile: $x$",
  "a | b \\| c",
  "` `` **bold** _x_ ~~y~~ &lt;",
  "one\n\n# heading\n- item\r> quote",
  "1. item",
  "1) item",
  "      indented",
])("%j stays text", (text) => {
  expect(tagsOf(text)).toEqual(tagsOf("mine"));
  expect(prose(text)).not.toMatch(/@someone|#12|GH-12|:smile:|\$|example\.org/);
});

test("no mix of Markdown's own characters changes the summary's structure", () => {
  const text = fc.string({
    unit: fc.constantFrom(..."`|\\*_[]()<>#-!&~:.1a \n"),
    minLength: 1,
    maxLength: 12,
  });
  const plain = tagsOf("mine");
  fc.assert(
    fc.property(text, (name) => void expect(tagsOf(name)).toEqual(plain)),
    { seed: 6, numRuns: 500 },
  );
});

test("fits a GitHub comment, and says so when it is cut", () => {
  const report = largeReport(100);
  expect(renderMarkdown(report)).toContain("Example PET number 99");
  for (const pet of report.pets) pet.name = "long ".repeat(200);
  const markdown = renderMarkdown(report);
  expect(markdown.length).toBeLessThan(65_536);
  expect(markdown).toContain("Cut short here.");
});

test("one fault in many contexts takes one line", () => {
  const findings = ["worker", "shared-worker", "service-worker"].map((context) => ({
    kind: "leak",
    attribute: "canvas",
    context,
  }));
  const markdown = renderMarkdown(reportOf([petOf("mine", { findings })]));
  expect(markdown.match(/^- mine: .*/gm)).toEqual([expect.stringMatching(/Leaks the real value: canvas/)]);
});

test("a PET that breaks everything leaves room for another's costs", () => {
  const all = Object.fromEntries(Array.from({ length: 70 }, (_, at) => [`task-${at}`, BROKEN]));
  const pets = [
    petOf("worst", { costs: costsOf(all) }),
    petOf("mine", { costs: costsOf({ upload: BROKEN }) }),
  ];
  expect(renderMarkdown(reportOf(pets))).toContain("- and 40 more\n- mine: `[breaks:upload]`");
});
