import type { Deployment } from "../plan/deployment.ts";
import type { RunState, VisitedState } from "../plan/documents.ts";
import { planFollowUps } from "../plan/follow-up.ts";
import { planRoundJobs } from "../plan/jobs.ts";
import { startRound } from "../plan/start-run.ts";
import { gatherEvidence } from "./evidence.ts";
import { deployedPopulation } from "./population.ts";

/** The review step in AWS. A round with no jobs ends the run. Called again for the same round, it changes nothing. */
export async function planNextRound(state: VisitedState, deployment: Deployment): Promise<RunState> {
  const evidence = await gatherEvidence(state, deployment);
  const { population } = await deployedPopulation(deployment);
  const { files, failed, isCut: wasCut } = evidence;
  const next = wasCut ? evidence.plan : planFollowUps(evidence, population);
  const { plan, jobs, isCut } = planRoundJobs(evidence, next, deployment.deployed.suite.aws);
  return startRound(
    { plan, jobs: [...evidence.jobs, ...jobs], files, failed, isCut: wasCut || isCut },
    (state.round ?? 0) + 1,
    { ...deployment, run: state.run },
  );
}
