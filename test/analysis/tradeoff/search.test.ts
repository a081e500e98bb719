import * as fc from "fast-check";
import { expect, test } from "vitest";
import { parseMasks } from "../../../analysis/scoring/masks.ts";
import { lengthsOf, parseRanges } from "../../../analysis/tradeoff/ranges.ts";
import { searchStrategies } from "../../../analysis/tradeoff/search.ts";
import { near } from "../../support/near.ts";
import { populationOf } from "../../support/populations.ts";
import { isBetter, rowByRow } from "../../support/row-by-row.ts";

const FIGURES = ["entropy", "unique", "atMost10", "lostPixels", "lostShare"];
const nameOf = ({ cap, quantum }) => `${cap} ${quantum}`;
const modelOf = (attributes: object) =>
  parseMasks({ pets: [{ id: "pet", browser: "chromium", attributes }] }, "masks").pets[0];

function search(population, caps: string[], quanta: string[], pet?) {
  const ranges = { caps: parseRanges(caps, "--cap"), quanta: parseRanges(quanta, "--quantum") };
  return searchStrategies(population, { browser: "chromium", ...ranges, pet });
}

function sizesIn(ranges) {
  return ranges.flatMap((range) =>
    lengthsOf(range, 0).flatMap((width) => lengthsOf(range, 1).map((height) => [width, height])),
  );
}

test("the search finds what a row-by-row loop finds, with weights, tiny screens and a PET", () => {
  const side = fc.oneof(fc.constantFrom(768, 1080, 1366, 1920), fc.integer({ min: 100, max: 2600 }));
  const visitors = fc.array(fc.tuple(side, side, fc.nat(2), fc.integer({ min: 1, max: 8 })), {
    minLength: 1,
    maxLength: 40,
    size: "max",
  });
  const property = fc.property(visitors, fc.boolean(), (screens, hasPet) => {
    const population = populationOf(
      screens.map(([width, height, fonts, count]) => ({ screen: `${width}x${height}`, fonts, count })),
    );
    const pet = hasPet ? modelOf({ fonts: "unmasked", "screen.width": "unmasked" }) : undefined;
    const result = search(
      population,
      ["900x1000..2700x1400/600x400", "150x150"],
      ["50x40..450x340/100"],
      pet,
    );

    const rows = screens.flatMap(([width, height, fonts, count]) =>
      Array(count).fill([width, height, hasPet ? fonts : 0]),
    );
    const reference = rowByRow(rows, [1000, 1000], [200, 100]);
    const all = sizesIn(result.caps).flatMap((cap) =>
      sizesIn(result.quanta).map((quantum) => ({ cap, quantum, ...rowByRow(rows, cap, quantum) })),
    );
    const beats = (a, b) =>
      FIGURES.every((id) => a[id] <= b[id] + 1e-9) && FIGURES.some((id) => a[id] < b[id] - 1e-9);
    const names = (strategies) => strategies.map(nameOf).sort();
    expect(result.searched).toBe(all.length);
    expect(result.reference).toEqual(near(reference, 6));
    expect(names(result.better)).toEqual(names(all.filter((one) => isBetter(one, reference))));
    expect(names(result.frontier)).toEqual(
      names(all.filter((one) => !all.some((other) => beats(other, one)))),
    );
    const fitting = all.filter(({ oversized }) => oversized <= reference.oversized);
    expect(names(result.fittingFrontier ?? result.frontier)).toEqual(
      names(fitting.filter((one) => !fitting.some((other) => beats(other, one)))),
    );
    for (const found of [...result.better, ...result.frontier]) {
      expect(found).toEqual(near(rowByRow(rows, found.cap, found.quantum), 6));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test("a PET's other visible attributes stay, and the strategy replaces its own window rule", () => {
  const population = populationOf(
    [0, 1, 2, 3].map((n) => ({
      screen: "1920x1080",
      "screen.availWidth": 1900 + n,
      fonts: n % 2,
      canvas: n,
      audio: n,
    })),
  );
  const pet = modelOf({
    fonts: "unmasked",
    canvas: "masked",
    "screen.availWidth": { transform: { window: "tor" } },
  });
  expect(search(population, ["1000x1000"], ["200x100"], pet)).toMatchObject({
    pet: "pet",
    visible: ["fonts"],
    reference: { entropy: 1 },
    better: [],
  });
  expect(search(population, ["1000x1000"], ["200x100"])).toMatchObject({
    visible: [],
    reference: { entropy: 0 },
  });
});

test.each([
  [["1350"], /--cap: "1350" is no size/],
  [["0x1000"], /is no size/],
  [["100x100..200x200/0"], /is no size/],
  [["300x200..200x100"], /runs backwards/],
  [["100x100..200x200/50", "150x200"], /overlap/],
  [["1x1..9999x9999"], /99,980,001 strategies, and the limit is 1,000,000/],
])("refuses the caps %j", (caps, message) => {
  expect(() => search(populationOf([{ screen: "800x600" }]), caps, ["200x100"])).toThrow(message);
});

test.each([
  [[{ fonts: "a" }], {}, /has no screen.width/],
  [[{ screen: "0x0" }], { clean: false }, /no screen.width above 0/],
  [[{ screen: "800x600" }], { browser: "firefox" }, /has no chromium visitors/],
])("refuses the population %j", (rows, options, message) => {
  expect(() => search(populationOf(rows, options), ["1000x1000"], ["200x100"])).toThrow(message);
});
