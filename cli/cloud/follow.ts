import type { HistoryEvent } from "@aws-sdk/client-sfn";
import type { RunState, VisitedState } from "../../functions/plan/documents.ts";
import type { RunResult } from "../../functions/report/publish/finish-run.ts";
import { Executions } from "../../layers/aws/executions.ts";
import type { DeployedStack } from "../../layers/aws/stack.ts";
import { inert, print, printJson, tell } from "../terminal.ts";

interface Progress {
  run?: string;
  jobs: number;
  ended: number;
  result?: RunResult;
  failure?: string;
}

export async function start(
  stack: DeployedStack,
  options: { follow?: boolean; json?: boolean },
): Promise<void> {
  const execution = await new Executions(stack.output("StateMachineArn")).start();
  if (options.follow) await follow(stack, execution, options);
  else if (options.json) printJson({ execution });
  else print(execution);
}

export async function stop(stack: DeployedStack, name: string | undefined, json?: boolean): Promise<void> {
  const stopped = await new Executions(stack.output("StateMachineArn")).stop(name);
  if (json) printJson({ stopped });
  else
    print(
      stopped.length > 0
        ? `Stopped ${stopped.join(", ")}. A stopped run has no report.`
        : "No run is going on.",
    );
}

/** Exits with 1 if the run failed, or its report is partial. */
export async function follow(
  stack: DeployedStack,
  name: string | undefined,
  { json }: { json?: boolean },
): Promise<void> {
  const executions = new Executions(stack.output("StateMachineArn"));
  const execution = name ?? (await executions.latest());
  tell(`Following ${execution}. Ctrl-C leaves it running.`);
  const progress: Progress = { jobs: 0, ended: 0 };
  for await (const event of executions.follow(execution)) {
    const news = advance(progress, event);
    if (news) tell(`${event.timestamp?.toISOString().slice(11, 19)} ${inert(news)}`);
  }
  const { run, result, failure } = progress;
  const status = failure === undefined ? result?.status : "failed";
  if (json) printJson({ execution, run, status, failure, failedJobs: result?.failedJobs });
  else
    print(
      `Run ${run ?? execution}: ${status}.${result ? ` Get its report with: maskmeter cloud download ${run}` : ""}`,
    );
  if (status !== "ok") process.exitCode = 1;
}

/** Notes an event, and says what a person would want to know of it. */
function advance(progress: Progress, event: HistoryEvent): string | undefined {
  const exited = event.stateExitedEventDetails;
  if (exited?.name === "Plan" || exited?.name === "Review") {
    const { run, round, headless, desktop, unreviewed, isCut } = JSON.parse(
      exited.output ?? "",
    ) as VisitedState & RunState;
    if (unreviewed) return "gave up the review";
    Object.assign(progress, { run, jobs: headless.length + desktop.length, ended: 0 });
    if (round && progress.jobs === 0)
      return isCut ? "left some follow-ups out; the report says why" : "nothing more to follow up";
    const planned = round ? `follow-up round ${round}` : `run ${run}`;
    return `planned ${planned}; jobs: ${headless.length} in Lambda, ${desktop.length} on Fargate`;
  }
  if (event.type === "ExecutionRedriven") {
    progress.failure = undefined;
    return "the run was redriven";
  }
  if (exited?.name === "Report") {
    progress.result = JSON.parse(exited.output ?? "") as RunResult;
    return "published the report";
  }
  if (exited?.name?.startsWith("Pass over")) return "passed over a job, since the time for visits is up";
  if (event.type === "PassStateEntered") return "gave up a job";
  if (event.type === "MapIterationSucceeded")
    return `${++progress.ended} of ${progress.jobs} jobs have ended`;

  const ending =
    event.executionFailedEventDetails ??
    event.executionTimedOutEventDetails ??
    event.executionAbortedEventDetails;
  if (ending || /^Execution(Failed|TimedOut|Aborted)$/.test(event.type ?? "")) {
    progress.failure = describeFault(ending ?? {}) || event.type;
    return `the run failed: ${progress.failure}`;
  }
  const fault =
    event.taskFailedEventDetails ??
    event.taskSubmitFailedEventDetails ??
    event.taskTimedOutEventDetails ??
    event.lambdaFunctionFailedEventDetails ??
    event.lambdaFunctionTimedOutEventDetails;
  return fault && `a try failed: ${describeFault(fault)}`;
}

function describeFault({ error, cause = "" }: { error?: string; cause?: string }): string {
  // Lambda and ECS give a whole document as the cause.
  const [, reason = cause] = /"(?:errorMessage|StoppedReason)":\s*"((?:[^"\\]|\\.)*)"/.exec(cause) ?? [];
  return [error, reason.slice(0, 300)].filter(Boolean).join(": ");
}
