import { StateMachine } from "aws-local-stepfunctions";

export const PAYLOAD_BYTES = 256 * 1024;
export const HISTORY_EVENTS = 25_000;

/** Does a Task state's work. It throws an error whose name is the one that Step Functions would see. */
export type Perform = (name: string, state, input) => Promise<unknown>;

export function taskStates(definition): [string, Record<string, unknown>][] {
  return Object.entries(definition.States).flatMap(([name, state]) => {
    if (state.Type === "Map") return taskStates(state.ItemProcessor);
    return state.Type === "Task" ? [[name, state]] : [];
  });
}

/**
 * AWS looks a `TimeoutSecondsPath` up in the state's input, and the library looks in its `Parameters`. This has
 * the library hand the value to the task instead.
 */
function withTimeoutsAsParameters(definition) {
  const copy = structuredClone(definition);
  for (const [, state] of taskStates(copy).filter(([, { TimeoutSecondsPath }]) => TimeoutSecondsPath)) {
    state.Parameters["TimeoutSeconds.$"] = state.TimeoutSecondsPath;
    delete state.TimeoutSecondsPath;
    // The least that the plan gives a task. The library's own default is a minute, unlike that of AWS.
    state.TimeoutSeconds = 900;
  }
  return copy;
}

/** Runs a definition without its waits between retries, and keeps a history with the events that AWS would record. */
export function execute(definition, arn: string, perform: Perform, startTime = new Date()) {
  const execution = { history: [], largestPayload: 0 };
  const record = (type: string, details = {}) =>
    execution.history.push({
      id: execution.history.length + 1,
      timestamp: Date.now() / 1000,
      type,
      ...details,
    });
  const weigh = (payload) => {
    execution.largestPayload = Math.max(
      execution.largestPayload,
      Buffer.byteLength(JSON.stringify(payload ?? null)),
    );
  };

  const handlerOf = (name: string, state) => async (input) => {
    const [kind, details, steps] = state.Resource.startsWith("arn:aws:lambda:")
      ? ["LambdaFunction", "lambdaFunctionFailedEventDetails", ["Scheduled", "Started"]]
      : ["Task", "taskFailedEventDetails", ["Scheduled", "Started", "Submitted"]];
    weigh(input);
    for (const step of steps) record(kind + step);
    try {
      const result = await perform(name, state, input);
      weigh(result);
      record(`${kind}Succeeded`);
      return result;
    } catch (error) {
      record(`${kind}Failed`, { [details]: { error: error.name, cause: error.message } });
      throw error;
    }
  };
  const tasks = taskStates(definition);
  // The library would put the present time there.
  const dated = JSON.parse(
    JSON.stringify(definition).replaceAll("$.Execution.StartTime", "$.Given.StartTime"),
  );
  const { result, eventLogs } = new StateMachine(withTimeoutsAsParameters(dated)).run(
    {},
    {
      context: {
        Execution: { Id: arn },
        Given: { StartTime: startTime.toISOString() },
        // The library does not supply this.
        State: {
          get EnteredTime() {
            return new Date().toISOString();
          },
        },
      },
      overrides: {
        taskResourceLocalHandlers: Object.fromEntries(
          tasks.map(([name, state]) => [name, handlerOf(name, state)]),
        ),
        retryIntervalOverrides: Object.fromEntries(tasks.map(([name]) => [name, 0])),
      },
    },
  );

  async function transcribe() {
    for await (const { type, state } of eventLogs) {
      if (type.startsWith("MapIteration")) record(type);
      if (type !== "StateEntered" && type !== "StateExited") continue;
      weigh(state.input);
      weigh(state.output);
      const exited = type === "StateExited" && {
        stateExitedEventDetails: { name: state.name, output: JSON.stringify(state.output) },
      };
      if (state.type === "Map") record(exited ? "MapStateSucceeded" : "MapStateStarted");
      record(state.type + type, exited);
    }
  }
  record("ExecutionStarted");
  const ended = Promise.allSettled([result, transcribe()]).then(([{ value, reason }]) => {
    const error = reason && { error: reason.cause?.name, cause: reason.cause?.message ?? reason.message };
    record(error ? "ExecutionFailed" : "ExecutionSucceeded", error && { executionFailedEventDetails: error });
    return { ...execution, output: value, error };
  });
  return { history: execution.history, ended };
}
