import { expect, test } from "vitest";
import { checkGates, GATES } from "../../analysis/gate.ts";
import {
  BROKEN,
  costsOf,
  experimentOf,
  MISSING,
  petOf,
  reportOf,
  SLOW,
  TOO_FEW,
  UNCHANGED,
  UNSETTLED,
  UNTESTED,
  VARIES,
  WORKS,
} from "../support/reports.ts";

const mine = (fields = {}, rest = {}) =>
  reportOf(
    [
      petOf("mine", {
        claims: ["canvas"],
        attributes: { canvas: VARIES },
        costs: costsOf({ menu: WORKS }),
        ...fields,
      }),
    ],
    {
      experiment: experimentOf(1),
      ...rest,
    },
  );
const finding = (kind) => ({ findings: [{ kind, attribute: "canvas", message: "Mend it." }] });

test("a sound PET passes every gate without a remark", () => {
  expect(checkGates(mine(), GATES, mine())).toEqual({
    gates: GATES,
    passed: true,
    failures: [],
    warnings: [],
  });
});

test.each([
  ["claim-disputed", ["claims"]],
  ["leak", ["leaks"]],
  ["removable-noise", ["leaks"]],
  ["install-tag", ["leaks"]],
  ["undocumented", []],
  ["inconsistent", []],
  ["reveals-pet", []],
])("a standing %s finding fails %j", (kind, failing) => {
  const report = mine(finding(kind));
  expect(GATES.filter((gate) => !checkGates(report, [gate], report).passed)).toEqual(failing);
});

test("a failure names the gate, the PET and the finding", () => {
  expect(checkGates(mine(finding("leak")), ["leaks"]).failures).toEqual([
    "leaks: mine: leak of canvas: Mend it.",
  ]);
});

test("a claim on an unmasked attribute fails even where no finding restates it", () => {
  const { failures } = checkGates(mine({ attributes: { canvas: UNCHANGED } }), ["claims"]);
  expect(failures).toEqual([
    "claims: mine: [claim-disputed] canvas is claimed to be masked, but the page read the same values as without the PET.",
  ]);
});

test("a regression fails, and lost evidence only warns", () => {
  const regressed = checkGates(mine({ attributes: { canvas: UNCHANGED } }), ["regression"], mine());
  expect(regressed.failures).toEqual([
    "regression: mine: canvas: masked (varies per load) → unmasked (unchanged)",
  ]);
  const blind = checkGates(mine({ attributes: { canvas: MISSING } }), ["regression"], mine());
  expect(blind).toMatchObject({
    passed: true,
    warnings: [expect.stringContaining("could not be checked again")],
  });
});

test.each(GATES)("%s fails on a PET that was not measured, even beside a sound one", (gate) => {
  const report = mine();
  report.pets.push(petOf("broken", { status: "blocked", message: "The page never reported." }));
  expect(checkGates(report, [gate], mine()).failures).toEqual([
    "broken was not measured (blocked: The page never reported.)",
  ]);
});

test.each([
  ["regression", mine(), undefined, "no earlier report"],
  ["regression", mine(), mine({ id: "other" }), "no PET was measured in both"],
  ["regression", mine(), mine({ status: "failed", attributes: {} }), "no PET was measured in both"],
  [
    "leaks",
    mine({}, { experiment: experimentOf(1, { settings: { deepChecks: false } }) }),
    undefined,
    "deepChecks",
  ],
  ["leaks", mine({ contexts: ["page"] }), undefined, "only the top page"],
  ["leaks", reportOf([]), undefined, "no PET"],
  ["breakage", mine({ costs: undefined }), undefined, "was not measured"],
  ["breakage", mine({ costs: costsOf({}) }), undefined, "no task could be tested"],
  ["breakage", mine({ costs: costsOf({ menu: UNTESTED }) }), undefined, "no task could be tested"],
  [
    "breakage",
    mine({ costs: costsOf({ menu: { ...UNSETTLED, accepted: true } }) }),
    undefined,
    "no task could be tested",
  ],
  ["claims", mine({ claims: undefined }), undefined, 'no PET has "claims"'],
  ["claims", mine({ attributes: { canvas: TOO_FEW } }), undefined, "every claim is inconclusive"],
])("%s does not pass with nothing to check (%#)", (gate, report, against, cause) => {
  expect(checkGates(report, [gate], against)).toMatchObject({
    passed: false,
    failures: [expect.stringContaining(cause)],
  });
});

test("a PET without claims can pass the other gates, and is told that claims were not checked", () => {
  expect(checkGates(mine({ claims: undefined }), ["claims", "leaks"])).toMatchObject({
    passed: true,
    warnings: [expect.stringContaining("claims: nothing was checked")],
  });
});

test("the leaks gate names the places that gave no values", () => {
  const contexts = ["page", "early", "blank-frame", "sandboxed-frame", "third-party-frame", "worker"];
  expect(checkGates(mine({ contexts }), ["leaks"])).toMatchObject({
    passed: true,
    warnings: ["leaks: mine: gave no values, so not checked: shared-worker, service-worker"],
  });
});

test("with no gate, nothing fails", () => {
  expect(checkGates(mine({ status: "failed" }), []).passed).toBe(true);
});

test("a mistyped gate is refused, not passed", () => {
  expect(() => checkGates(mine(finding("leak")), ["leak"])).toThrow(/unknown gate "leak"; allowed: claims/);
});

test.each(["leaks", "regression"])("a partial PET with no comparable value fails %s", (gate) => {
  const empty = mine({ status: "partial", attributes: { canvas: MISSING } });
  expect(checkGates(empty, [gate], mine()).failures).toEqual(["mine was not measured (partial)"]);
});

test("a PET that has left the report is named", () => {
  const earlier = reportOf([...mine().pets, petOf("gone")]);
  expect(checkGates(mine(), ["regression"], earlier)).toMatchObject({
    passed: true,
    warnings: ["regression: only in the earlier report, so not compared: gone"],
  });
});

test.each([
  [{ question: "leak", attribute: "canvas", context: "worker" }, VARIES, ["leaks", "regression"]],
  [{ question: "unread", context: "worker", accepted: true }, VARIES, []],
  [
    { question: "tag", attribute: "canvas" },
    { verdict: "inconclusive", reason: "unsettled" },
    ["claims", "leaks", "regression"],
  ],
])("the open question %j fails the gates that it bears on", (open, canvas, failing) => {
  const report = mine({ attributes: { canvas }, unsettled: [open] });
  expect(GATES.filter((gate) => !checkGates(report, [gate], mine()).passed)).toEqual(failing);
  expect(checkGates(report, ["regression"], report).passed).toBe(true);
});

test("what a check finds that the earlier release lacked is no regression", () => {
  const findings = [
    { kind: "removable-noise", attribute: "canvas", route: "rounding", check: "readable-noise" },
  ];
  const now = mine({ findings, causes: [], checks: ["readable-noise"] });
  const passes = (earlier) => checkGates(now, ["regression"], mine({ causes: [], ...earlier })).passed;
  expect([passes({}), passes({ checks: ["readable-noise"] })]).toEqual([true, false]);
});

const uploading = (upload, removed = []) => mine({ costs: costsOf({ menu: WORKS, upload }, removed) });

test.each([
  [WORKS, BROKEN, ["regression", "breakage"]],
  [WORKS, SLOW, ["regression", "breakage"]],
  [WORKS, UNSETTLED, ["regression", "breakage"]],
  [WORKS, UNTESTED, []],
  [WORKS, { ...BROKEN, accepted: true }, []],
  [WORKS, { ...UNSETTLED, accepted: true }, []],
  [BROKEN, BROKEN, ["breakage"]],
  [UNSETTLED, UNSETTLED, ["breakage"]],
  [UNTESTED, BROKEN, ["breakage"]],
])("a task that goes from %j to %j fails %j", (before, after, failing) => {
  expect(GATES.filter((gate) => !checkGates(uploading(after), [gate], uploading(before)).passed)).toEqual(
    failing,
  );
});

test("breakage names a task by the id that accepts it, and notes what it does not judge", () => {
  expect(checkGates(uploading(BROKEN), ["breakage"]).failures).toEqual([
    "breakage: mine: [breaks:upload] uploading a picture: broken. It comes out as stripes.",
  ]);
  expect(checkGates(uploading(UNTESTED, ["Worker"]), ["breakage"])).toMatchObject({
    passed: true,
    warnings: ["breakage: mine: untested, so not checked: upload", "breakage: mine: removed APIs: Worker"],
  });
});

test("costs that one report lacks are no regression, and the gate says that it did not compare them", () => {
  const [without, broken] = [mine({ costs: undefined }), uploading(BROKEN)];
  for (const [now, earlier] of [
    [broken, without],
    [without, broken],
  ])
    expect(checkGates(now, ["regression"], earlier)).toMatchObject({
      passed: true,
      warnings: [expect.stringContaining("what it breaks was not compared")],
    });
});
