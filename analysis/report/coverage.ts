import { topPages } from "../evidence/arm.ts";
import type { Comparison } from "../evidence/comparison.ts";
import { groupBy } from "../group.ts";
import type { Family } from "../schemas/names.ts";
import type { Observation } from "../schemas/observation.ts";
import type { Cell, Outcome, Plan, PlannedPet } from "../schemas/plan.ts";
import type { Missing, PetReport } from "../schemas/report.ts";
import { isEvidence } from "../schemas/value.ts";
import { cellKey, finalOutcomes } from "./select.ts";

/** A planned cell, and what came of it. */
export interface CellRecord {
  readonly run: string;
  readonly cell: Cell;
  readonly outcome: Outcome | undefined;
  readonly loadsStored: number;
}

/** A PET of a plan, or one that only observations name. */
export type ListedPet = Omit<PlannedPet, "browser"> & { readonly browser: Family };

export type PetStatus = Pick<PetReport, "status" | "message" | "missing">;

export function recordCells(
  plans: readonly Plan[],
  outcomes: readonly Outcome[],
  observations: readonly Observation[],
): CellRecord[] {
  const outcomeOf = finalOutcomes(outcomes);
  const stored = groupBy(topPages(observations), cellKey);
  return plans.flatMap((plan) =>
    plan.cells.map((cell) => ({
      run: plan.run,
      cell,
      outcome: outcomeOf(plan, cell),
      loadsStored: stored.get(cellKey({ ...cell, run: plan.run }))?.length ?? 0,
    })),
  );
}

export function loadsPlanned(cell: Cell): number {
  return (cell.sweep || cell.genuine ? 1 : 2) * cell.reloads.reduce((sum, reloads) => sum + reloads, 0);
}

/** Judged by what was stored, not only by what the runner said. */
export function isComplete({ cell, outcome, loadsStored }: CellRecord): boolean {
  return outcome?.status === "ok" && loadsStored >= loadsPlanned(cell);
}

/** The PET's own cells, and those of the baselines that it is compared with. */
export function cellsOf(pet: ListedPet, records: readonly CellRecord[]): CellRecord[] {
  const baselineKey = ({ run, cell }: CellRecord): string => `${run}/${cell.browser}/${cell.runner}`;
  const isOwn = ({ cell }: CellRecord): boolean => cell.pet === pet.id && cell.browser === pet.browser;
  const baselines = new Set(records.filter(isOwn).map(baselineKey));
  const serves = ({ cell }: CellRecord): boolean =>
    cell.pet === null && cell.baselineOf === (pet.baseline && pet.id);
  return records.filter((record) => isOwn(record) || (serves(record) && baselines.has(baselineKey(record))));
}

/** How far a PET's verdicts can be trusted. `records` are its cells; `own` are its observations. */
export function statusOf(
  pet: ListedPet,
  records: readonly CellRecord[],
  own: readonly Observation[],
  comparisons: readonly Comparison[],
): PetStatus {
  if (pet.unavailable && own.length === 0) return pet.unavailable;
  const missing = [
    ...records.filter((record) => !isComplete(record)).map(describeGap),
    ...unpairedPlatforms(records, own, comparisons),
  ];
  if (comparisons.length > 0) {
    // With every attribute inconclusive, `best` would read as "masks everything".
    if (!gaveValues(comparisons, "baseline"))
      return { status: "failed", message: "The top page gave no values without the PET." };
    if (!gaveValues(comparisons, "pet"))
      return { status: "blocked", message: "The top page gave no values with the PET." };
    return missing.length === 0
      ? { status: "ok" }
      : { status: "partial", message: `Evidence is missing: ${summarize(missing)}`, missing };
  }
  const outcomes = records.filter(({ cell }) => cell.pet !== null).map(({ outcome }) => outcome);
  const failure = outcomes.find((outcome) => outcome?.status === "failed");
  if (failure) return { status: "failed", message: failure.message };
  // A page that never reports is the PET's doing only if it reports without the PET.
  const block = outcomes.find((outcome) => outcome?.status === "blocked");
  if (block && records.some(({ cell, loadsStored }) => cell.pet === null && loadsStored > 0))
    return { status: "blocked", message: block.message };
  if (missing.length > 0)
    return { status: "failed", message: `No platform has both arms: ${summarize(missing)}`, missing };
  return {
    status: own.length > 0 ? "failed" : "skipped",
    message: "There are no observations of the top page with this PET.",
  };
}

function gaveValues(comparisons: readonly Comparison[], arm: "baseline" | "pet"): boolean {
  return comparisons.some((comparison) =>
    comparison[arm].lines().some(({ values }) => Object.values(values).some(isEvidence)),
  );
}

function describeGap({ cell, outcome, loadsStored }: CellRecord): Missing {
  const stored = `${loadsStored} of ${loadsPlanned(cell)} loads were stored`;
  const failure = loadsStored > 0 && outcome?.message ? `${outcome.message} (${stored})` : outcome?.message;
  const cause = outcome ? (failure ?? stored) : "the cell did not run to its end";
  return {
    arm: cell.pet === null ? "baseline" : "pet",
    platform: cell.platform,
    install: cell.install,
    cause,
  };
}

/** Observations that come with no plan can still show that a baseline is missing. */
function unpairedPlatforms(
  records: readonly CellRecord[],
  own: readonly Observation[],
  comparisons: readonly Comparison[],
): Missing[] {
  const plannedRuns = new Set(records.map(({ run }) => run));
  const paired = new Set(comparisons.flatMap(({ pet }) => pet.lines()));
  const unpaired = topPages(own).filter((line) => !paired.has(line) && !plannedRuns.has(line.run ?? ""));
  return [...new Set(unpaired.map((line) => line.platform))].map((platform) => ({
    arm: "baseline",
    platform,
    cause: "there are no observations without the PET from the same run and runner",
  }));
}

function summarize(missing: readonly Missing[]): string {
  const byCause = groupBy(missing, ({ arm, cause }) => `${arm} ${cause}`);
  const parts = [...byCause.values()].map((group) => {
    const places = group.map(({ platform, install }) =>
      install ? `${platform} (install ${install + 1})` : platform,
    );
    return `${group[0]?.arm === "pet" ? "the PET" : "the baseline"} on ${places.join(", ")}: ${group[0]?.cause}`;
  });
  return parts.length > 3
    ? `${parts.slice(0, 3).join("; ")}; and ${parts.length - 3} more`
    : parts.join("; ");
}
