import { describe, expect, test } from "vitest";
import { judgeCosts } from "../../../analysis/costs/judge.ts";
import { APIS, taskContext } from "../../../analysis/costs/records.ts";

const TASK = "image-upload";
const took = (milliseconds: number) => ({ fault: "", hung: false, milliseconds });
const WRONG = { fault: "its colours are off", hung: false, milliseconds: 0 };
const HUNG = { fault: "it never finished", hung: true, milliseconds: 0 };

const APIS_LINE = { context: APIS, values: { names: [] } };
const lines = (tries) => tries.map((values) => ({ context: taskContext(TASK), values }));

function judge(pet, baseline) {
  const { costs, again } = judgeCosts(
    [{ pet: [APIS_LINE, ...lines(pet)], baseline: lines(baseline) }],
    [TASK],
  );
  return { ...costs.tasks[TASK], isTriedAgain: again.includes(TASK) };
}

describe("a task", () => {
  test.each([
    ["right in both arms", [took(20)], [took(20)], "works", false],
    ["wrong with the PET", [WRONG], [took(20)], "broken", false],
    ["wrong in one launch of two", [took(20), WRONG], [took(20)], "broken", false],
    ["wrong in both arms", [WRONG], [WRONG], "untested", false],
    ["hung with the PET", [HUNG], [took(20)], "broken", true],
    ["hung twice with the PET", [HUNG, HUNG], [took(20)], "broken", false],
    ["hung once, and then right", [HUNG, took(20)], [took(20)], "untested", true],
    ["hung once, and then right twice", [HUNG, took(20), took(20)], [took(20)], "works", false],
    ["that is long, and hung once", [HUNG], [took(3000)], "untested", true],
    ["wrong with the PET, and once without", [WRONG], [took(20), WRONG], "untested", true],
    ["right with the PET, and once wrong without", [took(20)], [took(20), WRONG], "works", false],
    ["hung once in the baseline", [WRONG], [HUNG], "untested", true],
    ["hung twice in the baseline", [WRONG], [HUNG, HUNG], "untested", false],
    ["with no result from the PET", [], [took(20)], "untested", true],
    ["with no result from the baseline", [WRONG], [], "untested", true],
    ["ten times as slow, by under 100 ms", [took(100)], [took(10)], "works", false],
    ["900 ms longer, by under twice", [took(1900)], [took(1000), took(1000)], "works", false],
    ["300 ms longer than a baseline that may have been busy", [took(610)], [took(310)], "works", true],
    ["just slow in one launch", [took(200)], [took(100)], "untested", true],
    ["slow at first, and then not", [took(900), took(110)], [took(100)], "works", false],
    ["just slow in two launches", [took(200), took(210)], [took(100)], "slow", true],
    ["just slow in three launches", [took(200), took(210), took(220)], [took(100)], "slow", false],
    ["far slower in two launches", [took(1039), took(1100)], [took(6)], "slow", false],
    [
      "slow beside a baseline that was once busy",
      [took(900), took(900)],
      [took(800), took(20)],
      "slow",
      false,
    ],
    ["with a forged result", [{ fault: "", hung: false, milliseconds: -1 }], [took(20)], "untested", true],
  ])("%s", (_, pet, baseline, outcome, isTriedAgain) => {
    expect(judge(pet, baseline)).toMatchObject({ outcome, isTriedAgain });
  });

  test("that lacks evidence is unsettled, unlike one that the stock browser fails too", () => {
    expect([judge([], [took(20)]).unsettled, judge([WRONG], [WRONG]).unsettled]).toEqual([true, undefined]);
  });

  test("that is broken says what a user sees, and how to see it", () => {
    const { detail, reproduce } = judge([WRONG], [took(20)]);
    expect(detail).toMatch(/picture.*In the test, its colours are off\.$/);
    expect(reproduce).toContain("looksLikePhoto");
  });
});

test("with no plan, a task that only the baseline did is unsettled", () => {
  const { tasks } = judgeCosts([{ pet: [], baseline: lines([took(20)]) }], []).costs;
  expect(tasks[TASK]).toMatchObject({ outcome: "untested", unsettled: true });
});

test("of merged runs, each is judged by itself and the worst outcome counts", () => {
  const merged = (...runs) =>
    judgeCosts(
      runs.map(([pet, baseline]) => ({ pet: lines([pet]), baseline: lines([baseline]) })),
      [],
    ).costs.tasks[TASK].outcome;
  expect(merged([took(20), took(20)], [WRONG, took(20)])).toBe("broken");
  expect(merged([WRONG, WRONG], [took(900), took(900)], [took(20), took(20)])).toBe("works");
});

test("a run that did no tasks has no costs", () => {
  expect(judgeCosts([{ pet: [], baseline: [] }], [])).toBeUndefined();
});

describe("removed APIs", () => {
  const removed = (pet, baseline) => {
    const lines = (lists) => lists.map((names) => ({ context: APIS, values: { names } }));
    return judgeCosts([{ pet: lines(pet), baseline: lines(baseline) }], [TASK]).costs.removed;
  };

  test("name an interface, and not each of its members", () => {
    const stock = ["AudioContext", "AudioContext.prototype.close", "Worker", "fetch"];
    expect(removed([["fetch", "added"]], [stock])).toEqual(["AudioContext", "Worker"]);
  });

  test("leave out what comes and goes in either arm, and need a list from the PET", () => {
    expect(removed([[], ["a"]], [["a", "b"], ["a"]])).toEqual([]);
    expect(removed([], [["a"]])).toEqual([]);
  });
});
