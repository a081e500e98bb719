import { log } from "../../layers/aws/log.ts";
import { openDeployment } from "./deployment.ts";
import type { RunState } from "./documents.ts";
import { runIdOfExecution, startRun } from "./start-run.ts";

export async function handler(event: { execution: string; startedAt: string }): Promise<RunState> {
  const run = runIdOfExecution(event.execution, event.startedAt);
  const state = await startRun({ ...(await openDeployment()), run, startedAt: event.startedAt });
  log("INFO", "planned", { run, lambdaJobs: state.headless.length, fargateJobs: state.desktop.length });
  return state;
}
