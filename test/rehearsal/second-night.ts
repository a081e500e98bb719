import { beforeAll, expect, test } from "vitest";
import type { Report } from "../../analysis/schemas/report.ts";
import { ContributionTable } from "../../layers/aws/contribution-table.ts";
import { scratch } from "../support/run-cli.ts";
import { failure } from "./aws/compute.ts";
import { synthesize } from "./aws/synth.ts";
import { account, cloud, notices, published } from "./deployment.ts";
import { userAgentOf, writeSuite } from "./suite.ts";

export function secondNight() {
  let followed: Awaited<ReturnType<typeof cloud>>;
  let report: Report;

  beforeAll(async () => {
    await account.deploy(
      synthesize(
        writeSuite({ scriptHidesOffset: false, survey: false, aws: { scoreOnContributions: true } }),
      ),
    );
    const contributions = new ContributionTable(
      await account.storage.table(account.stack.output("ContributionsTable")),
    );
    for (let visitor = 0; visitor < 118; visitor++) {
      const values = { "header.userAgent": userAgentOf(visitor), "timezone.offset": (visitor % 9) * 60 };
      await contributions.put({
        id: String(visitor).padStart(64, "0"),
        day: "2026-01-01",
        expiresAt: 2 ** 32,
        pet: "",
        values,
      });
    }
    account.workflow.interfere = (state, perform) =>
      state === "Visit on Fargate" ? Promise.reject(failure("States.TaskFailed")) : perform();
    followed = await cloud("start", "--follow", "--json");
    report = JSON.parse((await cloud("download", "--json", "--out", scratch())).stdout);
  });

  test("the failed job costs only its own cells, and the report says so", () => {
    expect(report.pets).toMatchObject([
      {
        id: "extension",
        status: "failed",
        message: expect.stringContaining("its job failed in spite of retries (States.TaskFailed)"),
      },
      { id: "script", status: "ok" },
    ]);
  });

  test("the command shows the progress, and exits with 1", () => {
    expect(followed.stderr).toMatch(
      /1 in Lambda, 1 on Fargate.*a try failed: States.TaskFailed.*gave up a job.*published/s,
    );
    expect(JSON.parse(followed.stdout)).toMatchObject({
      run: report.experiment.runs[0],
      status: "partial",
      failedJobs: 1,
    });
    expect(followed.code).toBe(1);
  });

  test("the regression goes to the topic, and so does the PET that failed", () => {
    expect(notices()).toMatchObject([
      { TopicArn: account.stack.output("AlertsTopic"), Subject: expect.stringContaining("1 failed job") },
    ]);
    expect(notices()[0].Message).toMatch(/^script: timezone\.offset.*masked.*unmasked/m);
    expect(notices()[0].Message).toMatch(/^script: \[breaks:app-navigation\].*works → broken/m);
    expect(notices()[0].Message.match(/^extension: .{11}/gm)).toEqual(["extension: ok → failed"]);
  });

  test("it is scored on the contributions, and leads the index", async () => {
    expect(report.population).toMatchObject({
      source: expect.stringContaining("contributions"),
      synthetic: false,
    });
    expect(report.browsers.firefox.size + report.browsers.chromium.size).toBe(120);
    expect((await published("index.json")).runs.map(({ status }) => status)).toEqual(["partial", "ok"]);
    expect((await published("latest.json")).experiment.runs).toEqual(report.experiment.runs);
  });
}
