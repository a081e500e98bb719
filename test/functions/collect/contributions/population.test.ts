import { writeFileSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { PUBLIC_ATTRIBUTE_IDS } from "../../../../analysis/attributes.ts";
import { ABSENT, TIMED_OUT } from "../../../../analysis/schemas/value.ts";
import { populationText } from "../../../../functions/collect/contributions/population.ts";
import { loadPopulation } from "../../../../layers/populations/load.ts";
import { scratch } from "../../../support/run-cli.ts";

const FIREFOX = "Mozilla/5.0 (X11; Linux x86_64; rv:150.0) Gecko/20100101 Firefox/150.0";

function contribution(digit, values, extra = {}) {
  const usual = {
    "header.userAgent": FIREFOX,
    "canvas.encoded": "abc",
    "screen.width": 1920,
    "screen.height": 1080,
  };
  return {
    id: digit.repeat(64),
    day: "2030-01-01",
    expiresAt: 100,
    pet: "",
    values: { ...usual, ...values },
    ...extra,
  };
}

function load(contributions, path = join(scratch(), "visitors.jsonl")) {
  writeFileSync(path, populationText(contributions, 0));
  return loadPopulation({ path });
}

test("a row has no id, no expired visitor and no value that timed out", () => {
  const given = [
    contribution("a", { audio: TIMED_OUT, webgpu: ABSENT }),
    contribution("b", {}, { expiresAt: 50 }),
  ];
  expect(JSON.parse(populationText(given, 50_000))).toEqual({
    pet: [],
    time: "2030-01-01",
    ...contribution("a", { webgpu: JSON.stringify(ABSENT) }).values,
  });
});

test("the order in which a store lists them makes no difference", () => {
  const given = [contribution("a", { canvas: "1" }), contribution("b", { canvas: "2" })];
  expect(populationText(given.toReversed(), 0)).toBe(populationText(given, 0));
});

test("it loads as a population with every attribute and the visitors' PETs", async () => {
  const everything = Object.fromEntries(PUBLIC_ATTRIBUTE_IDS.map((id) => [id, 1000]));
  const { summary, browsers } = await load([
    contribution("a", { ...everything, "header.userAgent": FIREFOX }, { pet: "uBlock Origin, Tor Browser;" }),
    contribution("b", { canvas: "same" }),
    contribution("c", { canvas: "same" }),
  ]);
  expect(summary).toMatchObject({
    attributes: [...PUBLIC_ATTRIBUTE_IDS].sort(),
    unmappedColumns: [],
    synthetic: false,
  });
  const { pets, columns } = browsers.firefox;
  expect([...pets.codes].map((code) => pets.names[code])).toEqual([["ublock origin", "tor browser"], [], []]);
  const [a, b, c] = columns.get("canvas").codes;
  expect([a === b, b === c]).toEqual([false, true]);
});

test("nothing that one visitor sends can make the population unreadable", async () => {
  const path = join(scratch(), "visitors.jsonl");
  const values = fc.dictionary(
    fc.constantFrom(...PUBLIC_ATTRIBUTE_IDS),
    fc.jsonValue({ maxDepth: 3, stringUnit: "binary" }),
  );
  const property = fc.asyncProperty(values, fc.string({ unit: "binary" }), async (odd, pet) => {
    const { summary } = await load([contribution("a", odd, { pet }), contribution("b", {})], path);
    expect(summary).toMatchObject({ rows: 2, unmappedColumns: [] });
  });
  await fc.assert(property, { seed: 1, numRuns: 100, examples: [[{ canvas: { encoded: 1 } }, "["]] });
});
