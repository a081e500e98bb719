import { isDeepStrictEqual } from "node:util";
import { EDITION } from "../../analysis/contexts/places.ts";
import type { Population } from "../../analysis/population/population.ts";
import { type RunSoFar, review } from "../../analysis/review/review.ts";
import { secondLook, type Visit } from "../../analysis/review/visits.ts";
import type { Cell, Plan } from "../../analysis/schemas/plan.ts";
import { newSecret } from "./step.ts";

type Arm = Pick<Cell, "pet" | "browser" | "runner" | "baselineOf">;

/** Some PETs whose visits are in, while those of others may still be out. */
export interface Turn {
  readonly pets: readonly string[];
  readonly round: number;
}

/** The plan with the next round's cells added. It has the same cells if nothing is open, or the rounds are used up. */
export function planFollowUps(run: RunSoFar, population?: Population, turn?: Turn): Plan {
  const { plan } = run;
  const round = turn?.round ?? 1 + lastRoundOf(plan.cells);
  if (!(round <= plan.settings.rounds)) return plan;

  const cells = [...plan.cells];
  const ended = new Set(run.outcomes.map(({ cell }) => cell));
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
    const isNow = (cell: Cell): boolean => !plan.cells.includes(cell) && !cell.genuine;
    if (!cellsOn(baseline, platform).some(isNow))
      add(baseline, { question: "costs", platform, reloads: [1] });
    const cell = cellsOn(baseline, platform).find(isNow) as Cell;
    cell.tasks = [...new Set([...(cell.tasks ?? []), ...tasks])];
  };

  for (const { pet: id, visits } of review(run, population, turn?.pets)) {
    const first = cells.find((cell) => cell.pet === id);
    if (!first) continue;
    const arm = { pet: id, browser: first.browser, runner: first.runner };
    const isOwn = plan.pets.some((pet) => pet.id === id && pet.baseline);
    const baseline = { ...arm, pet: null, ...(isOwn && { baselineOf: id }) };
    for (const visit of visits) {
      if (visit.genuine) {
        // Several PETs may show the same values.
        const isPlanned = cellsOn(baseline, visit.platform).some(
          (cell) => !ended.has(cell.id) && isDeepStrictEqual(cell.genuine, visit.genuine),
        );
        if (!isPlanned) add(baseline, visit);
        continue;
      }
      // What a restart, a new install or the passing of time does to the stock browser is not the PET's doing.
      // One platform shows that. Only a deep load needs its like on the same platform.
      const hasLooked = cells.some(
        (cell) => cell.question === "second-look" && armKey(cell) === armKey(baseline),
      );
      const isMatched = !visit.deep || cellsOn(baseline, visit.platform).some(({ deep }) => deep);
      const { tasks, ...loads } = visit;
      if (!hasLooked && !visit.sweep && visit.question !== "costs")
        add(baseline, secondLook(visit.platform, 1, plan.settings));
      // It may be the baseline that did not answer.
      else if (visit.question === "unread") add(baseline, loads);
      else if (!isMatched)
        add(baseline, {
          question: visit.question,
          platform: visit.platform,
          reloads: [1],
          deep: true,
          survey: visit.survey,
        });
      if (tasks) addTasks(baseline, visit.platform, tasks);
      add(arm, visit);
    }
  }
  return { ...plan, cells };
}

/** A plan with a fixed grid has had all its rounds. */
export function lastRoundOf(cells: readonly Cell[]): number {
  return Math.max(0, ...cells.map((cell) => cell.round ?? Number.POSITIVE_INFINITY));
}

function armKey({ pet, browser, runner, baselineOf }: Arm): string {
  return JSON.stringify([pet, browser, runner, baselineOf]);
}
