import { expect, test } from "vitest";
import { ABSENT, UNOBSERVABLE } from "../../../analysis/schemas/value.ts";
import { checked, findingsIn, found, platform } from "../../support/findings.ts";

const traced = (traces) => ({ page: {}, traces });

test.each(["headers", "patches", "globals", "storage", "markup"])("added %s are listed", (kind) => {
  const findings = findingsIn(
    platform("a", traced({ [kind]: ["stock"] }), traced({ [kind]: ["stock", "new"] })),
  );
  expect(findings).toMatchObject([
    {
      kind: "reveals-pet",
      route: kind,
      message: expect.stringContaining('("new")'),
      evidence: [{ pet: ["new"] }],
    },
  ]);
});

test("what any platform's baseline has is not the PET's, and without a baseline nothing is", () => {
  const [plain, touch] = [traced({ globals: [] }), traced({ globals: ["Touch"] })];
  expect(found(platform("a", plain, touch), platform("b", touch, touch))).toEqual([]);
  expect(found(platform("a", { page: {} }, touch))).toEqual([]);
});

test("a new global is not called a patch", () => {
  const pet = traced({ globals: ["name", "guard"], patches: ["window.guard: plain value"] });
  expect(found(platform("a", traced({ globals: ["name"], patches: [] }), pet))).toEqual([
    "reveals-pet page globals",
  ]);
});

test("an added header is reported once, and needs no deep load", () => {
  const baseline = { page: { "header.dnt": ABSENT, "header.order": ["host"] } };
  const page = (...names) => ({ page: { "header.dnt": "1", "header.order": ["host", "dnt", ...names] } });
  expect(found(platform("a", baseline, page()))).toEqual(["reveals-pet header.dnt page headers"]);
  expect(found(platform("a", baseline, page("x-pet")))).toContain("reveals-pet page headers");
});

test.each([
  ["sends too", "1", "1"],
  ["could not observe", UNOBSERVABLE, "1"],
])("a header that the baseline %s is not reported", (_, usual, shown) => {
  expect(found(platform("a", { page: { "header.dnt": usual } }, { page: { "header.dnt": shown } }))).toEqual(
    [],
  );
});

test("a flood of names is cut short, and counted", () => {
  const globals = Array.from({ length: 100 }, (_, index) => `name${index}`);
  const [{ message, evidence }] = findingsIn(platform("a", traced({ globals: [] }), traced({ globals })));
  expect(message).toContain("97 more");
  expect(evidence[0].pet.length + evidence[0].omitted).toBe(100);
});

test("settings are not told to change code that they do not have", () => {
  const lines = platform("a", traced({ globals: [] }), traced({ globals: ["Touch"] }));
  const remedyFor = (form) => checked([lines], { form }).causes[0].remedy;
  expect(remedyFor("extension")).toBe("Keep them out of the page's scope.");
  expect(remedyFor("settings")).toMatch(/^One of the settings/);
});
