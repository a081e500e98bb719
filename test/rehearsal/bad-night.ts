import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import type { Report } from "../../analysis/schemas/report.ts";
import { ALL_CHECKS, loadsOf } from "../../functions/plan/loads.ts";
import { dataKeys } from "../../layers/aws/layout.ts";
import { readJsonLines, readRun, runCli, scratch } from "../support/run-cli.ts";
import { DUMMY_SECRET } from "./aws/account.ts";
import { VIEWER_ADDRESS } from "./aws/cloudfront.ts";
import { serve } from "./aws/serve.ts";
import { synthesizeByCommand } from "./aws/synth.ts";
import { account, bucket, cloud, notices, published, runTable, storedPlan } from "./deployment.ts";
import { arrangeMishaps } from "./mishaps.ts";
import { PRIVATE_VALUE, writeSuite } from "./suite.ts";

const UNOBSERVABLE = ["header.connection", "header.order"];
/** In AWS WebRTC names no address, and a busy machine has no steady frame rate. */
const NOT_AS_LOCAL = [...UNOBSERVABLE, "webrtc.addresses", "frameRate"];

export function badNight() {
  let happened: ReturnType<typeof arrangeMishaps>;
  let run: string;
  let report: Report;
  let local: ReturnType<typeof readRun>;
  const callsHome: string[] = [];
  const started = new Map<string, string>();

  beforeAll(async () => {
    const home = await serve(async ({ url }) => ({ status: callsHome.push(url) && 204 }), account.noteFault);
    const config = writeSuite({ home: `http://127.0.0.1:${home.port}/` });
    await account.deploy(
      await synthesizeByCommand(config, account.environmentFor("nobody").AWS_ENDPOINT_URL),
    );
    expect(account.calls).toEqual([]);
    happened = arrangeMishaps(account);
    const watch = setInterval(() => {
      for (const { program, environment } of account.compute.descendants())
        started.set(`${program} ${environment}`, program);
    }, 1000);
    const { output, error } = await account.workflow.fireSchedule().finally(() => clearInterval(watch));
    expect({ error, faults: account.faults }).toEqual({ error: undefined, faults: [] });
    run = output.run;
    report = await published(`reports/${run}/report.json`);
    Object.assign(account, { meddle: undefined, throttles: undefined });

    const out = scratch();
    expect(await runCli(["run", "--config", config, "--out", out])).toMatchObject({ code: 0 });
    local = readRun(out);
    await home.close();
  });

  test("meets every mishap, and still measures everything", () => {
    expect(happened).toMatchObject({ noCapacity: 1, killed: 1 });
    expect(Math.min(...Object.values(happened))).toBeGreaterThan(0);
    expect(report.pets.map(({ id, runner, status, message }) => [id, runner, status, message])).toEqual([
      ["extension", "desktop", "ok", undefined],
      ["script", "headless", "ok", undefined],
    ]);
  });

  test("has follow-up rounds, on both runners", async () => {
    const followUps = (await storedPlan(run, 1)).cells.filter((cell) => cell.round > 0);
    expect(new Set(followUps.map((cell) => cell.runner))).toEqual(new Set(["desktop", "headless"]));
  });

  test.each(["extension", "script"])("gives the %s the verdicts and findings of a local run", (id) => {
    const pet = report.pets.find((candidate) => candidate.id === id);
    expect(pet.attributes["timezone.offset"]).toMatchObject({ verdict: "masked", extent: "full" });
    expect(pet.findings).toContainEqual(
      expect.objectContaining({ kind: "leak", attribute: "timezone.offset" }),
    );
    expect(verdictsOf(pet)).toEqual(verdictsOf(local.pet(id)));
    expect(findingsOf(pet)).toEqual(findingsOf(local.pet(id)));
    expect(pet.sha256).toBe(local.pet(id).sha256);
    expect(pet.score).toEqual(local.pet(id).score);
  });

  test("finds the costs of a local run", () => {
    const broken = ({ costs }) =>
      Object.keys(costs.tasks).filter((id) => costs.tasks[id].outcome === "broken");
    expect(report.pets.map(broken)).toEqual(report.pets.map(({ id }) => broken(local.pet(id))));
    expect(report.pets.map(({ costs }) => costs.tasks["app-navigation"].outcome)).toEqual([
      "broken",
      "works",
    ]);
  });

  test("calls the headers that AWS rewrites unobservable", () => {
    for (const pet of report.pets) {
      for (const id of UNOBSERVABLE)
        expect(pet.attributes[id]).toMatchObject({ verdict: "inconclusive", reason: "unobservable" });
    }
  });

  test("counts one try of each cell, out of more than a page of observations", async () => {
    const stored = await Array.fromAsync((await runTable()).observations(run));
    const out = scratch();
    expect(await cloud("download", "--raw", "--out", out)).toMatchObject({ code: 0 });
    const counted = readJsonLines(join(out, "observations.jsonl"));
    const tops = (lines, pet) => lines.filter((line) => line.context === "page" && line.pet === pet).length;
    expect(JSON.stringify(stored).length).toBeGreaterThan(2 ** 20);
    expect(account.calls.some(({ input }) => input.ExclusiveStartKey)).toBe(true);
    const { cells } = await storedPlan(run, 1);
    for (const pet of ["extension", "script"]) {
      const planned = cells
        .filter((cell) => cell.pet === pet)
        .flatMap((cell) => cell.reloads.flatMap((_, session) => loadsOf(cell, session, ALL_CHECKS)));
      expect(tops(stored, pet)).toBeGreaterThan(tops(counted, pet));
      expect(tops(counted, pet)).toBe(planned.length);
    }
    expect(report.pets[1].attributes.hardwareConcurrency).toMatchObject({
      reason: "varies",
      boundary: "site",
    });

    const again = JSON.parse((await runCli(["analyze", out, "--json"])).stdout);
    // The download has no population, which only `coverage` depends on.
    const verdicts = ({ pets }) =>
      pets.map((pet) =>
        Object.entries(pet.attributes).map(([id, { coverage, ...verdict }]) => [id, verdict]),
      );
    expect(verdicts(again)).toEqual(verdicts(report));
  });

  test("publishes the page and the schemas, and points at the report only once it is there", async () => {
    const name = account.stack.output("ReportsBucket");
    const page = `reports/${run}/index.html`;
    const keys = await account.storage.keys(name);
    expect(keys.filter((key) => !key.startsWith("schemas/"))).toEqual([
      "index.html",
      "index.json",
      "latest.json",
      page,
      `reports/${run}/report.json`,
    ]);
    expect(keys).toContain("schemas/report.schema.json");
    expect(await published("latest.json")).toEqual(report);
    expect((await published("index.json")).runs).toMatchObject([{ run, path: `reports/${run}/report.json` }]);
    const written = account.calls
      .filter(({ action, input }) => action === "s3:PutObject" && input.bucket === name)
      .map(({ input }) => input.key);
    expect(written.indexOf("index.json")).toBeGreaterThan(written.indexOf(page));
    expect(written.indexOf("latest.json")).toBeGreaterThan(written.indexOf("index.json"));
    expect(notices()).toEqual([]);
  });

  test("lets no secret, visitor or address into what is public, the logs or the table", async () => {
    const reports = await bucket("ReportsBucket");
    const texts = await Promise.all(
      (await account.storage.keys(reports.name)).map((key) => reports.read(key)),
    );
    const exposed = [...texts, ...account.compute.logs.map(({ line }) => line)].join("\n");
    const secrets = (await storedPlan(run, 1)).cells.map((cell) => cell.secret);
    expect([...secrets, PRIVATE_VALUE, VIEWER_ADDRESS].filter((text) => exposed.includes(text))).toEqual([]);
    expect(JSON.stringify(await Array.fromAsync((await runTable()).observations(run)))).not.toMatch(
      /cloudfront|x-amz|203\.0\.113/,
    );
  });

  test("logs only JSON", () => {
    const lines = account.compute.logs.map(({ line }) => JSON.parse(line));
    expect(lines).toContainEqual(
      expect.objectContaining({ level: "INFO", message: "cell ended", run, pet: "extension" }),
    );
  });

  test("gives no browser a credential, and lets no PET reach a host that it does not list", () => {
    expect([...started.values()]).toEqual(
      expect.arrayContaining(["chromium", expect.stringMatching(/^firefox/)]),
    );
    // Between a fork and its exec, a child is still Node.
    const environments = [...started].filter(([, program]) => program !== "node").map(([text]) => text);
    expect(environments.filter((text) => text.includes("TZ=Asia/Dhaka"))).not.toEqual([]);
    expect(environments.filter((text) => text.includes(DUMMY_SECRET) || text.includes("AWS_"))).toEqual([]);
    expect(callsHome).toEqual([]);
  });

  test("gives Lambda its fonts through S3, since it has none of its own", async () => {
    const data = await bucket("DataBucket");
    const { id } = JSON.parse(await data.read(dataKeys.plan(run))).jobs.find(
      ({ runner }) => runner === "headless",
    );
    const { plan, files } = JSON.parse(await data.read(dataKeys.job(run, id)));
    const fonts = plan.platforms.flatMap(({ fonts }) => fonts);
    expect(fonts).toHaveLength(3);
    expect(files.map(({ path }) => path)).toEqual(expect.arrayContaining(fonts));
    expect(report.pets[1].attributes.fonts).toMatchObject({ verdict: "unmasked" });
  });

  test("spares the collector the files that never change", () => {
    const asked = (path: RegExp) =>
      account.viewerRequests.filter(({ event }) => path.test(event.rawPath)).length;
    expect(asked(/\.(gif|js)$/)).toBeGreaterThan(0);
    expect(asked(/\.(gif|js)$/)).toBeLessThan(asked(/^\/t\/[^/]+\/$/) / 2);
  });
}

function verdictsOf(pet) {
  const observable = Object.entries(pet.attributes).filter(
    ([attribute]) => !NOT_AS_LOCAL.includes(attribute),
  );
  return Object.fromEntries(
    observable.map(([id, { verdict, reason, boundary, extent }]) => [
      id,
      { verdict, reason, boundary, extent },
    ]),
  );
}

function findingsOf(pet) {
  const observable = pet.findings.filter(({ attribute }) => !NOT_AS_LOCAL.includes(attribute));
  return observable
    .map(({ kind, attribute, context, route }) => [kind, attribute, context, route].join(" "))
    .sort();
}
