import { groupBy } from "../../analysis/group.ts";
import type { Population } from "../../analysis/population/population.ts";
import { cellsOf, recordCells } from "../../analysis/report/coverage.ts";
import type { RunSoFar } from "../../analysis/review/review.ts";
import type { Cell, Plan, PlannedPet } from "../../analysis/schemas/plan.ts";
import { lastRoundOf, planFollowUps } from "../../functions/plan/follow-up.ts";

/** A run whose plan can be added to. */
export interface GrowingRun extends RunSoFar {
  plan: Plan;
}

/** A PET that may need more visits. */
interface Waiting {
  readonly pet: PlannedPet;
  /** The last round that it had. */
  round: number;
  /** Its own cells and its baseline's, as they were after its last review. Later ones are for other PETs. */
  cells: readonly Cell[];
}

/**
 * Returns a function that reviews each PET whose visits are all in, adds its follow-ups to the plan, and gives them,
 * a list for each round. So no core waits for the slowest PET's round to end.
 */
export function openTurns(run: GrowingRun, population?: Population): () => Cell[][] {
  const cellsFor = (pet: PlannedPet): Cell[] =>
    cellsOf(pet, recordCells([run.plan], [], [])).map(({ cell }) => cell);
  const waiting = new Set<Waiting>(
    run.plan.pets.map((pet) => {
      const cells = cellsFor(pet);
      return { pet, cells, round: lastRoundOf(cells.filter((cell) => cell.pet !== null)) };
    }),
  );
  return () => {
    const ended = new Set(run.outcomes.map(({ cell }) => cell));
    const isIn = ({ cells }: Waiting): boolean => cells.every(({ id }) => ended.has(id));
    const turns = groupBy([...waiting].filter(isIn), ({ round }) => round + 1);
    return [...turns].flatMap(([round, ready]) => {
      const { plan, observations, outcomes } = run;
      const pets = ready.map(({ pet }) => pet.id);
      const { cells } = planFollowUps({ plan, observations, outcomes }, population, { pets, round });
      const added = cells.slice(plan.cells.length);
      if (added.length > 0) run.plan = { ...plan, cells };
      for (const one of ready) {
        one.cells = cellsFor(one.pet);
        // With nothing added, it may still want a genuine browser that is under way for another PET.
        if (one.cells.some((cell) => added.includes(cell))) one.round = round;
        else if (isIn(one)) waiting.delete(one);
      }
      return added.length > 0 ? [added] : [];
    });
  };
}
