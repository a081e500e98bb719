import { expect, test } from "vitest";
import { TASK_IDS } from "../../../analysis/costs/list.ts";
import { taskContext } from "../../../analysis/costs/records.ts";
import { Arm } from "../../../functions/check/arm.ts";

/** A new tab takes every load, and then does the tasks until it meets the one that `freezes` it. */
function walkThrough(arm: Arm, freezes: string) {
  const walk = arm.begin("firefox");
  for (;;) {
    const step = arm.advance(walk);
    if (typeof step === "string") return step;
    const store = (context: string) => arm.record([{ ...step.load, attempt: walk.number, context }]);
    if (step.survey && freezes === "survey") return "frozen";
    if (!step.tasks) store(step.survey ? "survey" : "page");
    for (const id of step.tasks ? arm.cell.tasks : []) {
      if (id === freezes) return "frozen";
      store(taskContext(id));
    }
  }
}

test("a task that freezes the tab is left out when the address is opened again", () => {
  const arm = new Arm("pet", "machine");
  expect([walkThrough(arm, "timers"), walkThrough(arm, "timers")]).toEqual(["frozen", "done"]);
  expect(arm.cell.tasks).toEqual(TASK_IDS.filter((id) => id !== "timers"));
});

test("so is a survey that freezes it", () => {
  const arm = new Arm("pet", "machine");
  expect([walkThrough(arm, "survey"), walkThrough(arm, "survey")]).toEqual(["frozen", "done"]);
  expect(arm.cell.tasks).toEqual(TASK_IDS);
});

test("a bar that comes up during the survey is no change of size, and a zoom is", () => {
  const arm = new Arm("pet", "machine");
  const walk = arm.begin("firefox");
  const keeps = (...sizes: string[]) => sizes.map((size) => arm.keepsSize(walk, size));
  for (let step = arm.advance(walk); !step.survey; step = arm.advance(walk)) {
    expect(keeps("800px,600px", "800px,549px")).toEqual([true, false]);
    arm.record([{ ...step.load, attempt: walk.number, context: "page" }]);
  }
  expect(keeps("800px,549px", "727px,545px")).toEqual([true, false]);
});
