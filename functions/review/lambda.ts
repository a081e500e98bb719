import { keepHeapSmall } from "../../layers/aws/heap.ts";
import { log } from "../../layers/aws/log.ts";
import { openDeployment } from "../plan/deployment.ts";
import type { RunState, VisitedState } from "../plan/documents.ts";
import { planNextRound } from "./next-round.ts";

keepHeapSmall();

export async function handler(visited: VisitedState): Promise<RunState> {
  const state = await planNextRound(visited, await openDeployment());
  const { run, round, headless, desktop } = state;
  log("INFO", "reviewed", { run, round, lambdaJobs: headless.length, fargateJobs: desktop.length });
  return state;
}
