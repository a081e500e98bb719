// Look-alikes on synthetic visitors, against counts of their pairs one by one.
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { scoreMasks } from "../../../analysis/index.ts";
import { seededRandom } from "../../../analysis/scoring/random.ts";
import { populationOf, scoreOf } from "../../support/populations.ts";
import { reportOf, seen, TOO_FEW, VARIES } from "../../support/reports.ts";
import { simulateRun } from "../../support/simulate.ts";

const VALUES = {
  hardwareConcurrency: [4, 8, 2, 6, 12, 16],
  "screen.width": [1920, 1400, 1366, 1536, 2560, 1280],
  canvas: [..."abcdefghijkl"],
};
const IDS = Object.keys(VALUES);

function visitors(count: number, seed: number) {
  const random = seededRandom(seed);
  const pick = (values) => values[Math.floor(random() ** 2 * values.length)];
  return Array.from({ length: count }, () => Object.fromEntries(IDS.map((id) => [id, pick(VALUES[id])])));
}

/** Per million pairs of two different visitors, of whom the first shows one thing and the second another. */
function countPairs(rows, first, second = first) {
  const everyone = rows.flatMap((row) => Array(row.weight ?? 1).fill(row));
  const [ones, others] = [first, second].map((shows) => everyone.map((row) => JSON.stringify(shows(row))));
  let alike = 0;
  for (const [i, one] of ones.entries())
    for (const [j, other] of others.entries()) alike += +(i !== j && one === other);
  return (1e6 * alike) / (everyone.length * (everyone.length - 1));
}

const ROWS = visitors(2000, 1);
const POPULATION = populationOf(ROWS);
const linkingOf = (attributes, rest = {}) => scoreOf(POPULATION, attributes, rest).linking;
const crossing = (changes) => ({
  read: "same",
  load: "same",
  site: "same",
  session: "same",
  install: "varies",
  ...changes,
});

/** What a mask file says, and what its user then shows in both visits. Undefined is ignored for everybody. */
const MASKS = {
  unmasked: ["unmasked", (real) => real],
  noise: ["masked", () => undefined],
  constant: [{ transform: { constant: 4 } }, () => 4],
  clamp: [{ transform: { max: 8 } }, (real) => Math.min(real, 8)],
  buckets: [{ transform: { buckets: 4 } }, (real) => real - (real % 4)],
  table: [
    {
      transform: {
        table: [
          [6, 4],
          [1366, 1400],
          [8, 12],
        ],
      },
    },
    (real) => ({ 6: 4, 1366: 1400, 8: 12 })[real] ?? real,
  ],
};

test("each rate is a plain count of pairs, weights included", () => {
  const anyMask = fc.constantFrom(...Object.values(MASKS));
  const property = fc.property(
    anyMask,
    anyMask,
    fc.boolean(),
    fc.nat(1e6),
    (cores, width, hidesCanvas, seed) => {
      const rows = visitors(60, seed).map((row, index) => ({ ...row, weight: 1 + ((index * seed) % 4) }));
      const masks = {
        hardwareConcurrency: cores,
        "screen.width": width,
        canvas: MASKS[hidesCanvas ? "noise" : "unmasked"],
      };
      const attributes = Object.fromEntries(IDS.map((id) => [id, masks[id][0]]));
      const { plain, determined } = scoreOf(populationOf(rows), attributes, {
        share: 0.3,
        detectable: false,
      }).linking;

      const user = (row) => IDS.map((id) => masks[id][1](row[id]));
      const other = (row) => IDS.map((id) => (masks[id] === MASKS.noise ? undefined : row[id]));
      const [everyone, alone] = [countPairs(rows, user), countPairs(rows, user, other)];
      for (const link of [plain.acrossSites, plain.onReturn, determined.acrossSites]) {
        expect(link.without).toBeCloseTo(
          countPairs(rows, (row) => IDS.map((id) => row[id])),
          6,
        );
        expect(link.everyone.estimate).toBeCloseTo(everyone, 6);
        expect(link.alone.estimate).toBeCloseTo(alone, 6);
        expect(link.atShare.estimate).toBeCloseTo(0.3 * everyone + 0.7 * alone, 6);
        for (const { low, estimate, high } of [link.everyone, link.alone, link.atShare])
          expect([low <= estimate, estimate <= high]).toEqual([true, true]);
      }
    },
  );
  fc.assert(property, { seed: 18, numRuns: 100 });
});

describe.each([
  ["detectable", true, 4],
  ["undetectable, with a rare value", false, 16],
])("in a crowd with a PET that is %s", (_, detectable, cores) => {
  const attributes = {
    hardwareConcurrency: { transform: { constant: cores } },
    canvas: detectable ? "masked" : "unmasked",
  };
  const linkAt = (share) => linkingOf(attributes, { share, detectable }).plain.acrossSites;

  /** The users' mean look-alikes per million, over many crowds in which each visitor uses it by chance. */
  function simulate(share: number) {
    const random = seededRandom(7);
    let [users, alike] = [0, 0];
    for (let crowd = 0; crowd < 100; crowd++) {
      const shown = ROWS.map((row) => {
        const isUser = random() < share;
        const own = isUser
          ? { ...row, hardwareConcurrency: cores, ...(detectable && { canvas: "noise" }) }
          : row;
        return { isUser, key: JSON.stringify(own) };
      });
      const sets = Object.groupBy(shown, ({ key }) => key);
      for (const { key } of shown.filter(({ isUser }) => isUser)) {
        users += 1;
        alike += sets[key].length - 1;
      }
    }
    return (1e6 * alike) / users / (ROWS.length - 1);
  }

  test.each([0.05, 0.5])("a share of %d counts the look-alikes of atShare", (share) => {
    expect(simulate(share) / linkAt(share).atShare.estimate).toBeCloseTo(1, 1);
  });

  test("the outcome flips at breakEven, and depends on a share that is unknown", () => {
    const { breakEven, without, outcome, turnsOn, atShare } = linkAt(undefined);
    expect([outcome, turnsOn, atShare]).toEqual(["depends", ["share"], undefined]);
    expect([0.99, 1, 1.01].map((part) => linkAt(part * breakEven).outcome)).toEqual([
      "easier",
      "same",
      "harder",
    ]);
    expect([simulate(0.8 * breakEven) < without, simulate(1.2 * breakEven) > without]).toEqual([true, true]);
  });
});

test("the bounds hold the rate of all visitors in 19 of 20 small samples", () => {
  const truth = scoreOf(populationOf(visitors(40_000, 0)), {}).linking.plain.acrossSites.without;
  for (const size of [25, 300]) {
    const holds = Array.from({ length: 100 }, (_, seed) => {
      const { low, high } = scoreOf(populationOf(visitors(size, seed + 1)), {}).linking.plain.acrossSites
        .everyone;
      expect(size < 300 || high < 3 * low).toBe(true);
      return low <= truth && truth <= high;
    });
    expect(holds.filter(Boolean).length).toBeGreaterThanOrEqual(93);
  }
});

const SIGN = { kind: "reveals-pet", route: "patches", message: "It shows." };
const HEADER = { kind: "reveals-pet", attribute: "header.dnt", route: "headers" };
const CONTRADICTION = { kind: "inconsistent", attribute: "platform", context: "page", route: "userAgent" };

test.each([
  ["nothing", {}, {}, [false, false], ["same", "same"]],
  ["noise", { canvas: "masked" }, {}, [false, false], ["harder", "harder"]],
  ["a patch that shows", { canvas: "masked" }, { findings: [SIGN] }, [false, true], ["harder", "depends"]],
  ["a contradiction", {}, { findings: [CONTRADICTION] }, [false, true], ["same", "easier"]],
  ["an added header", {}, { findings: [HEADER] }, [true, true], ["easier", "easier"]],
  [
    "a value that no visitor has",
    { hardwareConcurrency: { transform: { constant: 3 } } },
    {},
    [true, true],
    ["depends", "depends"],
  ],
  ["a mask file's word", {}, { findings: [HEADER], detectable: false }, [false, false], ["same", "same"]],
  [
    "noise that leaks",
    { canvas: "masked" },
    { findings: [{ kind: "leak", attribute: "canvas" }] },
    [false, false],
    ["harder", "same"],
  ],
  ["no evidence", {}, { default: "inconclusive" }, [false, false], ["depends", "depends"]],
])("who can tell, and the outcome, with %s", (_, attributes, rest, detectable, outcomes) => {
  const { plain, determined } = linkingOf(attributes, rest);
  expect([plain.detectable, determined.detectable]).toEqual(detectable);
  expect([plain.signs.length > 0, determined.signs.length > 0]).toEqual(detectable);
  expect([plain.acrossSites.outcome, determined.acrossSites.outcome]).toEqual(outcomes);
});

test.each([
  ["a boundary with no reason", { canvas: { verdict: "masked", boundary: "session" } }, {}],
  ["boundaries alone", { canvas: { verdict: "masked", boundaries: crossing({ session: "varies" }) } }, {}],
  ["a finding with no attribute", { canvas: "masked" }, { findings: [{ kind: "cross-site-tag" }] }],
  ["a finding on an unmasked attribute", {}, { findings: [{ kind: "cross-site-tag", attribute: "canvas" }] }],
])("a tag may be written as %s", (_, attributes, rest) => {
  expect(linkingOf(attributes, rest).plain.acrossSites).toMatchObject({
    outcome: "easier",
    everyone: { estimate: 0 },
  });
});

test("noise by site is called sound across sites only once a third party's frames were compared", () => {
  const canvas = seen({ ...VARIES, boundary: "site" }, { a: ["real", "one", "other"] });
  const looked = { checks: ["cross-site-tag"], contexts: ["page", "third-party-frame"] };
  const unread = { ...looked, unsettled: [{ question: "unread", context: "third-party-frame" }] };
  const outcomes = [looked, unread, { ...looked, checks: [] }, { ...looked, contexts: ["page"] }].map(
    (rest) => linkingOf({ canvas }, rest).plain.acrossSites.outcome,
  );
  expect(outcomes).toEqual(["harder", "depends", "depends", "depends"]);
});

test("a rule is a sign if no visitor has any of its results", () => {
  const isSign = (buckets) => linkingOf({ "screen.width": { transform: { buckets } } }).plain.detectable;
  expect([isSign(333), isSign(200)]).toEqual([true, false]);
});

test("a value is no sign if the population lacks the stock browser's values too", () => {
  const isSign = (real) =>
    linkingOf({ "screen.width": seen(VARIES, { a: [real, 1001, 1003] }) }).plain.detectable;
  expect([isSign(1920), isSign(999)]).toEqual([true, false]);
});

test.each([
  ["load", { boundary: "load" }, "harder", "harder"],
  [
    "site and session",
    { boundary: "site", boundaries: crossing({ site: "varies", session: "varies" }) },
    "harder",
    "harder",
  ],
  ["site, and kept", { boundary: "site", boundaries: crossing({ site: "varies" }) }, "harder", "easier"],
  [
    "site, never restarted",
    { boundary: "site", boundaries: crossing({ site: "varies", session: "untested" }) },
    "harder",
    "depends",
  ],
  ["session", { boundary: "session" }, "easier", "harder"],
  ["install", { verdict: "unmasked", reason: "install-tag" }, "easier", "easier"],
])("a draw for each %s", (_, verdict, across, back) => {
  const { plain } = linkingOf({ canvas: { verdict: "masked", reason: "varies", ...verdict } });
  expect([plain.acrossSites.outcome, plain.onReturn.outcome]).toEqual([across, back]);
});

test("a tag of four values leaves a quarter of the pairs, whether or not the population has its attribute", () => {
  const { without, everyone, tags } = linkingOf({
    audio: { verdict: "unmasked", reason: "install-tag", variants: 4 },
  }).plain.acrossSites;
  expect([everyone.estimate, tags]).toEqual([without / 4, ["audio"]]);
});

test("what was seen unchanged leaves a PET that hides nothing the same, and keeps a real gain open", () => {
  const unproven = { canvas: seen(TOO_FEW, { a: ["x", "x"] }) };
  expect(linkingOf(unproven).plain.acrossSites).toMatchObject({ outcome: "same", breakEven: null });
  const masks = { ...unproven, hardwareConcurrency: "masked" };
  expect(linkingOf(masks, { detectable: true, share: 0.1 }).plain.acrossSites).toMatchObject({
    outcome: "depends",
    turnsOn: ["untried"],
  });
});

test("where no two visitors look alike, standing out is not called free", () => {
  const population = populationOf(VALUES.canvas.map((canvas) => ({ canvas, hardwareConcurrency: 4 })));
  const { acrossSites } = scoreOf(population, { canvas: "masked" }, { detectable: true, share: 0.01 }).linking
    .plain;
  expect(acrossSites).toMatchObject({ without: 0, outcome: "depends", turnsOn: ["few-visitors"] });
});

test.each([0, 1.5, "1%"])("a share of %j is refused", (share) => {
  expect(() => linkingOf({}, { share })).toThrow(/pets\[0\]\.share/);
});

test("causes are ordered by what mending them would win, and a config's share and settings reach the score", () => {
  const population = populationOf(ROWS.map((row, index) => ({ ...row, doNotTrack: index % 20 ? "0" : "1" })));
  const { pet } = simulateRun({
    real: (platform) => ({ canvas: `image ${platform}`, doNotTrack: `${platform % 2}` }),
    mask: (_, { context, draw }) => ({
      ...(context !== "worker" && { canvas: `noise ${draw("load", 2 ** 30)}` }),
      ...(context !== "blank-frame" && { doNotTrack: "0" }),
    }),
    config: {
      pets: [{ id: "pet", browser: "chromium", extension: "x", settings: { on: true }, share: 0.2 }],
    },
  });
  const [{ causes, score, chosen, notes }] = scoreMasks(
    reportOf([JSON.parse(JSON.stringify(pet))]),
    population,
  ).pets;
  const gains = causes.map(({ id, lookAlikes }) => [id, Math.round(lookAlikes.mended / lookAlikes.unmended)]);
  expect(gains).toEqual([
    [
      "leak:workers",
      Math.round(countPairs(ROWS, ({ canvas: _, ...rest }) => rest) / countPairs(ROWS, (row) => row)),
    ],
    ["leak:frames", 1],
  ]);
  expect([score.linking.share, chosen]).toEqual([0.2, ["doNotTrack"]]);
  expect(notes).toContainEqual(
    expect.stringContaining("assumes that all its users chose the same doNotTrack"),
  );
});
