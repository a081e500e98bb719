// The command and its server are real here, and the tab is simulated.
import { appendFileSync, existsSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { type IncomingMessage, request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, test, vi } from "vitest";
import { startCheck } from "../support/check.ts";
import { readJsonLines, runCli } from "../support/run-cli.ts";
import { attributesThatAre } from "../support/verdicts.ts";

/** Follows redirects, and gives the page that they end at. */
async function open(address: string, headers = {}, body?: object) {
  const { host, port, pathname, search } = new URL(address);
  const options = { host: "127.0.0.1", port, path: pathname + search, headers: { host, ...headers } };
  const response = await new Promise<IncomingMessage>((resolve, reject) =>
    request({ ...options, method: body ? "POST" : "GET" }, resolve)
      .on("error", reject)
      .end(JSON.stringify(body)),
  );
  const html = await text(response);
  if (response.headers.location) return open(response.headers.location, headers);
  const setup = /data-setup="(.*?)"/
    .exec(html)?.[1]
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
  return { address, setup: setup && JSON.parse(setup), status: response.statusCode };
}

/** Reports each top page's `values`, until it is sent home or has seen `pages`. It does no survey and no task. */
async function walk(
  home: string,
  { values = {}, size = (_page: number) => "1,1", pages = 99, query = "" } = {},
) {
  let page = await open(`${home}begin?family=chromium${query}`);
  const next = `${home}next?walk=${new URL(page.address).searchParams.get("walk")}`;
  for (let seen = 0; seen < pages && !page.address.startsWith(home); seen++) {
    const { base, headers } = page.setup ?? {};
    if (base && !page.address.endsWith("survey")) {
      const readings = [{ context: "page", values, headers }];
      expect((await open(new URL(`${base}result`, page.address).href, {}, { readings })).status).toBe(200);
    }
    page = await open(`${next}&size=${size(seen)}`);
  }
  return { ...page, next };
}

const petOf = async (check) => JSON.parse((await check.finished).stdout).pets[0];

test("nothing that was read before a reload, a return or a change of size counts", async () => {
  const check = await startCheck(["--json"]);
  const [baseline, home] = check.addresses;
  await walk(baseline, {
    values: { "screen.pixelRatio": 1, "window.position": [0, 0], hardwareConcurrency: 8 },
  });

  const zoomed = { values: { "screen.pixelRatio": 2 }, pages: 4 };
  const reloaded = await walk(home, zoomed);
  expect((await open(reloaded.address, { pragma: "no-cache" })).address).toBe(home);
  expect((await open(`${(await walk(home, zoomed)).next}&returned`)).address).toBe(home);
  expect((await walk(home, { ...zoomed, size: (page) => `${page < 2}` })).address).toBe(home);
  const [first] = [await walk(home, zoomed), await walk(home, zoomed)];
  expect((await open(first.address)).address).toBe(`${home}?setback=replaced`);

  await walk(home, { values: { "screen.pixelRatio": 1, "window.position": [9, 9], hardwareConcurrency: 2 } });
  expect(attributesThatAre("masked", await petOf(check))).toEqual(["hardwareConcurrency"]);
});

test("a tab that always reloads or resizes is not started for ever", async () => {
  const [reloading, resizing] = (await startCheck([])).addresses;
  const ends = async (times: number, act) => {
    const addresses = [];
    while (addresses.length < times) addresses.push(new URL((await act()).address).search);
    return addresses.slice(-2);
  };
  const reload = async () => open((await walk(reloading, { pages: 1 })).address);
  expect(await ends(11, reload)).toEqual(["", "?setback=reloaded"]);
  expect(await ends(4, () => walk(resizing, { size: String }))).toEqual(["", "?setback=resized"]);
  expect((await walk(resizing, { size: String, query: "&untouched" })).address).toBe(resizing);
});

test("only a browser that blocks third parties under localhost embeds 127.0.0.1", async () => {
  const { addresses } = await startCheck([]);
  const usual = await walk(addresses[0], { pages: 11 });
  const { setup } = await walk(addresses[1], { pages: 11, size: () => "1,1&blocked" });
  const hosts = [usual.setup, setup].map(({ otherSite }) => new URL(otherSite).hostname);
  expect(hosts).toEqual(["b.localhost", "127.0.0.1"]);
  expect((await open(`${setup.otherSite}${setup.base}inner`)).status).toBe(200);
  expect((await open(`${setup.otherSite}${setup.base}deep`)).status).toBe(403);
});

test("Ctrl-C while a tab waits stops cleanly, and --resume keeps the finished arm", async () => {
  const stopped = await startCheck(["--name", "mine"]);
  const { out, addresses } = stopped;
  await walk(addresses[0], { values: { hardwareConcurrency: 8 } });
  const waiting = open(`${addresses[0]}status?after=1`).catch(() => {});
  await walk(addresses[1], { values: { hardwareConcurrency: 3 }, pages: 3 });
  stopped.child.kill("SIGINT");
  await waiting;
  const { code, stderr } = await stopped.finished;
  expect(stderr).toMatch(/network\.proxy\.allow_hijacking_localhost.*maskmeter check --resume --out \S+\n$/s);
  expect([code, readdirSync(out).sort()]).toEqual([130, ["observations.jsonl", "unfinished-check.json"]]);

  const resume = (...more: string[]) => runCli(["check", "--resume", "--out", out, ...more]);
  expect(await resume("--name", "other")).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/--name mine/),
  });

  const check = await startCheck(["--resume", "--json"], {}, out);
  expect(check.addresses).toEqual(addresses);
  await walk(addresses[1], { values: { hardwareConcurrency: 2 } });
  const pet = await petOf(check);
  expect([pet.id, attributesThatAre("masked", pet)]).toEqual(["mine", ["hardwareConcurrency"]]);
  expect(readJsonLines(join(out, "observations.jsonl"))).toHaveLength(24);
  expect(await resume()).toMatchObject({ code: 2, stderr: expect.stringMatching(/no check to resume/) });
});

test("a check whose observations have changed is not resumed", async () => {
  const { out, addresses, child, finished } = await startCheck([]);
  await walk(addresses[0]);
  child.kill("SIGTERM");
  await finished;
  const path = join(out, "observations.jsonl");
  appendFileSync(path, readFileSync(path));
  const { code, stderr } = await runCli(["check", "--resume", "--out", out]);
  expect([code, stderr]).toEqual([2, expect.stringContaining("has changed since the check was stopped")]);
});

test.runIf(process.platform === "linux")("a full disk gives one message, and frees the folder", async () => {
  const check = await startCheck([]);
  const { out } = check;
  await walk(check.addresses[0]);
  const waiting = open(`${check.addresses[0]}status?after=1`).catch(() => {});
  await vi.waitUntil(() => existsSync(join(out, "unfinished-check.json")), { timeout: 60_000 });
  symlinkSync("/dev/full", join(out, "report.json"));
  await walk(check.addresses[1]).catch(() => {});
  await waiting;
  const { code, stderr } = await check.finished;
  expect(stderr).toMatch(
    /\nmaskmeter: \S+: cannot write it: the disk is full\. Make room.*--resume keeps it\.\n$/,
  );
  expect([code, existsSync(join(out, ".lock"))]).toEqual([1, false]);

  rmSync(join(out, "report.json"));
  expect(await runCli(["check", "--resume", "--out", out])).toMatchObject({ code: 0 });
});
