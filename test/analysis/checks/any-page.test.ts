import * as fc from "fast-check";
import { expect, test } from "vitest";
import { ATTRIBUTE_IDS } from "../../../analysis/attributes.ts";
import { ESTIMATES, PLACES, TRACE_KINDS } from "../../../analysis/contexts/places.ts";
import { ROUTES } from "../../../analysis/contexts/routes.ts";
import { describeUnread } from "../../../analysis/report/unread.ts";
import { findingSchema } from "../../../analysis/schemas/finding.ts";
import { ABSENT, TIMED_OUT } from "../../../analysis/schemas/value.ts";
import { findingsIn, found, platform } from "../../support/findings.ts";

const CONTEXTS = [
  "page",
  "traces",
  ...Object.keys(PLACES),
  ...[...Object.keys(ROUTES), ...ESTIMATES].map((name) => `page/${name}`),
];
const keys = fc.constantFrom(
  ...ATTRIBUTE_IDS.filter((id) => /^(header|timezone|canvas|audio$|language|userAgent|platform|do)/.test(id)),
  ...TRACE_KINDS,
);
const value = fc.oneof(
  fc.constantFrom(0, "1", "Win32", "Linux", "UTC", true, null, ABSENT, TIMED_OUT, ["de"]),
  fc.jsonValue({ maxDepth: 1 }),
);
const values = fc.dictionary(keys, value, { minKeys: 10, maxKeys: 20 });
const anyArm = fc.record(Object.fromEntries(CONTEXTS.map((context) => [context, values])));
const RUNS = { seed: 1, numRuns: 25 };

test("a PET that shows what its baseline shows has no finding, whatever that is", () => {
  fc.assert(
    fc.property(anyArm, anyArm, (a, b) => {
      expect(found(platform("a", a, a), platform("b", b, b))).toEqual([]);
    }),
    RUNS,
  );
});

test("whatever a page reports, each finding has an identity of its own, a sentence and evidence", () => {
  let total = 0;
  fc.assert(
    fc.property(anyArm, anyArm, (baseline, pet) => {
      const lines = platform("a", baseline, pet);
      for (const finding of findingsIn(lines)) {
        expect(findingSchema.parse(finding).message).toMatch(/^[A-Z].*\.$/s);
        expect(finding.evidence.length).toBeGreaterThan(0);
      }
      const names = found(lines);
      expect(new Set(names).size).toBe(names.length);
      total += names.length;
    }),
    RUNS,
  );
  expect(total).toBeGreaterThan(0);
});

test.each([
  [{ toString: 1 }],
  [[{ toString: 1 }]],
  [{ brands: [{ brand: "Chromium", version: { toString: 1 } }] }],
])("a PET that shows %j, which no template can hold, still gets its findings", (odd) => {
  const everywhere = (shown) => Object.fromEntries(ATTRIBUTE_IDS.map((id) => [id, shown]));
  const real = Object.fromEntries(CONTEXTS.map((context) => [context, everywhere("real")]));
  expect(found(platform("a", real, { ...real, page: everywhere(odd) }))).toContain("leak language worker");
});

test("contexts that hung or never reported are noted, and those that do not exist are not", () => {
  const cell = (id, unread, lost = undefined) =>
    Object.keys(PLACES)
      .filter((context) => context !== lost)
      .map((context) => ({
        pet: "mine",
        browser: "firefox",
        platform: id,
        context,
        unread: unread[context],
      }));
  const cells = [
    cell("a", { worker: "timeout" }),
    cell("b", {}, "worker"),
    cell("c", { worker: "unavailable" }),
  ];
  expect(describeUnread(cells)).toEqual([
    expect.stringMatching(/mine in firefox on a, b, .*: a dedicated worker\.$/),
  ]);
});
