import { isCostContext } from "../costs/records.ts";
import { recordCells } from "../report/coverage.ts";
import { type Measured, measurePet } from "../report/measure.ts";
import { cellKey, selectObservations } from "../report/select.ts";
import type { RunSoFar } from "../review/review.ts";
import type { Cell, PlannedPet } from "../schemas/plan.ts";

/** A run's stock browsers, with those of its PETs' cells that `keeps` picks. */
export function baselinesWith(run: RunSoFar, keeps: (cell: Cell) => boolean): RunSoFar {
  const { plan, observations, outcomes } = run;
  const cells = plan.cells
    .filter((cell) => cell.pet === null || keeps(cell))
    // What a baseline did in the first round is asked of the PET too. As a follow-up, it asks nothing.
    .map((cell) => (cell.pet === null ? { ...cell, round: cell.round || 1 } : cell));
  const keys = new Set(cells.map((cell) => cellKey({ ...cell, run: plan.run })));
  const ids = new Set(cells.map(({ id }) => id));
  return {
    plan: { ...plan, cells },
    // The times of tasks compare only with those of the same moment.
    observations: observations.filter((line) => keys.has(cellKey(line)) && !isCostContext(line.context)),
    outcomes: outcomes.filter(({ cell }) => ids.has(cell)),
  };
}

export function measureIn({ plan, observations: all, outcomes }: RunSoFar, pet: PlannedPet): Measured {
  const observations = selectObservations(all, [plan], outcomes);
  return measurePet(pet, observations, recordCells([plan], outcomes, observations), plan.settings);
}
