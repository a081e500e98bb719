import { request as httpRequest } from "node:http";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { type Observation, observationSchema } from "../../../analysis/schemas/observation.ts";
import { LARGEST_BODY } from "../../../functions/collect/http.ts";
import { type LoopbackServer, serveCollector } from "../../../functions/collect/loopback.ts";
import { signTicket } from "../../../functions/plan/ticket.ts";

const CELL = {
  id: "c1",
  pet: "mine",
  browser: "firefox",
  runner: "desktop",
  platform: "dhaka",
  install: 0,
  reloads: [2],
  emulated: ["platform"],
  secret: "the cell's secret",
};
const DEEP = { site: 1, load: 1 };

let server: LoopbackServer;
let stored: Observation[];
let errors: unknown[];
let expiresAt: number;
let isBroken: boolean;

beforeAll(async () => {
  const store = {
    findGrant: async (run, cell) =>
      run === "r" && cell === CELL.id ? { cell: CELL, sites: server.sites, expiresAt } : undefined,
    async putObservations(_run, _cell, observations) {
      if (isBroken) throw new Error("/secret/path is full");
      stored.push(...observations);
    },
  };
  const onError = (error) => errors.push(error);
  server = await serveCollector({ store, unobservable: ["header.connection"], onError });
});
afterAll(() => server.close());
beforeEach(() => {
  [stored, errors, expiresAt, isBroken] = [[], [], Date.now() + 600_000, false];
});

function pathOf(claim = {}, secret = CELL.secret) {
  const whole = { run: "r", cell: CELL.id, attempt: 0, session: 0, site: 0, load: 0, ...claim };
  return `/t/${signTicket(whole, secret)}/`;
}

function ask(site, path, { body = undefined, headers = {} } = {}) {
  const { port, host } = new URL(server.sites[site]);
  const method = body === undefined ? "GET" : "POST";
  return new Promise((resolve, reject) => {
    const options = { host: "127.0.0.1", port, path, method, headers: { host, ...headers } };
    httpRequest(options, async (response) => {
      const text = Buffer.concat(await response.toArray()).toString();
      resolve({ status: response.statusCode, headers: response.headers, text });
    })
      .on("error", reject)
      .end(typeof body === "object" ? JSON.stringify(body) : body);
  });
}

/** What the collector tells the page's script. */
async function setupAt(site, path, headers = {}) {
  const { text } = await ask(site, path, { headers });
  const escaped = /data-setup="([^"]*)"/.exec(text)[1];
  return JSON.parse(escaped.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)));
}

function report(site, path, readings, headers = {}) {
  return ask(site, `${path}result`, { body: { readings }, headers });
}

test("an observation takes its origin from the plan, and its headers from the navigation", async () => {
  const path = pathOf({ load: 1 });
  const navigation = { "user-agent": "Navigator/1", dnt: "1", "x-forwarded-for": "203.0.113.9" };
  const { headers } = await setupAt(0, path, navigation);
  const reading = { context: "page", values: { "screen.width": 721 }, headers };
  expect((await report(0, path, [reading], { "user-agent": "Poster/1" })).status).toBe(200);
  expect(stored.map((line) => observationSchema.parse(line))).toMatchObject([
    {
      pet: "mine",
      platform: "dhaka",
      site: 0,
      load: 1,
      emulated: ["platform"],
      values: {
        "screen.width": 721,
        "header.userAgent": "Navigator/1",
        "header.dnt": "1",
        "header.secGpc": { $probe: "absent" },
        "header.connection": { $probe: "unobservable" },
      },
    },
  ]);
  expect(JSON.stringify(stored)).not.toContain("203.0.113.9");
});

test("a deep load reports its frame's own headers, its fetch's, and the names of its page's", async () => {
  const path = pathOf(DEEP);
  const top = await setupAt(1, `${path}deep`, { "x-forwarded-for": "203.0.113.9" });
  const frame = await setupAt(2, `${path}inner`, { "user-agent": "Frame/1" });
  expect(top.otherSite).toBe(server.sites[2]);
  const readings = [
    { context: "traces", values: { globals: ["a"] }, headers: top.headers },
    { context: "third-party-frame", values: {}, headers: frame.headers },
    { context: "page/fetch", values: {} },
    { context: "worker", values: {}, unread: "timeout" },
  ];
  await report(1, path, readings, { "user-agent": "Fetch/1", accept: "*/*" });
  expect(stored).toMatchObject([
    { values: { globals: ["a"], headers: ["connection", "host", "x-forwarded-for"] } },
    { values: { "header.userAgent": "Frame/1" } },
    { values: { "header.userAgent": "Fetch/1" } },
    { context: "worker", unread: "timeout" },
  ]);
  expect(Object.keys(stored[2].values)).not.toContain("header.accept");
});

describe("tickets", () => {
  test.each([
    ["another secret", 0, () => pathOf({}, "a guess"), /not valid/],
    ["an edited load", 0, () => pathOf().replace(/\.0\.([0-9a-f]{32})/, ".1.$1"), /not valid/],
    ["an unknown cell", 0, () => pathOf({ cell: "c2" }), /not valid/],
    ["no shape", 0, () => "/t/ticket/", /not valid/],
    ["the other site", 1, () => pathOf(), /other site/],
    ["an unplanned load", 0, () => pathOf({ load: 2 }), /plan does not have/],
    ["an unplanned session", 0, () => pathOf({ session: 1 }), /plan does not have/],
  ])("one with %s gets no page and stores nothing", async (_, site, path, cause) => {
    const refusal = { status: 403, text: expect.stringMatching(cause) };
    expect(await ask(site, path())).toMatchObject(refusal);
    expect(await report(site, path(), [{ context: "page", values: {} }])).toMatchObject(refusal);
    expect(stored).toEqual([]);
  });

  test("they expire", async () => {
    expiresAt = Date.now() - 1;
    expect(await ask(0, pathOf())).toMatchObject({ status: 403, text: "The ticket has expired." });
  });

  test("an ordinary load's cannot report other contexts", async () => {
    expect((await ask(0, `${pathOf()}deep`)).status).toBe(403);
    expect((await report(0, pathOf(), [{ context: "worker", values: {} }])).status).toBe(403);
  });

  test("a page that a script fetches gets no sealed headers", async () => {
    expect((await ask(0, pathOf(), { headers: { "sec-fetch-dest": "empty" } })).status).toBe(403);
  });
});

test.each([
  ["names a PET", 400, (page) => [{ ...page, pet: "other" }]],
  ["reports a header", 400, (page) => [{ ...page, values: { "header.dnt": "1" } }]],
  ["reports an unknown attribute", 400, (page) => [{ ...page, values: { constructor: 1 } }]],
  ["reports an unknown context", 400, (page) => [{ ...page, context: "attic" }]],
  ["reports a context twice", 400, (page) => [page, page]],
  ["is empty", 400, () => []],
  ["lacks its headers", 403, (page) => [{ ...page, headers: undefined }]],
  ["edits its headers", 403, (page) => [{ ...page, headers: { ...page.headers, values: {} } }]],
  ["is too large", 413, (page) => [{ ...page, values: { canvas: "x".repeat(LARGEST_BODY) } }]],
])("a report that %s is refused", async (_, status, readingsFrom) => {
  const { headers } = await setupAt(0, pathOf());
  const reply = await report(0, pathOf(), readingsFrom({ context: "page", values: {}, headers }));
  expect([reply.status, stored]).toEqual([status, []]);
});

test("one load's headers are no good for another", async () => {
  const { headers } = await setupAt(0, pathOf());
  expect((await report(0, pathOf({ load: 1 }), [{ context: "page", values: {}, headers }])).status).toBe(403);
});

test.each([
  ["{", {}, /not JSON/],
  [`${"[".repeat(50_000)}${"]".repeat(50_000)}`, {}, /nested/],
  ["{}", { "x-amz-content-sha256": "0" }, /does not match/],
])("a damaged body is refused with its cause (%#)", async (body, headers, cause) => {
  const reply = await ask(0, `${pathOf()}result`, { body, headers });
  expect(reply).toMatchObject({ status: 400, text: expect.stringMatching(cause) });
});

test("a store that fails is reported to the operator, and not described to the page", async () => {
  const { headers } = await setupAt(0, pathOf());
  isBroken = true;
  const reply = await report(0, pathOf(), [{ context: "page", values: {}, headers }]);
  expect(reply).toMatchObject({ status: 500, text: "The collector failed." });
  expect(errors).toHaveLength(1);
});

test.each(["/", "/warm"])("%s sets no cookie, has no ticket, and keeps a header as text", async (path) => {
  const hostile = { "user-agent": `"></script><script>alert('x')</script>` };
  const { headers, text } = await ask(0, path, { headers: hostile });
  expect(headers["set-cookie"]).toBeUndefined();
  expect(headers["cache-control"]).toBe("no-store");
  expect(text).not.toContain("<script>alert");
  const setup = await setupAt(0, path, hostile);
  expect([setup.base, setup.headers.values["header.userAgent"]]).toEqual([undefined, hostile["user-agent"]]);
});

test("other hosts, paths and methods are turned down", async () => {
  expect((await ask(0, "/", { headers: { host: "d.localhost" } })).status).toBe(403);
  expect((await ask(0, pathOf(), { headers: { host: "localhost" } })).status).toBe(403);
  expect((await ask(0, "/nowhere")).status).toBe(404);
  expect(await ask(0, "/", { body: "" })).toMatchObject({ status: 405, headers: { allow: "GET" } });
});
