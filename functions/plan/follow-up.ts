import { isDeepStrictEqual } from "node:util";
import { EDITION } from "../../analysis/contexts/places.ts";
import type { Population } from "../../analysis/population/population.ts";
import { type RunSoFar, review } from "../../analysis/review/review.ts";
import { secondLook, type Visit } from "../../analysis/review/visits.ts";
import type { Cell, Plan } from "../../analysis/schemas/plan.ts";
import { newSecret } from "./step.ts";

type Arm = Pick<Cell, "pet" | "browser" | "runner" | "baselineOf">;

/** The plan with the next round's cells added. It has the same cells if nothing is open, or the rounds are used up. */
export function planFollowUps(run: RunSoFar, population?: Population): Plan {
  const { plan } = run;
  const round = 1 + Math.max(...plan.cells.map((cell) => cell.round ?? Number.POSITIVE_INFINITY));
  if (!(round <= plan.settings.rounds)) return plan;

  const cells = [...plan.cells];
  const cellsOn = (arm: Arm, platform: string): Cell[] =>
    cells.filter((cell) => cell.platform === platform && armKey(cell) === armKey(arm));
  const add = (arm: Arm, visit: Visit): void => {
    const earlier = cellsOn(arm, visit.platform);
    const { emulated = [] } = earlier[0] ?? {};
    cells.push({
      id: `c${cells.length}`,
      ...arm,
      ...visit,
      install: earlier.length,
      round,
      edition: EDITION,
      emulated,
      secret: newSecret(),
    });
  };

  // The baseline does each task again beside the PETs, in one launch for all of them.
  const addTasks = (baseline: Arm, platform: string, tasks: readonly string[]): void => {
    const isNow = (cell: Cell): boolean => cell.round === round && !cell.genuine;
    if (!cellsOn(baseline, platform).some(isNow))
      add(baseline, { question: "costs", platform, reloads: [1] });
    const cell = cellsOn(baseline, platform).find(isNow) as Cell;
    cell.tasks = [...new Set([...(cell.tasks ?? []), ...tasks])];
  };

  for (const { pet: id, visits } of review(run, population)) {
    const first = cells.find((cell) => cell.pet === id);
    if (!first) continue;
    const arm = { pet: id, browser: first.browser, runner: first.runner };
    const isOwn = plan.pets.some((pet) => pet.id === id && pet.baseline);
    const baseline = { ...arm, pet: null, ...(isOwn && { baselineOf: id }) };
    for (const visit of visits) {
      if (visit.genuine) {
        // Several PETs may show the same values.
        const isPlanned = cellsOn(baseline, visit.platform).some(
          (cell) => cell.round === round && isDeepStrictEqual(cell.genuine, visit.genuine),
        );
        if (!isPlanned) add(baseline, visit);
        continue;
      }
      // What a restart, a new install or the passing of time does to the stock browser is not the PET's doing.
      // One platform shows that. Only a deep load needs its like on the same platform.
      const looks = cells.filter(
        (cell) => cell.question === "second-look" && armKey(cell) === armKey(baseline),
      );
      const isMatched = looks.some(
        ({ platform }) => platform === visit.platform || !(visit.deep || visit.lateSeconds),
      );
      const { tasks, ...loads } = visit;
      if (!isMatched && !visit.sweep && visit.question !== "costs")
        add(baseline, secondLook(visit.platform, 1, plan.settings));
      // It may be the baseline that did not answer.
      else if (visit.question === "unread") add(baseline, loads);
      if (tasks) addTasks(baseline, visit.platform, tasks);
      add(arm, visit);
    }
  }
  return { ...plan, cells };
}

function armKey({ pet, browser, runner, baselineOf }: Arm): string {
  return JSON.stringify([pet, browser, runner, baselineOf]);
}
