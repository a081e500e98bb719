import { expect, test } from "vitest";
import { TASK_IDS } from "../../../analysis/costs/list.ts";
import { simulateRun } from "../../support/simulate.ts";

const right = (milliseconds = 20) => ({ fault: "", hung: false, milliseconds });

/** A PET that masks nothing. `doTask` says how its cells fare at the task `timers`. */
function simulate(doTask) {
  const { plan, pet } = simulateRun({
    real: (platform) => ({ hardwareConcurrency: platform + 1 }),
    mask: () => ({}),
    config: { costs: true },
    doTask: (id, cell) => (id === "timers" && cell.pet ? doTask(cell) : right()),
  });
  const again = plan.cells
    .filter(({ round }) => round > 0)
    .map(({ pet, round, tasks }) => [round, pet, tasks]);
  return { plan, again, timers: pet.costs.tasks.timers };
}

test("tasks ride on one cell of each arm, and need no launch of their own if they work", () => {
  const { plan, again } = simulate(() => right());
  expect(plan.cells.flatMap(({ tasks }) => (tasks ? [tasks] : []))).toEqual([TASK_IDS, TASK_IDS]);
  expect(again).toEqual([]);
});

test("a task that seemed slow is done again alone, in both arms, and a busy moment is no cost", () => {
  const { again, timers } = simulate(({ round }) => right(round ? 25 : 900));
  expect(again).toEqual([
    [1, null, ["timers"]],
    [1, "pet", ["timers"]],
  ]);
  expect(timers.outcome).toBe("works");
});

test("a task that stays slow is slow", () => {
  expect(simulate(() => right(900)).timers).toMatchObject({ outcome: "slow", slowdown: 45 });
});

test("a task that never gives a result is unsettled after three launches", () => {
  const { again, timers } = simulate(() => undefined);
  expect([again.length, timers]).toMatchObject([4, { outcome: "untested", unsettled: true }]);
});
