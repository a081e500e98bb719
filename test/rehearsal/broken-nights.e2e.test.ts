// Short nights of the synthesized stack, over TLS. In each, one thing goes wrong and there is a report all the same.
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { brotliCompressSync } from "node:zlib";
import { PutObjectCommand } from "@aws-sdk/client-s3";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import yazl from "yazl";
import { VISIT_HOURS } from "../../functions/plan/time-limit.ts";
import { writeExtension, writeFile } from "../support/extension.ts";
import { runCli } from "../support/run-cli.ts";
import { Account, filesUnder } from "./aws/account.ts";
import { OPERATOR } from "./aws/gateway.ts";
import { synthesize } from "./aws/synth.ts";

const account = await Account.open({ speaksTls: true });
afterAll(() => account.close());

const config = {
  platforms: ["los-angeles"],
  reloads: 1,
  deepChecks: false,
  libraries: false,
  costs: false,
  retries: 0,
  timeoutSeconds: 90,
  population: "synthetic-v1",
  pets: [
    { id: "oversized", browser: "chromium", extension: writeExtension({ name: "Oversized" }) },
    { id: "on-fargate", browser: "chromium", extension: writeExtension({}) },
    { id: "in-lambda", browser: "chromium", runner: "headless", script: writeFile("pet.js", ";") },
  ],
};
const assembly = synthesize(writeFile("maskmeter.json", JSON.stringify(config)));

async function night() {
  const before = account.calls.length;
  const { error } = await account.workflow.fireSchedule();
  expect({ error, faults: account.faults }).toEqual({ error: undefined, faults: [] });
  const reports = await account.storage.bucket(account.stack.output("ReportsBucket"));
  const { pets } = JSON.parse(await reports.read("latest.json"));
  const notices = account.calls.slice(before).filter(({ action }) => action === "sns:Publish");
  const metrics = account.compute.logs
    .map(({ line }) => JSON.parse(line))
    .filter((line) => "measured" in line);
  return {
    statuses: Object.fromEntries(pets.map(({ id, status }) => [id, status])),
    notices: notices.map(({ input }) => input),
    measured: metrics.at(-1).measured,
  };
}

/** A synth refuses such a folder, so the asset is swapped afterwards. */
async function inflateOversized() {
  const { bucket, key } = account.stack.fileAssets.find(({ path }) => {
    const manifest = join(path, "manifest.json");
    return existsSync(manifest) && readFileSync(manifest, "utf8").includes("Oversized");
  });
  const archive = new yazl.ZipFile();
  for (let file = 0; file <= 20_000; file++)
    archive.addBuffer(Buffer.of(), `${file}.js`, { compress: false });
  archive.end();
  const Body = await buffer(archive.outputStream);
  await account.storage.s3.send(new PutObjectCommand({ Bucket: bucket, Key: key, Body }));
}

// These nights are dated back, so they come first and each is the latest so far.
describe("a night that runs short of time", () => {
  const NOTE = expect.stringContaining("inconclusive for lack of time");
  const script = writeFile("pet.js", "Date.prototype.getTimezoneOffset = () => 0;");
  const pets = [{ id: "patient", browser: "chromium", script }];
  const patient = { ...config, pets, idleMinutes: 1000 };
  beforeAll(() => account.deploy(synthesize(writeFile("maskmeter.json", JSON.stringify(patient)))));

  async function nightWith(secondsLeft: number) {
    const startTime = new Date(Date.now() + (secondsLeft - VISIT_HOURS * 3600) * 1000);
    const { error } = await account.workflow.fireSchedule(startTime);
    const reports = await account.storage.bucket(account.stack.output("ReportsBucket"));
    expect(account.faults).toEqual([]);
    expect(await reports.read(/url=([^"]+)/.exec(await reports.read("index.html"))[1])).toEqual(NOTE);
    expect(account.calls.findLast(({ action }) => action === "sns:Publish").input).toMatchObject({
      Subject: expect.stringContaining("short of time"),
      Message: NOTE,
    });
    const { experiment, pets } = JSON.parse(await reports.read("latest.json"));
    expect(experiment).toMatchObject({ startedAt: startTime.toISOString(), settings: { rounds: 4 } });
    expect(experiment.notes).toContainEqual(NOTE);
    return { error, pet: pets[0] };
  }

  test("stops a job that hangs, without trying it again", async () => {
    // No page ever arrives.
    account.throttles = () => new Promise(() => {});
    const { error, pet } = await nightWith(6).finally(() => {
      account.throttles = undefined;
    });
    expect(error).toMatchObject({ error: "NothingMeasured" });
    expect(pet).toMatchObject({ status: "failed", message: expect.stringContaining("time ran out") });
    expect(account.workflow.executions.at(-1).history.map(({ type }) => type)).not.toContain("TaskFailed");
  });

  test("leaves out the follow-ups that would not end in time, and their questions stay open", async () => {
    const { error, pet } = await nightWith(15 * 3600);
    expect(error).toBeUndefined();
    expect(pet).toMatchObject({
      status: "ok",
      attributes: { "timezone.offset": { verdict: "inconclusive", changed: true } },
    });
    expect(pet.unsettled).toContainEqual({ question: "second-look" });
    const { stderr } = await runCli(["cloud", "follow"], { env: account.environmentFor(OPERATOR) });
    expect(stderr).toContain("left some follow-ups out");
  });
});

test("an oversized PET costs only itself, and the notice names it", async () => {
  await account.deploy(assembly);
  await inflateOversized();
  expect(await night()).toMatchObject({
    statuses: { oversized: "failed", "on-fargate": "ok", "in-lambda": "ok" },
    measured: 2,
    notices: [
      {
        Subject: expect.stringContaining("1 PET not ok"),
        Message: expect.stringMatching(/^oversized: failed.*20,?000/),
      },
    ],
  });
  expect(account.stack.output("FirstSite")).toMatch(/^https:/);
});

test("a night on which every Lambda browser crashes is told of, though its job succeeds", async () => {
  const browser = filesUnder(assembly.folder).find((path) => path.endsWith("/chromium.br"));
  rmSync(browser);
  writeFileSync(browser, brotliCompressSync("#!/bin/sh\nkill -SEGV $$\n"));
  await account.deploy(assembly);
  expect(await night()).toMatchObject({
    statuses: { "on-fargate": "ok", "in-lambda": "failed" },
    measured: 1,
    notices: [{ Message: expect.stringMatching(/^in-lambda: ok → failed/) }],
  });
});
