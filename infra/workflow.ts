import { Duration, Stack } from "aws-cdk-lib";
import { FargatePlatformVersion } from "aws-cdk-lib/aws-ecs";
import type { IFunction } from "aws-cdk-lib/aws-lambda";
import {
  Choice,
  Condition,
  DefinitionBody,
  Errors,
  Fail,
  Map as FanOut,
  IntegrationPattern,
  JitterType,
  JsonPath,
  LogLevel,
  Pass,
  StateMachine,
  Succeed,
  TaskInput,
  type TaskStateBase,
  Timeout,
} from "aws-cdk-lib/aws-stepfunctions";
import {
  EcsFargateLaunchTarget,
  EcsRunTask,
  LambdaInvoke,
  type LambdaInvokeProps,
} from "aws-cdk-lib/aws-stepfunctions-tasks";
import { Construct } from "constructs";
import type { AwsOptions } from "../analysis/schemas/cloud-config.ts";
import type { Runner } from "../analysis/schemas/names.ts";
import { LAMBDA_SECONDS } from "../functions/plan/jobs.ts";
import { RUN_HOURS } from "../functions/plan/time-limit.ts";
import { acknowledge } from "./acknowledge.ts";
import type { DesktopRunner } from "./runners.ts";
import { logGroupOf } from "./step-lambda.ts";

export interface WorkflowProps {
  readonly plan: IFunction;
  readonly headless: IFunction;
  readonly desktop: DesktopRunner;
  readonly review: IFunction;
  readonly report: IFunction;
  readonly options: AwsOptions;
}

const LAMBDA_BUSY = [
  "Lambda.TooManyRequestsException",
  "Lambda.ServiceException",
  "Lambda.AWSLambdaException",
  "Lambda.SdkClientException",
  "Lambda.ClientExecutionTimeoutException",
];
/** A RunTask that finds no capacity, or exceeds the vCPU quota, surfaces as `AmazonECS.Unknown`. */
const ECS_BUSY = [
  "AmazonECS.Unknown",
  "ECS.AmazonECSException",
  "ECS.ServerException",
  "ECS.ThrottlingException",
  "ECS.SdkClientException",
];

/** Plan, then visit and review in rounds, then report. */
export class Workflow extends Construct {
  readonly stateMachine: StateMachine;

  constructor(
    scope: Construct,
    id: string,
    { plan, headless, desktop, review, report, options }: WorkflowProps,
  ) {
    super(scope, id);
    const payload = TaskInput.fromObject({
      execution: JsonPath.executionId,
      startedAt: JsonPath.executionStartTime,
    });
    const unmeasured = new Fail(this, "Nothing measured", {
      error: "NothingMeasured",
      cause: "No PET could be measured. The report says why.",
    });
    const reporting = this.#invoke("Report", { lambdaFunction: report });
    reporting.next(
      new Choice(this, "Measured anything?")
        .when(Condition.numberEquals("$.measured", 0), unmeasured)
        .otherwise(new Succeed(this, "Done")),
    );
    const inLambda = this.#invoke("Visit in Lambda", {
      lambdaFunction: headless,
      resultPath: JsonPath.DISCARD,
    });
    const round = this.#fanOut("headless", options.lambdas, inLambda);
    const hasJobs = Condition.or(Condition.isPresent("$.headless[0]"), Condition.isPresent("$.desktop[0]"));
    // The runners take turns: a new account has ten Lambdas at once, and the collector needs most of them.
    round
      .next(this.#fanOut("desktop", options.tasks, this.#runTask("Visit on Fargate", desktop)))
      .next(
        this.#invoke("Review", { lambdaFunction: review }).addCatch(reporting, {
          resultPath: "$.unreviewed",
        }),
      )
      .next(new Choice(this, "Anything open?").when(hasJobs, round).otherwise(reporting));

    // Under this prefix, one entry in the account's small resource policy for logs serves every state machine.
    const logGroupName = `/aws/vendedlogs/states/${Stack.of(this).stackName}-${this.node.addr.slice(-8)}`;
    this.stateMachine = new StateMachine(this, "StateMachine", {
      definitionBody: DefinitionBody.fromChainable(
        this.#invoke("Plan", { lambdaFunction: plan, payload }).next(round),
      ),
      timeout: Duration.hours(RUN_HOURS),
      logs: { destination: logGroupOf(this, options.retentionDays, logGroupName), level: LogLevel.ALL },
    });
    acknowledge(this.stateMachine, { SF2: "The execution's history already times each step." });
    acknowledge(this.stateMachine.role, {
      IAM5: "CDK's grants cover every version of the functions and of the task definition. Log delivery takes no resource, and a task's id is not known before it starts.",
    });
  }

  /** A job that fails for good is noted for the report, and the others go on. */
  #fanOut(runner: Runner, maxConcurrency: number, visit: TaskStateBase): FanOut {
    // The cause of an error may be 32 KB, and all the jobs' results must fit one payload.
    const giveUp = new Pass(this, `Give up a ${runner} job`, {
      parameters: { "job.$": "$.job", "error.$": "$.failure.Error" },
    });
    // A job stops by itself when the time is up, but only starting each of those that are left could take hours.
    const inTime = new Choice(this, `Time for a ${runner} job?`)
      .when(
        Condition.timestampGreaterThanJsonPath("$$.State.EnteredTime", "$.startBy"),
        new Succeed(this, `Pass over a ${runner} job`),
      )
      .otherwise(visit.addCatch(giveUp, { resultPath: "$.failure" }));
    const path = `$.${runner}`;
    return new FanOut(this, `Each ${runner} job`, {
      itemsPath: path,
      resultPath: path,
      maxConcurrency,
    }).itemProcessor(inTime);
  }

  #invoke(name: string, props: LambdaInvokeProps): TaskStateBase {
    const task = new LambdaInvoke(this, name, {
      ...props,
      payloadResponseOnly: true,
      retryOnServiceExceptions: false,
      taskTimeout: Timeout.duration(Duration.seconds(LAMBDA_SECONDS + 60)),
    });
    return withRetries(task, LAMBDA_BUSY, 10);
  }

  #runTask(name: string, runner: DesktopRunner): TaskStateBase {
    const environment = [
      { name: "RUN", value: JsonPath.stringAt("$.run") },
      { name: "JOB", value: JsonPath.stringAt("$.job") },
    ];
    const task = new EcsRunTask(this, name, {
      integrationPattern: IntegrationPattern.RUN_JOB,
      cluster: runner.cluster,
      taskDefinition: runner.task,
      launchTarget: new EcsFargateLaunchTarget({ platformVersion: FargatePlatformVersion.LATEST }),
      subnets: runner.subnets,
      assignPublicIp: runner.isPublic,
      securityGroups: [runner.securityGroup],
      containerOverrides: [{ containerDefinition: runner.container, environment }],
      taskTimeout: Timeout.at("$.timeoutSeconds"),
      resultPath: JsonPath.DISCARD,
    });
    return withRetries(task, ECS_BUSY, 60);
  }
}

/** Every step can be repeated safely. A busy service gets more patience than a step that failed. */
function withRetries(task: TaskStateBase, busy: string[], firstWaitSeconds: number): TaskStateBase {
  const backOff = { backoffRate: 2, maxDelay: Duration.minutes(10), jitterStrategy: JitterType.FULL };
  return task
    .addRetry({ errors: busy, interval: Duration.seconds(firstWaitSeconds), maxAttempts: 6, ...backOff })
    .addRetry({ errors: [Errors.ALL], interval: Duration.seconds(10), maxAttempts: 2, ...backOff });
}
