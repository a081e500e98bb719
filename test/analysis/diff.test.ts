import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { diffReports } from "../../analysis/diff/reports.ts";
import { describeChanges, summarizeDiff } from "../../analysis/diff/wording.ts";
import { diffSchema } from "../../analysis/schemas/diff.ts";
import {
  BROKEN,
  costsOf,
  experimentOf,
  FULL,
  MISSING,
  PARTIAL,
  PER_SESSION,
  petOf,
  reportOf,
  SLOW,
  seen,
  TAG,
  TOO_FEW,
  UNCHANGED,
  UNSETTLED,
  UNTESTED,
  VARIES,
  WORKS,
} from "../support/reports.ts";

const MIRROR = {
  regression: "improvement",
  improvement: "regression",
  changed: "changed",
  "evidence-lost": "evidence-gained",
  "evidence-gained": "evidence-lost",
};

function runOf(fields, experiment = {}) {
  return reportOf([petOf("mine", fields)], { experiment: experimentOf(1, experiment) });
}

function canvas(verdict, fields = {}, experiment = {}) {
  return runOf({ attributes: verdict ? { canvas: verdict } : {}, ...fields }, experiment);
}

function lost(platform, install = 0) {
  return { status: "partial", missing: [{ arm: "pet", platform, install, cause: "crashed" }] };
}

function effects(older, newer, part) {
  return diffReports(older, newer).pets[0][part].map(({ effect }) => effect);
}

describe("a changed verdict, and the same change undone", () => {
  const changedOnC = { a: [1, 1], b: [2, 2], c: [3, 0] };
  test.each([
    ["masking stops", canvas(VARIES), canvas(UNCHANGED), "regression"],
    ["a bare verdict flips", canvas({ verdict: "masked" }), canvas({ verdict: "unmasked" }), "regression"],
    ["noise becomes fixed for a session", canvas(VARIES), canvas(PER_SESSION), "regression"],
    ["one value becomes several", canvas(FULL), canvas(PARTIAL), "regression"],
    ["a plain value becomes an identifier", canvas(UNCHANGED), canvas(TAG), "regression"],
    ["one proven method replaces another", canvas(VARIES), canvas(FULL), "changed"],
    ["the readings are missing", canvas(VARIES), canvas(MISSING), "evidence-lost"],
    ["the attribute is not listed", canvas(VARIES), canvas(undefined), "evidence-lost"],
    ["too few values, and none to look at", canvas(VARIES), canvas(TOO_FEW), "evidence-lost"],
    ["an unmasked value becomes inconclusive", canvas(UNCHANGED), canvas(TOO_FEW), "evidence-lost"],
    [
      "the only platform now shows the real value",
      canvas(seen(VARIES, { a: ["real", "x", "y"] })),
      canvas(seen(TOO_FEW, { a: ["real", "real"] })),
      "regression",
    ],
    [
      "the browser itself moved to the PET's value",
      canvas(seen(PARTIAL, { a: [8, 4] })),
      canvas(seen(TOO_FEW, { a: [4, 4] })),
      "evidence-lost",
    ],
    [
      "the one platform that showed masking was lost",
      canvas(seen(PARTIAL, changedOnC)),
      canvas(seen(UNCHANGED, { a: [1, 1], b: [2, 2] }), lost("c")),
      "evidence-lost",
    ],
    [
      "masking stops, and another platform was lost too",
      canvas(seen(PARTIAL, changedOnC)),
      canvas(seen(UNCHANGED, { b: [2, 2], c: [3, 3] }), lost("a")),
      "regression",
    ],
    [
      "one platform cannot show full standardization",
      canvas(seen(FULL, { a: [1, 0], b: [2, 0] })),
      canvas(seen(PARTIAL, { a: [1, 0] })),
      "evidence-lost",
    ],
    [
      "a new platform shows that standardization was never full",
      canvas(seen(FULL, { a: [1, 0], b: [2, 0] })),
      canvas(seen(PARTIAL, { a: [1, 0], b: [2, 0], c: [3, 9] })),
      "evidence-gained",
    ],
    [
      "the baselines now agree, and the PET still shows one value",
      canvas(seen(FULL, { a: [1, 0], b: [2, 0] })),
      canvas(seen(PARTIAL, { a: [1, 0], b: [1, 0] })),
      "changed",
    ],
    [
      "an identifier shows once the second install is there",
      canvas(seen(PARTIAL, { a: [1, 7] }), lost("a", 1)),
      canvas(seen(TAG, { a: [1, 7, 8] })),
      "evidence-gained",
    ],
    [
      "a header that only made users stand out is dropped",
      canvas(PARTIAL, { findings: [{ kind: "reveals-pet", attribute: "canvas" }] }),
      canvas(UNCHANGED),
      "changed",
    ],
  ])("%s", (_, older, newer, effect) => {
    expect(effects(older, newer, "verdicts")).toEqual([effect]);
    expect(effects(newer, older, "verdicts")).toEqual([MIRROR[effect]]);
  });

  test.each([
    [TOO_FEW, MISSING],
    [TOO_FEW, undefined],
    [VARIES, { verdict: "masked" }],
    [seen(VARIES, { a: [1, 2, 3] }), seen(VARIES, { a: [1, 4, 5] })],
  ])("%j to %j is no change", (from, to) => {
    expect(effects(canvas(from), canvas(to), "verdicts")).toEqual([]);
  });
});

describe("a finding that appears, and the same one vanishing", () => {
  const evidence = [{ platform: "c", baseline: [3], pet: [3] }];
  const leak = { kind: "leak", attribute: "canvas", context: "worker", evidence };
  const masked = seen(VARIES, { a: [1, 5, 6], c: [3, 7, 8] });
  const leaking = canvas(masked, { findings: [leak], contexts: ["page", "worker"] });
  test.each([
    ["the old run looked and saw nothing", canvas(masked, { contexts: ["page", "worker"] }), "regression"],
    ["the old run lost an unrelated platform", canvas(masked, lost("b")), "regression"],
    [
      "the old run had deep checks off",
      canvas(masked, {}, { settings: { deepChecks: false } }),
      "evidence-gained",
    ],
    ["the old run's worker hung", canvas(masked, { contexts: ["page", "blank-frame"] }), "evidence-gained"],
    ["the old run lost that platform", canvas(seen(VARIES, { a: [1, 5, 6] }), lost("c")), "evidence-gained"],
    ["the old run did not have that platform", canvas(seen(VARIES, { a: [1, 5, 6] })), "evidence-gained"],
    ["the old run could not read the attribute", canvas(MISSING), "evidence-gained"],
    ["the value was not masked at all before", canvas(UNCHANGED), "changed"],
  ])("%s", (_, older, effect) => {
    expect(effects(older, leaking, "findings")).toEqual([effect]);
    expect(effects(leaking, older, "findings")).toEqual([MIRROR[effect]]);
  });

  test.each([
    [{ kind: "leak", attribute: "canvas", context: "page", route: "to-blob" }, "page/to-blob"],
    [{ kind: "removable-noise", attribute: "canvas", context: "page" }, "page/vote"],
    [{ kind: "reveals-pet", context: "page", route: "globals" }, "traces"],
  ])("%j needs the context %s in both runs", (finding, context) => {
    const found = canvas(VARIES, { findings: [finding], contexts: ["page", context] });
    expect(effects(canvas(VARIES, { contexts: ["page", context] }), found, "findings")).toEqual([
      "regression",
    ]);
    expect(effects(canvas(VARIES, { contexts: ["page"] }), found, "findings")).toEqual(["evidence-gained"]);
  });

  test("is known by its kind and place, not by its words", () => {
    const reworded = canvas(masked, { findings: [{ ...leak, message: "Other words.", evidence: [] }] });
    expect(effects(leaking, reworded, "findings")).toEqual([]);
    const moved = canvas(masked, { findings: [{ ...leak, context: "blank-frame" }] });
    expect(diffReports(leaking, moved).pets[0].findings.map(({ change }) => change)).toEqual([
      "appeared",
      "vanished",
    ]);
  });

  test("a disputed claim does not count its verdict's regression twice", () => {
    const disputed = canvas(UNCHANGED, { findings: [{ kind: "claim-disputed", attribute: "canvas" }] });
    expect(diffReports(canvas(VARIES), disputed).regressions).toEqual([
      {
        pet: "mine",
        attribute: "canvas",
        message: "canvas: masked (varies per load) → unmasked (unchanged)",
      },
    ]);
  });
});

test.each(["failed", "blocked", "skipped"])(
  "a PET that is now %s has lost its evidence, nothing else",
  (status) => {
    const before = canvas(VARIES, { findings: [{ kind: "leak", attribute: "canvas" }] });
    const diff = diffReports(before, runOf({ status }));
    expect(diff.pets).toMatchObject([
      { compared: false, status: { from: "ok", to: status }, verdicts: [], findings: [] },
    ]);
    expect(diff.regressions).toEqual([]);
    expect(summarizeDiff(diff)).toMatch(/^Nothing was compared/);
  },
);

test("lists the versions and settings that may explain a change", () => {
  const older = runOf(
    { version: "1.0", browserVersion: "153" },
    { platforms: [{ id: "a", screen: "800x600" }] },
  );
  const newer = runOf(
    { version: "1.1", browserVersion: "153", sha256: "ab" },
    { platforms: [{ id: "a", screen: "900x600", pixelRatio: 2 }], settings: { deepChecks: false } },
  );
  const diff = diffSchema.parse(diffReports(older, newer));
  expect(diff.pets[0].versions).toEqual([{ what: "PET version", from: "1.0", to: "1.1" }]);
  expect(diff.circumstances).toEqual([
    { what: "screen of platform a", from: '"800x600"', to: '"900x600"' },
    { what: "pixelRatio of platform a", from: "not set", to: "2" },
    { what: "deepChecks", from: "true", to: "false" },
  ]);
});

test("names the kind of site, where both reports tell it", () => {
  const settings = { reloads: 2 };
  const local = runOf({}, { settings });
  const web = runOf({}, { settings, siteDomain: "example" });
  const planless = runOf({}, { settings: {} });
  expect(diffReports(local, web).circumstances).toEqual([
    { what: "sites", from: "under .localhost or in AWS", to: "under .example" },
  ]);
  expect(diffReports(web, web).circumstances).toEqual([]);
  expect(diffReports(planless, web).circumstances).toEqual([]);
});

test("an id that moves to the other browser is another PET", () => {
  const diff = diffReports(canvas(VARIES), canvas(UNCHANGED, { browser: "chromium" }));
  expect(diff).toMatchObject({ added: ["mine"], removed: ["mine"], pets: [], regressions: [] });
});

test("an attribute may be called constructor", () => {
  const diff = diffReports(runOf({}), runOf({ attributes: { constructor: VARIES } }));
  expect(diff.pets[0].verdicts).toEqual([
    { attribute: "constructor", to: VARIES, effect: "evidence-gained" },
  ]);
});

test("a report never differs from itself, and losing verdicts is never better or worse", () => {
  const verdict = fc.constantFrom(VARIES, PER_SESSION, FULL, PARTIAL, UNCHANGED, TAG, TOO_FEW, MISSING);
  const ids = ["canvas", "audio", "fonts"];
  const finding = fc.record({
    kind: fc.constantFrom("leak", "install-tag", "inconsistent"),
    attribute: fc.constantFrom(...ids),
  });
  const property = fc.property(
    fc.tuple(verdict, verdict, verdict),
    fc.array(finding),
    fc.subarray(ids),
    (verdicts, all, gone) => {
      const attributes = Object.fromEntries(ids.map((id, index) => [id, verdicts[index]]));
      const findings = all.filter(({ attribute }) => attributes[attribute] !== MISSING);
      const whole = runOf({ attributes, findings });
      const rest = runOf({
        attributes: { ...attributes, ...Object.fromEntries(gone.map((id) => [id, MISSING])) },
        findings: findings.filter(({ attribute }) => !gone.includes(attribute)),
      });
      expect(summarizeDiff(diffReports(whole, whole))).toBe("1 PET compared: no verdict or finding changed.");
      const changes = [...effects(whole, rest, "verdicts"), ...effects(whole, rest, "findings")];
      expect(changes.filter((effect) => effect !== "evidence-lost")).toEqual([]);
    },
  );
  fc.assert(property, { seed: 6, numRuns: 300 });
});

describe("costs", () => {
  const linesOf = (before, after) => {
    const diff = diffReports(runOf({ costs: before }), runOf({ costs: after }));
    expect(diffSchema.parse(diff)).toEqual(diff);
    return describeChanges(diff.pets[0]).map(({ effect, text }) => `${effect}: ${text}`);
  };
  const effectsOf = (...sides) => {
    const [before, after] = sides.map((upload) => costsOf(upload ? { upload } : {}));
    return linesOf(before, after).map((line) => line.split(":")[0]);
  };

  test.each([
    [WORKS, BROKEN, "regression"],
    [WORKS, SLOW, "regression"],
    [SLOW, BROKEN, "regression"],
    [UNTESTED, BROKEN, "evidence-gained"],
    [UNSETTLED, WORKS, "evidence-gained"],
    [undefined, SLOW, "evidence-gained"],
  ])("%j to %j is %s, and the way back is its mirror", (before, after, effect) => {
    expect([effectsOf(before, after), effectsOf(after, before)]).toEqual([[effect], [MIRROR[effect]]]);
  });

  test("an accepted task is no regression, and another time is no change", () => {
    expect(effectsOf(WORKS, { ...BROKEN, accepted: true })).toEqual(["changed"]);
    expect(effectsOf(SLOW, { ...SLOW, slowdown: 9 })).toEqual([]);
  });

  test("fifty tasks that one report lacks take one line", () => {
    const many = (task) =>
      costsOf(Object.fromEntries(Array.from({ length: 50 }, (_, at) => [`task-${at}`, task])));
    expect(linesOf(undefined, many(BROKEN))).toEqual([
      "evidence-gained: what it breaks was not measured before",
    ]);
    expect(linesOf(many(BROKEN), undefined)).toEqual(["evidence-lost: what it breaks is no longer measured"]);
    expect(linesOf(many(WORKS), many(UNSETTLED))).toEqual([
      expect.stringMatching(/^evidence-lost.*43 more$/),
    ]);
  });

  test("a line names the task, or the APIs", () => {
    expect(linesOf(costsOf({ upload: WORKS }, ["Gamepad"]), costsOf({ upload: BROKEN }, ["Worker"]))).toEqual(
      [
        "regression: [breaks:upload] uploading a picture: works → broken. It comes out as stripes.",
        "changed: newly removed APIs: Worker",
        "changed: APIs that are no longer removed: Gamepad",
      ],
    );
  });
});
