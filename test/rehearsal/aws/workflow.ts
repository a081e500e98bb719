import { randomUUID } from "node:crypto";
import type { Account } from "./account.ts";
import type { ApiCall } from "./calls.ts";
import { failure } from "./compute.ts";
import { execute, HISTORY_EVENTS, PAYLOAD_BYTES } from "./execute.ts";
import { json, refusal } from "./gateway.ts";
import { isAllowed } from "./iam.ts";

/** Far below AWS's own, so that a client which reads one page is caught. */
const HISTORY_PAGE = 10;

/** Step Functions and the Scheduler: the synthesized state machine, acting under its role. */
export class Workflow {
  /** Wraps each try of a task, to make it fail or happen twice. */
  interfere = (_state: string, perform: () => Promise<unknown>) => perform();
  readonly executions: { name: string; arn: string; history; ended }[] = [];
  readonly #account: Account;

  constructor(account: Account) {
    this.#account = account;
  }

  /** What the schedule does at night. With a `startTime` in the past, the run has used some of its time already. */
  fireSchedule(startTime?: Date) {
    const { Target } = this.#account.stack.one("Scheduler::Schedule").properties;
    this.#require(Target.RoleArn, "states:StartExecution", Target.Arn);
    return this.#start(Target.Arn, randomUUID(), startTime).ended;
  }

  /** The part of the API that the commands use. */
  answer(call: ApiCall) {
    const { action, input } = call;
    if (action === "states:StartExecution")
      return json({ executionArn: this.#start(input.stateMachineArn, input.name).arn });
    if (action === "states:ListExecutions") {
      const listed = this.executions.filter(
        ({ history }) =>
          !input.statusFilter || !/^Execution(Succeeded|Failed|Aborted)/.test(history.at(-1).type),
      );
      return json({ executions: listed.toReversed().map(({ name, arn }) => ({ name, executionArn: arn })) });
    }
    if (action === "states:StopExecution") {
      const { history } = this.executions.find(({ arn }) => arn === input.executionArn);
      history.push({ id: history.length + 1, timestamp: Date.now() / 1000, type: "ExecutionAborted" });
      return json({});
    }
    if (action !== "states:GetExecutionHistory") throw new Error(`The rehearsal does not know ${action}`);
    const history = this.executions.find(({ arn }) => arn === input.executionArn)?.history;
    if (!history) return refusal(call, 400, "ExecutionDoesNotExist");
    if (!input.reverseOrder) throw new Error("The rehearsal reads a history only backwards");
    const end = Number(input.nextToken ?? history.length);
    const start = Math.max(0, end - HISTORY_PAGE);
    return json({
      events: history.slice(start, end).toReversed(),
      nextToken: start > 0 ? String(start) : undefined,
    });
  }

  #start(stateMachineArn: string, name: string, startTime?: Date) {
    const { stack, faults } = this.#account;
    const { DefinitionString, RoleArn } = stack.find(stateMachineArn).properties;
    const arn = `${stateMachineArn.replace(":stateMachine:", ":execution:")}:${name}`;
    const { history, ended } = execute(
      JSON.parse(DefinitionString),
      arn,
      (stateName, state, input) =>
        this.interfere(stateName, () => this.#perform(RoleArn, state.Resource, input)),
      startTime,
    );
    const checked = ended.then((execution) => {
      if (execution.largestPayload > PAYLOAD_BYTES)
        faults.push(`A state has a payload of ${execution.largestPayload} bytes`);
      if (history.length > HISTORY_EVENTS) faults.push(`The history has ${history.length} events`);
      return execution;
    });
    this.executions.push({ name, arn, history, ended: checked });
    return this.executions.at(-1);
  }

  async #perform(role: string, resource: string, input) {
    const { compute } = this.#account;
    if (resource !== "arn:aws:states:::ecs:runTask.sync") {
      this.#require(role, "lambda:InvokeFunction", resource);
      return compute.invoke(resource, input);
    }
    const { arn, properties } = compute.taskDefinition(input.TaskDefinition);
    this.#require(role, "ecs:RunTask", arn);
    for (const passed of [properties.TaskRoleArn, properties.ExecutionRoleArn])
      this.#require(role, "iam:PassRole", passed);
    return compute.runTask(input);
  }

  #require(role: string, action: string, resource: string) {
    if (isAllowed(this.#account.stack, role, { action, resource })) return;
    this.#account.faults.push(`${role} may not ${action} ${resource}`);
    throw failure("States.Permissions");
  }
}
