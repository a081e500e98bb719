import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { ANSWER_HEADER, TERMS } from "../../../../functions/collect/contributions/terms.ts";
import { createCollector } from "../../../../functions/collect/handler.ts";
import { ContributionFolder } from "../../../../layers/stores/contribution-folder.ts";
import { scratch } from "../../../support/run-cli.ts";

const ADDRESS = "203.0.113.77";
const VALUES = { "header.userAgent": "Firefox/150.0", canvas: "abc", fonts: ["Arial"] };
const codeOf = (number) => number.toString(16).padStart(32, "0");

beforeEach(() => vi.useFakeTimers({ now: new Date("2030-01-01T10:00:15Z"), toFake: ["Date"] }));
afterEach(() => vi.useRealTimers());

/** Calls the handler directly, with events such as a function URL makes. */
function site({ isOn = true } = {}) {
  const folder = scratch();
  const contributions = new ContributionFolder(folder);
  const collector = createCollector({ store: {}, siteOf: () => 0, ...(isOn && { contributions }) });
  const request = (method, rawPath, body, headers = {}) =>
    collector({
      rawPath,
      headers: { "content-type": "application/json", "x-forwarded-for": ADDRESS, ...headers },
      requestContext: { http: { method, sourceIp: ADDRESS } },
      body: typeof body === "string" ? body : JSON.stringify(body),
    });
  return {
    contributions,
    request,
    offer: (number, extra = {}) =>
      request("POST", "/contribute", { code: codeOf(number), values: VALUES, ...extra }),
    withdraw: (code) => request("POST", "/withdraw", { code }),
    stored: () => readdirSync(folder).map((name) => JSON.parse(readFileSync(join(folder, name), "utf8"))),
  };
}

test("is off unless asked for", async () => {
  const { request, offer, stored } = site({ isOn: false });
  expect((await request("GET", "/")).body).not.toContain("Contribute");
  expect((await offer(1)).statusCode).toBe(404);
  expect(stored()).toEqual([]);
});

test("only the public page makes the offer", async () => {
  const { request } = site();
  expect((await request("GET", "/")).body).toContain("Contribute my fingerprint");
  expect((await request("GET", "/warm")).body).not.toContain("Contribute");
});

test("stores attributes, the PET, the day and the code's hash, and nothing of the request", async () => {
  const { contributions, offer, stored } = site();
  const increment = vi.spyOn(contributions, "increment");
  const reply = await offer(1, { pet: " Tor\u001b\n Browser\u202e", values: { ...VALUES, ip: ADDRESS } });
  expect(reply).toMatchObject({ statusCode: 201, body: expect.stringContaining("2030-06-30") });
  expect(reply.headers).not.toHaveProperty("set-cookie");
  expect(stored()).toEqual([
    {
      id: createHash("sha256").update(codeOf(1)).digest("hex"),
      day: "2030-01-01",
      expiresAt: Date.parse("2030-06-30") / 1000,
      pet: "Tor Browser",
      values: VALUES,
    },
  ]);
  const ends = ["2030-01-01T10:01:00Z", "2030-01-02"].map((time) => Date.parse(time) / 1000);
  expect(increment.mock.calls).toEqual([
    [`minute-${ends[0]}`, ends[0]],
    [`day-${ends[1]}`, ends[1]],
  ]);
});

test("a second try replaces the first", async () => {
  const { offer, stored } = site();
  await offer(1, { pet: "first" });
  await offer(1, { pet: "second" });
  expect(stored().map(({ pet }) => pet)).toEqual(["second"]);
});

test("a code withdraws its own contribution, once, however it is typed", async () => {
  const { offer, withdraw, stored } = site();
  await offer(0xab, { pet: "leaves" });
  await offer(2, { pet: "stays" });
  const typed = ` ${codeOf(0xab).toUpperCase().replace(/..../g, "$&-")}\n`;
  expect((await withdraw(typed)).statusCode).toBe(200);
  expect((await withdraw(typed)).statusCode).toBe(404);
  expect((await withdraw(stored()[0].id)).statusCode).toBe(400);
  expect(stored().map(({ pet }) => pet)).toEqual(["stays"]);
});

test.each([
  ["no JSON", "{", {}, 400],
  ["a form's type", { code: codeOf(1), values: VALUES }, { "content-type": "text/plain" }, 415],
  ["a path for a code", { code: "../a", values: VALUES }, {}, 400],
  ["no user agent", { code: codeOf(1), values: { canvas: "abc" } }, {}, 400],
  ["a long name", { code: codeOf(1), values: VALUES, pet: "x".repeat(101) }, {}, 400],
  ["its own expiry", { code: codeOf(1), values: VALUES, expiresAt: 9e9 }, {}, 400],
  ["too many bytes", { code: codeOf(1), values: { ...VALUES, canvas: "é".repeat(60_000) } }, {}, 413],
  ["deep nesting", `{"values":{"canvas":${"[".repeat(50_000)}${"]".repeat(50_000)}}}`, {}, 400],
])("refuses %s", async (_, body, headers, status) => {
  const { request, stored } = site();
  expect(await request("POST", "/contribute", body, headers)).toMatchObject({
    statusCode: status,
    headers: { [ANSWER_HEADER]: "1" },
  });
  expect(stored()).toEqual([]);
});

test("limits each minute, and still lets visitors withdraw", async () => {
  const { offer, withdraw, stored } = site();
  const replies = await Promise.all(
    Array.from({ length: TERMS.perMinute + 5 }, (_, number) => offer(number)),
  );
  expect(stored()).toHaveLength(TERMS.perMinute);
  const waits = replies
    .filter(({ statusCode }) => statusCode === 429)
    .map(({ headers }) => headers["retry-after"]);
  expect(waits).toEqual(Array(5).fill("45"));
  expect((await withdraw(codeOf(0))).statusCode).toBe(200);
  vi.advanceTimersByTime(45_000);
  expect((await offer(100)).statusCode).toBe(201);
});

test("limits each day", async () => {
  const { contributions, offer } = site();
  const put = vi.spyOn(contributions, "put").mockResolvedValue();
  for (let number = 0; number <= TERMS.perDay; number++) {
    await offer(number);
    vi.advanceTimersByTime(5000);
  }
  expect(put).toHaveBeenCalledTimes(TERMS.perDay);
  vi.setSystemTime(new Date("2030-01-02"));
  expect((await offer(1)).statusCode).toBe(201);
});
