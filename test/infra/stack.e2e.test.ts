import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import validateDefinition from "asl-validator";
import { Stack as CdkStack } from "aws-cdk-lib";
import { Bucket } from "aws-cdk-lib/aws-s3";
import { beforeAll, describe, expect, test } from "vitest";
import { resolveSuite } from "../../analysis/suite.ts";
import { MOST_JOBS, planJobs } from "../../functions/plan/jobs.ts";
import { stateOf } from "../../functions/plan/start-run.ts";
import { filesUnder } from "../rehearsal/aws/account.ts";
import { failure } from "../rehearsal/aws/compute.ts";
import { execute, HISTORY_EVENTS, PAYLOAD_BYTES } from "../rehearsal/aws/execute.ts";
import { Stack } from "../rehearsal/aws/stack.ts";
import { naggedApp, synthesize } from "../rehearsal/aws/synth.ts";
import { largeConfig } from "../support/large-suite.ts";
import { ROOT } from "../support/run-cli.ts";

test("cdk-nag stops a synth that breaks one of its rules", () => {
  const app = naggedApp();
  new Bucket(new CdkStack(app, "Careless"), "Bucket");
  expect(() => app.synth()).toThrow(/AwsSolutions-S1|[Vv]alidation/);
});

describe("the default stack", () => {
  let stack: Stack;
  beforeAll(() => {
    stack = new Stack(synthesize(undefined, naggedApp()));
  });

  test("has a valid state machine", () => {
    const { isValid, errorsText } = validateDefinition(stack.definition);
    expect(isValid, errorsText()).toBe(true);
  });

  test("serves no bucket, and keeps the reports when it is destroyed", () => {
    const origins = stack
      .all("CloudFront::Distribution")
      .flatMap(({ properties }) => properties.DistributionConfig.Origins);
    expect(origins.map(({ DomainName }) => DomainName)).toEqual(
      Array(2).fill(expect.stringContaining(".lambda-url.")),
    );
    const statements = stack
      .all("S3::BucketPolicy")
      .flatMap(({ properties }) => properties.PolicyDocument.Statement);
    expect(new Set(statements.map(({ Effect }) => Effect))).toEqual(new Set(["Deny"]));
    expect(stack.one("Lambda::Url").properties.AuthType).toBe("AWS_IAM");
    expect(stack.one("S3::Bucket", "Reports").raw.DeletionPolicy).toBe("RetainExceptOnCreate");
    expect(stack.one("S3::Bucket", "Reports").properties.LifecycleConfiguration).toBeUndefined();
  });

  test("lets observations and logs expire", () => {
    expect(stack.one("DynamoDB::Table").properties.TimeToLiveSpecification).toEqual({
      AttributeName: "expiresAt",
      Enabled: true,
    });
    expect(new Set(stack.all("Logs::LogGroup").map(({ properties }) => properties.RetentionInDays))).toEqual(
      new Set([30]),
    );
  });

  test("fits a new account's quotas, with no NAT gateway", () => {
    const { States } = stack.definition;
    expect(
      States["Each desktop job"].MaxConcurrency * stack.one("ECS::TaskDefinition").properties.Cpu,
    ).toBeLessThanOrEqual(6 * 1024);
    expect(States["Each headless job"].MaxConcurrency).toBeLessThanOrEqual(10 / 4);
    for (const { properties } of stack.all("Lambda::Function")) {
      expect(properties.MemorySize).toBeLessThanOrEqual(3008);
      expect(properties.ReservedConcurrentExecutions).toBeUndefined();
    }
    expect(stack.all("EC2::NatGateway")).toEqual([]);
    expect(stack.one("EC2::SecurityGroup").properties).toMatchObject({
      SecurityGroupEgress: [{ FromPort: 443, ToPort: 443 }],
    });
    expect(stack.one("EC2::SecurityGroup").properties.SecurityGroupIngress).toBeUndefined();
  });

  test("gives a task a way to the sites: a public address, in subnets that route to the internet", () => {
    const { Parameters } =
      stack.definition.States["Each desktop job"].ItemProcessor.States["Visit on Fargate"];
    const { AssignPublicIp, Subnets } = Parameters.NetworkConfiguration.AwsvpcConfiguration;
    const open = stack
      .all("EC2::Route")
      .filter(({ properties }) => properties.DestinationCidrBlock === "0.0.0.0/0" && properties.GatewayId)
      .map(({ properties }) => properties.RouteTableId);
    const routed = stack
      .all("EC2::SubnetRouteTableAssociation")
      .filter(({ properties }) => open.includes(properties.RouteTableId))
      .map(({ properties }) => properties.SubnetId);
    expect(routed).toHaveLength(2);
    expect({ AssignPublicIp, Subnets }).toEqual({ AssignPublicIp: "ENABLED", Subnets: routed });
  });

  test("every function fits Lambda's 250 MB with its layer", () => {
    for (const { properties } of stack.all("Lambda::Function")) {
      const parts = [
        properties.Code,
        ...(properties.Layers ?? []).map((layer) => stack.find(layer).properties.Content),
      ];
      const files = parts.flatMap((part) => filesUnder(stack.codeFolder(part)));
      expect(files.reduce((bytes, path) => bytes + statSync(path).size, 0)).toBeLessThan(250e6);
    }
    expect(filesUnder(stack.codeFolder(stack.one("Lambda::LayerVersion").properties.Content))).toContainEqual(
      expect.stringMatching(/chromium\.br$/),
    );
  });

  test("the image installs the local set-up's package list, and its context has all that it copies", () => {
    const context = stack.imageFolder(
      stack.one("ECS::TaskDefinition").properties.ContainerDefinitions[0].Image,
    );
    const read = (folder: string, name: string) => readFileSync(join(folder, name), "utf8");
    const dockerfile = read(context, "Dockerfile");
    expect(dockerfile).toMatch(/apt-get install[^&]+require\("\.\/system-packages\.json"\)/);
    expect(read(context, "system-packages.json")).toBe(read(ROOT, "layers/driver/system-packages.json"));
    const copied = [...dockerfile.matchAll(/^COPY (?:--\S+ )?(.+) \.\/$/gm)].flatMap(([, names]) =>
      names.split(" "),
    );
    expect([...copied, "Dockerfile"].map((name) => join(context, name)).sort()).toEqual(
      filesUnder(context).sort(),
    );
  });

  test("alarms go to a topic that lets CloudWatch publish, also when no run happens", () => {
    const topic = stack.output("AlertsTopic");
    expect(stack.one("CloudWatch::Alarm", "RunFailed").properties.AlarmActions).toEqual([topic]);
    expect(stack.one("CloudWatch::Alarm", "RunMissed").properties).toMatchObject({
      AlarmActions: [topic],
      MetricName: "ExecutionsStarted",
      TreatMissingData: "breaching",
    });
    expect(stack.one("SNS::TopicPolicy").properties.PolicyDocument.Statement).toContainEqual(
      expect.objectContaining({ Effect: "Allow", Principal: { Service: "cloudwatch.amazonaws.com" } }),
    );
    expect(stack.one("Scheduler::Schedule").properties.ScheduleExpression).toBe("cron(0 3 * * ? *)");
  });

  /** Runs the definition with jobs that spend every retry, each time with the longest cause that AWS passes on. */
  function worstNight(jobs, measured = 1, createdAt = new Date().toISOString()) {
    const tries = new Map();
    return execute(stack.definition, "arn", async (name, state, input) => {
      if (name === "Plan") return stateOf({ run: "20261221T030000Z-abcdef", createdAt }, jobs);
      if (name === "Report") return { measured };
      const key = JSON.stringify(input);
      tries.set(key, (tries.get(key) ?? 0) + 1);
      const [busy] = state.Retry;
      throw failure(
        tries.get(key) <= busy.MaxAttempts ? busy.ErrorEquals[0] : "E".repeat(256),
        "c".repeat(32_768),
      );
    }).ended;
  }

  test.each([
    [
      "100 PETs in Lambda on 20 platforms",
      () => planJobs(resolveSuite(largeConfig(100, 20, ["chromium"]))).jobs,
    ],
    [
      "100 PETs on Fargate on 20 platforms",
      () => planJobs(resolveSuite(largeConfig(100, 20, ["firefox"]))).jobs,
    ],
    [
      "the most jobs that a plan may have",
      () =>
        Array.from({ length: MOST_JOBS }, (_, index) => ({
          id: String(index).padStart(24, "0"),
          runner: "desktop",
          seconds: 9999,
        })),
    ],
  ])("%s stay within the limits of Step Functions, even if every job fails", async (_, jobsOf) => {
    const jobs = jobsOf();
    const { error, history, largestPayload } = await worstNight(jobs);
    expect(error).toBeUndefined();
    // Review fails as often as a job.
    expect(history.filter(({ type }) => type.endsWith("Failed"))).toHaveLength(9 * (jobs.length + 1));
    expect(history.length).toBeLessThan(HISTORY_EVENTS);
    expect(largestPayload).toBeLessThan(PAYLOAD_BYTES);
  });

  test("once the time for visits is up, no job is started, and the report is still made", async () => {
    const { jobs } = planJobs(resolveSuite({}));
    const { output, history } = await worstNight(
      jobs,
      1,
      new Date(Date.now() - 46 * 3_600_000).toISOString(),
    );
    const states = history.flatMap((event) => event.stateExitedEventDetails?.name ?? []);
    expect(states.filter((name) => /^(Pass over|Visit|Give up)/.test(name))).toEqual([
      "Pass over a headless job",
      "Pass over a desktop job",
    ]);
    expect(output).toEqual({ measured: 1 });
  });

  test("a night that measures nothing fails, so that the alarm goes off", async () => {
    expect((await worstNight([], 0)).error).toMatchObject({ error: "NothingMeasured" });
  });
});
