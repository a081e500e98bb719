import { expect, test } from "vitest";
import { buildReport } from "../../../analysis/report/build.ts";
import { NO_EFFECT, SETTINGS_MAY_SILENCE } from "../../../analysis/report/notes.ts";
import { groupByTool } from "../../../analysis/report/tools.ts";
import { compareTwins } from "../../../analysis/report/twins.ts";
import { loadPopulation } from "../../../layers/populations/load.ts";
import { FULL, petOf, seen, UNCHANGED, VARIES } from "../../support/reports.ts";
import { simulateRun } from "../../support/simulate.ts";

const masks = (cores = 2, noise = "x") => ({
  canvas: seen(VARIES, { a: ["real", noise] }),
  hardwareConcurrency: seen(FULL, { a: [8, cores] }),
});
const one = (id: string, listed = {}, report = {}) => ({
  listed: { id, browser: "firefox", extension: "tool.xpi", ...listed },
  report: petOf(id, { attributes: masks(), ...report }),
});
const SET = { settings: { levle: "secret" } };

test("settings that change nothing but the random draws get a note", () => {
  const [set, plain] = compareTwins([one("set", SET, { attributes: masks(2, "y") }), one("plain")]);
  expect([set.tool, plain.tool, plain.notes]).toEqual(["plain", "plain", undefined]);
  expect(set.notes[0]).toMatch(/^Its settings had no effect.*same as plain.*misspelt key.*storage\.sync/);
});

test("a pref is not sent to the other storage area", () => {
  const [, { notes }] = compareTwins([one("plain"), one("set", { prefs: { a: 1 } })]);
  expect(notes[0]).toMatch(/^Its prefs had no effect.*misspelt name\.$/);
});

test.each([
  ["another fixed value", SET, { attributes: masks(4) }],
  ["another verdict", SET, { attributes: { ...masks(), canvas: UNCHANGED } }],
  ["a finding", SET, { findings: [{ kind: "leak", attribute: "canvas" }] }],
  [
    "a survey change",
    SET,
    { survey: { read: 1, changed: [{ path: "a", baseline: 1, pet: 2 }], exposed: [] } },
  ],
  ["a broken task", SET, { costs: { tasks: { upload: { outcome: "broken" } }, removed: [] } }],
  ["lost visits", SET, { status: "partial" }],
  ["a companion", { ...SET, with: ["blocker"] }, {}],
  ["the same settings", {}, {}],
])("there is no note with %s", (_, listed, report) => {
  const usual = {
    survey: { read: 1, changed: [], exposed: [] },
    costs: { tasks: { upload: { outcome: "works" } }, removed: [] },
  };
  const pets = compareTwins([one("plain", {}, usual), one("set", listed, { ...usual, ...report })]);
  expect(pets.map(({ tool, notes }) => [tool, notes])).toEqual([
    ["plain", undefined],
    ["plain", undefined],
  ]);
});

test("a tool is its files or its source, in one browser", () => {
  const pets = compareTwins([
    one("a", { sha256: "1" }),
    one("copy", { extension: "copy.xpi", sha256: "1" }),
    one("chromium", { browser: "chromium", sha256: "1" }),
    one("other", { extension: "other.xpi", sha256: "2" }),
    one("pref", { extension: undefined, prefs: { a: 1 } }),
    one("flag", { extension: undefined, flags: ["-b"] }),
  ]);
  expect(pets.map(({ tool }) => tool)).toEqual(["a", "a", undefined, undefined, undefined, undefined]);
});

test("with no twin, settings are the likely cause of no effect at all", () => {
  const idle = { attributes: {}, notes: [NO_EFFECT] };
  expect(compareTwins([one("set", SET, idle)])[0].notes).toEqual([NO_EFFECT, SETTINGS_MAY_SILENCE]);
  expect(compareTwins([one("plain", {}, idle)])[0].notes).toEqual([NO_EFFECT]);
});

test("a whole run has the note and the group, and nothing of the settings", async () => {
  const tool = { browser: "chromium", extension: "/tool" };
  const run = simulateRun({
    real: (at) => ({ hardwareConcurrency: 4 * (at + 1), canvas: `c${at}` }),
    mask: (_, { draw }) => ({ hardwareConcurrency: 2, canvas: draw("load", 1e9) }),
    config: {
      pets: [
        { id: "plain", ...tool },
        { id: "set", ...tool, ...SET },
      ],
    },
  });
  const report = buildReport({ ...run, plans: [run.plan] }, await loadPopulation());
  expect(report.pets[1]).toMatchObject({
    tool: "plain",
    notes: expect.arrayContaining([expect.stringMatching(/had no effect that/)]),
  });
  expect(JSON.stringify(report)).not.toMatch(/levle|secret/);
});

test("a PET that is made of others alone is a choice of the first", () => {
  const alone = { id: "a", browser: "firefox", extension: "/a", version: "1", sha256: "1" };
  const both = { id: "both", browser: "firefox", with: ["a", "b"], partners: [alone, { extension: "/b" }] };
  const groups = groupByTool([both, alone].map((listed) => ({ listed })));
  expect(groups).toEqual([[{ listed: alone }, { listed: both }]]);
});
