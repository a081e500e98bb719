import { expect, test } from "vitest";
import { openTurns } from "../../cli/run/turns.ts";
import { openPlaces } from "../../functions/visit/places.ts";
import { simulateRun } from "../support/simulate.ts";

const real = (index) => ({ hardwareConcurrency: index + 1 });

/** The first round of two PETs that mask the same, of which the second's cells have not ended. */
function halfDone() {
  const first = simulateRun({ real, mask: () => ({ hardwareConcurrency: 8 }), config: { rounds: 0 } });
  const own = first.plan.cells.filter(({ pet }) => pet);
  const slow = own.map((cell, index) => ({
    ...cell,
    pet: "slow",
    id: `c${first.plan.cells.length + index}`,
  }));
  const plan = {
    ...first.plan,
    settings: { ...first.plan.settings, rounds: 4 },
    pets: [...first.plan.pets, { ...first.plan.pets[0], id: "slow" }],
    cells: [...first.plan.cells, ...slow],
  };
  const run = { plan, observations: [...first.observations], outcomes: [...first.outcomes] };
  const finishSlow = () => {
    run.observations.push(
      ...first.observations.flatMap((line) => (line.pet ? { ...line, pet: "slow" } : [])),
    );
    run.outcomes.push(...slow.map(({ id }) => ({ ...first.outcomes[0], cell: id })));
  };
  return { run, finishSlow };
}

test("a PET is reviewed once its own visits are in, and waits for no other's follow-ups", () => {
  const { run, finishSlow } = halfDone();
  const next = openTurns(run);
  const armsIn = (cells) => [...new Set(cells.map(({ pet, round }) => `${pet} ${round}`))];
  expect(next().map(armsIn)).toEqual([["null 1", "pet 1"]]);
  expect(next()).toEqual([]);
  finishSlow();
  expect(next().map(armsIn)).toEqual([["slow 1"]]);
  expect(new Set(run.plan.cells.map(({ id }) => id)).size).toBe(run.plan.cells.length);
});

test("an urgent cell gets the next free place", async () => {
  const newPlace = openPlaces(1);
  const [first, second, urgent] = [newPlace(), newPlace(), newPlace(true)];
  await first.take();
  const order = [];
  const waiting = Object.entries({ second, urgent }).map(async ([name, place]) => {
    await place.take();
    order.push(name);
    place.leave();
  });
  first.leave();
  await Promise.all(waiting);
  expect(order).toEqual(["urgent", "second"]);
});
