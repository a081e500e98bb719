import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compareArms } from "../../../analysis/evidence/comparison.ts";
import { NO_PLAN } from "../../../analysis/evidence/design.ts";
import { Evidence } from "../../../analysis/evidence/evidence.ts";
import { ABSENT, TIMED_OUT, threw, UNOBSERVABLE } from "../../../analysis/schemas/value.ts";
import { inferMaskModel } from "../../../analysis/verdicts/mask-model.ts";
import { arm } from "../../support/observations.ts";

const DEFAULTS = { f: 0.75, alpha: 0.1 };
const at = (value) => (position) => ({ x: typeof value === "function" ? value(position) : value });

/** Each platform is `[baseline, pet, emulated?]`. */
function lines(platforms) {
  return platforms.flatMap(([baseline, pet, emulated], index) => {
    const extra = emulated ? { emulated: ["x"] } : {};
    return [...arm(null, `p${index}`, at(baseline), extra), ...arm("pet", `p${index}`, at(pet), extra)];
  });
}

function model(observations, thresholds = DEFAULTS, boundaries = []) {
  return inferMaskModel(
    new Evidence(compareArms(observations, "pet", "firefox"), { ...NO_PLAN, boundaries }),
    thresholds,
  );
}

function judge(platforms, thresholds = DEFAULTS) {
  const { verdict, reason, boundary, extent } = model(lines(platforms), thresholds).x;
  return [verdict, reason, boundary ?? extent].filter(Boolean).join(" ");
}

const by = (boundary) => (position) => `v${position[boundary]}`;
const only = (keep, value) => (position) => (keep(position) ? value(position) : TIMED_OUT);

describe("the verdict rules", () => {
  // biome-ignore format: a table
  test.each([
    ["the baseline varies by load", [[by("load"), 0], [2, 0]], "inconclusive baseline-varies"],
    ["the baseline varies by install", [[1, by("load")], [by("install"), 0]], "inconclusive baseline-varies"],
    ["noise per load", [[1, by("load")], [2, 2]], "masked varies load"],
    ["noise per site", [[1, by("site")]], "masked varies site"],
    ["noise per session", [[1, by("session")]], "masked varies session"],
    ["noise per session and install", [[1, (p) => `${p.session}${p.install}`]], "masked varies session"],
    ["the finest boundary of any platform", [[1, by("session")], [2, by("site")]], "masked varies site"],
    ["noise per install", [[1, by("install")], [2, 9]], "unmasked install-tag"],
    ["one value for all", [[1, 0], [2, 0]], "masked standardized full"],
    ["one platform's value for all", [[1, 1], [2, 1]], "masked standardized full"],
    ["one changed value", [[1, 0], [1, 0]], "masked standardized partial"],
    ["two of three merged", [[1, 0], [2, 0], [3, 3]], "masked standardized partial"],
    ["an API that throws", [[1, threw("Error")], [2, threw("Error")]], "masked standardized full"],
    ["an API that is gone", [[null, ABSENT]], "masked standardized partial"],
    ["a number that became text", [[1, "1"]], "masked standardized partial"],
    ["keys in another order", [[{ a: 1, b: 2 }, { b: 2, a: 1 }], [2, 2]], "unmasked unchanged"],
    ["two values unchanged", [[1, 1], [2, 2]], "unmasked unchanged"],
    ["one value unchanged", [[1, 1], [1, 1]], "inconclusive too-few-values"],
  ])("%s", (_, platforms, expected) => expect(judge(platforms)).toBe(expected));

  // biome-ignore format: a table
  test.each([
    [{ f: 0.5, alpha: 0.1 }, 3, "inconclusive too-few-values"],
    [{ f: 0.5, alpha: 0.1 }, 4, "unmasked unchanged"],
    [{ f: 0.5, alpha: 0.25 }, 2, "inconclusive too-few-values"],
    [{ f: 0.75, alpha: 0.3 }, 1, "unmasked unchanged"],
  ])("with %o, %i distinct values give %s", (thresholds, k, expected) => {
    expect(judge(Array.from({ length: k }, (_, value) => [value, value]), thresholds)).toBe(expected);
  });
});

test("codecs that differ on a start's first page only are the browser's own doing", () => {
  const verdictOf = (shown) => {
    const listing = (list) => (position) => ({ codecs: list(position) });
    return model([
      ...arm(
        null,
        "p",
        listing(() => "real"),
      ),
      ...arm("pet", "p", listing(shown)),
    ]).codecs;
  };
  const atStart = ({ site, load }) => (site === 0 && load === 0 ? "more" : "real");
  expect(verdictOf(atStart)).toMatchObject({ verdict: "inconclusive", reason: "baseline-varies" });
  expect(verdictOf(by("load")).verdict).toBe("masked");
});

describe("emulation", () => {
  // biome-ignore format: a table
  test.each([
    ["back to the machine's own value", [["linux", "linux"], ["win", "linux", true]], "inconclusive emulation-discarded"],
    ["the machine's own value is unknown", [["mac", "linux", true], ["win", "linux", true]], "inconclusive emulation-discarded"],
    ["a value of the PET's own", [["linux", "win"], ["mac", "win", true]], "masked standardized full"],
    ["discarded here, changed there", [["linux", "other"], ["win", "linux", true]], "masked standardized partial"],
    ["left alone", [["linux", "linux"], ["win", "win", true]], "unmasked unchanged"],
  ])("%s", (_, platforms, expected) => {
    expect(judge(platforms)).toBe(expected);
    expect(model(lines(platforms)).x.emulated).toBe(true);
  });

  test("a browser of another version that discards the emulated system has not merged the systems", () => {
    const emulated = { emulated: ["platform", "userAgent"] };
    const older = { platform: "Linux", userAgent: "Linux 128" };
    const verdicts = model([
      ...arm(null, "own", { platform: "Linux", userAgent: "Linux 153" }),
      ...arm(null, "windows", { platform: "Win32", userAgent: "Windows 153" }, emulated),
      ...arm("pet", "own", older),
      ...arm("pet", "windows", older, emulated),
    ]);
    expect(verdicts.platform.reason).toBe("emulation-discarded");
    expect(verdicts.userAgent.extent).toBe("partial");
  });
});

describe("missing evidence", () => {
  const firstInstall = (position) => position.install === 0;
  // biome-ignore format: a table
  test.each([
    ["every read timed out", [[1, TIMED_OUT], [2, TIMED_OUT]], "inconclusive missing-evidence"],
    ["a time-out is not variation", [[1, only((p) => p.load === 0, () => 1)], [2, 2]], "unmasked unchanged"],
    ["a platform that timed out adds no value", [[1, 1], [2, TIMED_OUT]], "inconclusive too-few-values"],
    ["a rewritten header", [[UNOBSERVABLE, UNOBSERVABLE]], "inconclusive unobservable"],
    ["a change that may be an install tag", [[1, only(firstInstall, () => 7)]], "inconclusive missing-evidence"],
    ["a tag that the baseline may have too", [[only(firstInstall, () => 1), by("install")]], "inconclusive missing-evidence"],
    ["a tag that may be noise per session", [[1, only((p) => p.session === 0, by("install"))]], "inconclusive missing-evidence"],
  ])("%s", (_, platforms, expected) => expect(judge(platforms)).toBe(expected));

  test("a planned second install that was lost leaves a partial change inconclusive", () => {
    const observations = lines([[1, 7]]).filter(firstInstall);
    expect(model(observations).x.verdict).toBe("masked");
    expect(model(observations, DEFAULTS, ["install"]).x.reason).toBe("missing-evidence");
  });

  test.each(["run", "runner", "platform", "browser"])("arms that differ in %s are not compared", (field) => {
    const observations = [...arm(null, "p", { x: 1 }), ...arm("pet", "p", { x: 2 }, { [field]: "other" })];
    expect(compareArms(observations, "pet", "firefox")).toEqual([]);
  });

  test("only the top page decides", () => {
    const worker = arm("pet", "p0", { x: 99 }, { context: "worker" });
    expect(
      model([
        ...lines([
          [1, 1],
          [2, 2],
        ]),
        ...worker,
      ]).x.reason,
    ).toBe("unchanged");
  });
});

describe("elements that a blocker hides", () => {
  const verdictOn = (attribute, isMissed) =>
    model([
      ...arm(null, "p", { [attribute]: [] }),
      ...arm("pet", "p", (position) => ({ [attribute]: isMissed(position) ? [] : ["ad-slot"] })),
    ])[attribute];
  const once = ({ install, session, site, load }) => install + session === 0 && site + load === 2;

  test("one load that gave up waiting is no variation, though it would be for another attribute", () => {
    expect(verdictOn("domBlockers", once)).toMatchObject({ verdict: "masked", reason: "standardized" });
    expect(verdictOn("plugins", once)).toMatchObject({ reason: "varies", boundary: "load" });
  });

  test("a site on which nothing is ever hidden still shows", () => {
    expect(verdictOn("domBlockers", ({ site }) => site === 1)).toMatchObject({ boundary: "site" });
  });
});

test("a verdict carries the values seen on each platform", () => {
  expect(
    model(
      lines([
        [1, by("site")],
        [2, (p) => JSON.stringify(p)],
      ]),
    ).x.evidence,
  ).toMatchObject([
    { platform: "p0", baseline: [1], pet: ["v0", "v1"] },
    { platform: "p1", baseline: [2], omitted: 12 },
  ]);
});

test("a PET that changes nothing masks nothing, in any order of lines", () => {
  const values = fc.array(fc.jsonValue({ maxDepth: 2 }), { minLength: 1, maxLength: 4 });
  const property = fc.property(values, fc.boolean(), (seen, reverse) => {
    const observations = lines(seen.map((value) => [value, structuredClone(value)]));
    expect(model(reverse ? observations.toReversed() : observations).x.verdict).not.toBe("masked");
  });
  fc.assert(property, { seed: 2018, numRuns: 100 });
});
