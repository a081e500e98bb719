// Simulated runs, scored on synthetic visitors whose true entropy is known.
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { scoreMasks } from "../../../analysis/index.ts";
import { seededRandom } from "../../../analysis/scoring/random.ts";
import { directMetrics, populationOf } from "../../support/populations.ts";
import { reportOf } from "../../support/reports.ts";
import { simulateRun } from "../../support/simulate.ts";

function measure(rows, reals, mask, more = {}) {
  const population = populationOf(rows);
  const { pet, plan } = simulateRun({ real: (platform) => reals[platform], mask, population, ...more });
  const { trackers } = scoreMasks(reportOf([JSON.parse(JSON.stringify(pet))]), population).pets[0].score;
  return { pet, plan, ...trackers };
}
const each = (attribute, values, times = 1) =>
  values.flatMap((value) => Array(times).fill({ [attribute]: value }));

test.each([
  ["deviceMemory", [0.25, 0.5, 1, 2, 4, 8, 16, 32]],
  ["webgl.renderer", [..."abcdefgh"].map((letter) => `card ${letter}`)],
])("buckets of %s that the platforms share are not one value for all", (attribute, values) => {
  const bucketOf = (real) => values[values.indexOf(real) & ~1];
  const reals = each(attribute, [values[4], values[5], values[5]]);
  const { pet, plain } = measure(each(attribute, values, 20), reals, (own) => ({
    [attribute]: bucketOf(own[attribute]),
  }));
  expect(pet.attributes[attribute]).toMatchObject({
    reason: "standardized",
    extent: "partial",
    coverage: 0.25,
  });
  expect([plain.low.entropy <= 2, plain.high.entropy >= 2]).toEqual([true, true]);
});

test("a bit for each install, on top of the real canvas, adds to it", () => {
  const images = Array.from({ length: 16 }, (_, index) => `image ${index}`);
  const mask = ({ canvas }, { draw }) => ({ canvas: `${canvas} and ${draw("install", 2)}` });
  const { plain } = measure(each("canvas", images, 200), each("canvas", images), mask);
  expect(plain.estimate.entropy).toBeCloseTo(5, 1);
});

test("a getter that is patched and seems unchanged is swept", () => {
  const rows = each("hardwareConcurrency", [2, 4, 6, 8, 10, 12, 16, 20], 20);
  const patches = ["Navigator.prototype.hardwareConcurrency: source shows"];
  const under = (shown, config = {}) =>
    measure(
      rows,
      each("hardwareConcurrency", [1, 2, 4]),
      (own) => ({ hardwareConcurrency: shown(own.hardwareConcurrency) }),
      { patches, config },
    );
  const clamp = (cores) => Math.min(cores, 4);

  const { pet, plain } = under(clamp);
  expect(pet.attributes.hardwareConcurrency).toMatchObject({ verdict: "masked", transform: { max: 4 } });
  expect(plain.estimate.entropy).toBeCloseTo(0.54, 2);
  // No platform has more than four, so no deep load could have shown a leak.
  expect(pet.unsettled).toEqual([{ question: "unread", attribute: "hardwareConcurrency" }]);
  expect(under(clamp, { sweepLaunches: 0 }).plain.low.entropy).toBeLessThan(0.55);
  expect(under((cores) => cores).pet.attributes.hardwareConcurrency).toMatchObject({
    reason: "unchanged",
    patched: true,
    coverage: 1,
  });
});

/** A sweep can set the cores, and cannot set the memory. */
const VALUES = {
  hardwareConcurrency: [1, 2, 3, 4, 6, 8, 12, 16, 24, 32],
  deviceMemory: [0.25, 0.5, 1, 2, 4, 8, 16, 32],
};
const ATTRIBUTES = Object.keys(VALUES);
const TAG_VALUES = 2;

/** `shows` is the value in the page, and `tells` what the plain tracker keeps of it. */
const anyMask = fc
  .record({
    form: fc.constantFrom("nothing", "constant", "clamp", "table", "noise", "offset", "tag", "tag on top"),
    limit: fc.constantFrom(2, 4, 8),
    table: fc.array(fc.constantFrom(64, 128, 256), { minLength: 10, maxLength: 10 }),
    leaks: fc.boolean(),
  })
  .map(({ form, limit, table, leaks }) => {
    const shows = (real, index, draw) =>
      ({
        nothing: real,
        constant: 64,
        clamp: Math.min(real, limit),
        table: table[index],
        noise: 100 + draw("load", 2 ** 30),
        offset: real + (1 + draw("load", 1e6)) * 1e-12,
        tag: 100 + draw("install", TAG_VALUES),
        "tag on top": 1000 * real + draw("install", TAG_VALUES),
      })[form];
    return { form, limit, table, leaks, shows, varies: form === "noise" || form === "offset" };
  });

test("the true entropy lies between the bounds of both trackers, for any masks and visitors", async () => {
  const anyReals = fc.uniqueArray(fc.nat(7), { minLength: 3, maxLength: 3 });
  const property = fc.property(
    anyMask,
    anyMask,
    anyReals,
    fc.nat(1e6),
    fc.constantFrom(0, 2),
    (first, second, own, seed, sweepLaunches) => {
      const masks = { hardwareConcurrency: first, deviceMemory: second };
      const shown = (values, draw) =>
        Object.fromEntries(
          ATTRIBUTES.map((id) => [
            id,
            masks[id].shows(values[id], VALUES[id].indexOf(values[id]), draw) ?? 64,
          ]),
        );
      const random = seededRandom(seed);
      const pick = (values) => values[Math.floor(random() ** (1 + (seed % 3)) * values.length)];
      const rows = Array.from({ length: 3000 }, () =>
        Object.fromEntries(ATTRIBUTES.map((id) => [id, pick(VALUES[id])])),
      );
      const reals = own.map((index) => Object.fromEntries(ATTRIBUTES.map((id) => [id, VALUES[id][index]])));
      const mask = (values, { context, draw }) =>
        Object.fromEntries(
          Object.entries(shown(values, draw)).filter(([id]) => !(context === "worker" && masks[id].leaks)),
        );
      const patches = ATTRIBUTES.filter((id) => masks[id].form !== "nothing").map(
        (id) => `navigator.${id}: own property`,
      );
      const { pet, ...trackers } = measure(rows, reals, mask, { seed, patches, config: { sweepLaunches } });
      // A tag that never varied is luck, which the bounds do not cover. The manual gives its rate.
      fc.pre(
        ATTRIBUTES.every(
          (id) => !masks[id].form.startsWith("tag") || pet.attributes[id].reason !== "standardized",
        ),
      );

      const visitors = rows.map((row) => {
        const tag = Math.floor(random() * TAG_VALUES);
        return { row, page: shown(row, () => tag) };
      });
      const plain = ({ page }) => ATTRIBUTES.map((id) => (masks[id].varies ? null : page[id]));
      const givesReal = (id) => masks[id].leaks || masks[id].form === "offset";
      const determined = (visitor) => [
        plain(visitor),
        ATTRIBUTES.map((id) => givesReal(id) && visitor.row[id]),
      ];
      for (const [name, sees] of Object.entries({ plain, determined })) {
        const { low, estimate, high } = trackers[name];
        // These visitors drew their tags, while the bounds count on average.
        const truth = directMetrics(visitors.map(sees)).entropy;
        expect([name, low.entropy <= truth + 0.02, truth - 0.02 <= high.entropy]).toEqual([name, true, true]);
        for (const metric of ["entropy", "unique", "atMost10"])
          expect([low[metric] <= estimate[metric] + 1e-9, estimate[metric] <= high[metric] + 1e-9]).toEqual([
            true,
            true,
          ]);
      }
    },
  );
  await fc.assert(property, { seed: 17, numRuns: 150, endOnFailure: true });
});
