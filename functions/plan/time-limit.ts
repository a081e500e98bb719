// A run in AWS is stopped when its time is up, and then has no report. So the visits end earlier.
import type { Plan } from "../../analysis/schemas/plan.ts";

/** A run is stopped after this long, and its tickets expire. */
export const RUN_HOURS = 48;
/** The rest is for the last job to end, and for three tries each at the review and the report. */
export const VISIT_HOURS = 45;

export const OUT_OF_TIME = `The run ran short of time, since its visits must end within ${VISIT_HOURS} hours. What was not visited or followed up is inconclusive for lack of time. Lower idleMinutes, use fewer PETs, or raise aws.tasks or aws.lambdas.`;

/** In milliseconds since the epoch. */
export function visitsEndAt({ createdAt }: Pick<Plan, "createdAt">): number {
  return Date.parse(createdAt) + VISIT_HOURS * 3_600_000;
}
