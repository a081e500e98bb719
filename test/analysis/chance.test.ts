import { expect, test } from "vitest";
import { chanceOfOnePool, showsMoreOften } from "../../analysis/evidence/chance.ts";

const trial = (hits, draws, maskHits, maskDraws) => [
  { place: { hits, draws }, mask: { hits: maskHits, draws: maskDraws } },
];

test("the worked examples of the manual", () => {
  expect(
    chanceOfOnePool([
      [4, 8],
      [4, 0],
    ]),
  ).toBeCloseTo(0.0317, 4);
  expect(
    chanceOfOnePool([
      [6, 12],
      [10, 0],
    ]),
  ).toBeCloseTo(0.00047, 5);
  expect(
    chanceOfOnePool([
      [4, 1],
      [7, 0],
    ]),
  ).toBeCloseTo(0.39, 2);
  expect(
    chanceOfOnePool([
      [4, 4],
      [4, 0],
      [0, 4],
    ]),
  ).toBeCloseTo(2 ** -8, 9);
});

test.each([
  ["never", trial(0, 8, 4, 12), "no"],
  ["as often as the mask, and long enough", trial(8, 24, 10, 30), "no"],
  ["always, but only four times", trial(4, 4, 4, 12), "open"],
  ["always, ten times", trial(10, 10, 6, 18), "yes"],
  ["once, where the mask has not been seen to", trial(1, 20, 0, 12), "open"],
  ["half of the time, from a huge pool", trial(3, 8, 0, 120), "yes"],
])("a place that shows the real value %s", (_, trials, answer) => {
  expect(showsMoreOften(trials)).toBe(answer);
});

test("each further place that is tried asks for more", () => {
  expect([1, 30].map((places) => showsMoreOften(trial(10, 10, 6, 18), places))).toEqual(["yes", "open"]);
});
