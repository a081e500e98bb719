// Two short nights of the synthesized stack, over TLS. In each, one thing is broken and the rest is measured.
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { brotliCompressSync } from "node:zlib";
import { PutObjectCommand } from "@aws-sdk/client-s3";
import { afterAll, expect, test } from "vitest";
import yazl from "yazl";
import { writeExtension, writeFile } from "../support/extension.ts";
import { Account, filesUnder } from "./aws/account.ts";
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
