import { expect, test } from "vitest";
import { loadsOf } from "../../../functions/plan/loads.ts";

const cell = { install: 0, reloads: [2, 1] };

test("the sites take turns, and only the first session's last load of each is deep", () => {
  expect(loadsOf(cell, 0, { deepChecks: true }).map(({ site, load, deep }) => [site, load, deep])).toEqual([
    [0, 0, false],
    [1, 0, false],
    [0, 1, true],
    [1, 1, true],
  ]);
});

test("the baseline has one deep load", () => {
  const loads = loadsOf({ ...cell, pet: null }, 0, { deepChecks: true });
  expect(loads.filter(({ deep }) => deep)).toMatchObject([{ site: 1, load: 1 }]);
});

test.each([
  ["a second session", cell, 1, true, 2],
  ["a second install", { ...cell, install: 1 }, 0, true, 4],
  ["a run without deep checks", cell, 0, false, 4],
])("%s has no deep load", (_, visited, session, deepChecks, loads) => {
  expect(loadsOf(visited, session, { deepChecks }).map(({ deep }) => deep)).toEqual(Array(loads).fill(false));
});
