import { groupBy } from "../../analysis/group.ts";
import { selectObservations } from "../../analysis/report/select.ts";
import { openValuePool } from "../../analysis/report/value-pool.ts";
import type { RunSoFar } from "../../analysis/review/review.ts";
import type { Observation } from "../../analysis/schemas/observation.ts";
import type { Outcome } from "../../analysis/schemas/plan.ts";
import { isBaseline } from "../../analysis/schemas/plan.ts";
import { dataKeys } from "../../layers/aws/layout.ts";
import type { Deployment } from "../plan/deployment.ts";
import type { StoredPlan, VisitedState } from "../plan/documents.ts";
import { comparisonOf } from "../plan/jobs.ts";
import { OUT_OF_TIME, visitsEndAt } from "../plan/time-limit.ts";

/** No try has this number, so an outcome that names it selects no observations. */
const NO_ATTEMPT = 1_000_000;
const TOO_LATE = "the run's time ran out before this visit was done";

type WithFailures = StoredPlan & Required<Pick<StoredPlan, "failed">>;

/** What a run in AWS has found so far. */
export async function gatherEvidence(
  { run, round, headless, desktop }: VisitedState,
  { data, table }: Deployment,
): Promise<RunSoFar & WithFailures> {
  const stored = JSON.parse(await data.read(dataKeys.plan(run, round))) as StoredPlan;
  const failed = { ...stored.failed };
  for (const { job, error } of [...headless, ...desktop]) if (error !== undefined) failed[job] = error;
  const outcomes = settleOutcomes({ ...stored, failed }, await table.outcomes(run));
  const share = openValuePool();
  const all: Observation[] = [];
  for await (const observation of table.observations(run)) all.push(share(observation));
  const late = outcomes.some(({ message }) => message === TOO_LATE) ? [OUT_OF_TIME] : [];
  const plan = { ...stored.plan, notes: [...new Set([...stored.plan.notes, ...late])] };
  return { ...stored, plan, failed, outcomes, observations: selectObservations(all, [plan], outcomes) };
}

/** An outcome for every cell of a run in AWS, with a cause for each that gives no evidence. */
function settleOutcomes({ plan, jobs, failed }: WithFailures, stored: readonly Outcome[]): Outcome[] {
  const byCell = new Map(stored.map((outcome) => [outcome.cell, outcome]));
  const errors = new Map(jobs.flatMap((job) => job.cells.map((cell) => [cell, failed[job.id]] as const)));
  const baselines = groupBy(
    plan.cells.filter((cell) => isBaseline(cell) && byCell.get(cell.id)?.status === "ok"),
    (cell) => comparisonOf(plan, cell),
  );
  return plan.cells.map((cell) => {
    const outcome = byCell.get(cell.id);
    const lose = (message: string): Outcome => ({
      ...outcome,
      run: plan.run,
      cell: cell.id,
      attempt: NO_ATTEMPT,
      status: "lost",
      message,
    });
    if (!outcome) {
      const error = errors.get(cell.id);
      if (error) return lose(`its job failed in spite of retries (${error})`);
      return lose(Date.now() >= visitsEndAt(plan) ? TOO_LATE : "its job ended without visiting it");
    }
    // A retried job may go on on other hardware. What that changes must not be credited to the PET.
    const processors = baselines.get(comparisonOf(plan, cell))?.map(({ id }) => byCell.get(id)?.processor);
    const hasEvidence = outcome.status === "ok" || outcome.status === "lost";
    const isApart = !isBaseline(cell) && hasEvidence && processors && !processors.includes(outcome.processor);
    return isApart ? lose("it ran on another kind of processor than its baseline") : outcome;
  });
}
