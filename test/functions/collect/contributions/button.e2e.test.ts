import { readdirSync } from "node:fs";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { PUBLIC_ATTRIBUTE_IDS } from "../../../../analysis/attributes.ts";
import { serveCollector } from "../../../../functions/collect/loopback.ts";
import { ContributionFolder } from "../../../../layers/stores/contribution-folder.ts";
import { launchChromium } from "../../../support/launch-chromium.ts";
import { scratch } from "../../../support/run-cli.ts";

let browser: Awaited<ReturnType<typeof launchChromium>>;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser.close());

/** `prepare` gets the tab before it loads the page, which is then expected to reach `state`. */
async function visit(prepare = async (_page) => {}, state = "[data-state=done]") {
  const folder = scratch();
  const contributions = new ContributionFolder(folder);
  const server = await serveCollector({ store: {}, contributions, onError: () => {} });
  const page = await browser.newPage();
  onTestFinished(async () => {
    await page.close();
    await server.close();
  });
  const posts = [];
  page.on("request", (request) => request.method() === "POST" && posts.push(new URL(request.url()).pathname));
  await prepare(page);
  await page.goto(server.sites[0]);
  await page.waitForSelector(`html${state}`);
  const textOf = (selector) => page.$eval(selector, (element) => element.textContent);
  const press = async (form) => {
    await page.click(`#${form} button`);
    await page.waitForSelector(`#${form}-status:not(:empty)`);
    return textOf(`#${form}-status`);
  };
  const withdraw = async (code) => {
    await page.$eval("#withdrawal", (details) => details.setAttribute("open", ""));
    await page.locator("#code").fill(code);
    return press("withdraw");
  };
  const reload = async () => {
    await page.reload();
    await page.waitForSelector("html[data-state=done]");
  };
  // biome-ignore lint/performance/useDomNodeTextContent: hidden text must not count
  const seen = () => page.$eval("main", (main) => main.innerText);
  return { page, folder, contributions, posts, press, textOf, withdraw, reload, seen };
}

test("a visitor contributes what the page shows, and withdraws it on a later visit", async () => {
  const { page, folder, contributions, posts, press, textOf, reload } = await visit();
  await page.type("#pet", "<b>uBlock Origin</b>");
  expect([posts, readdirSync(folder)]).toEqual([[], []]);

  expect(await press("contribute")).toMatch(/^Thank you/);
  const [{ pet, values }, ...others] = await Array.fromAsync(contributions.list());
  expect([pet, others]).toEqual(["<b>uBlock Origin</b>", []]);
  expect(Object.keys(values).sort()).toEqual([...PUBLIC_ATTRIBUTE_IDS].sort());
  expect(values["header.userAgent"]).toBe(await browser.userAgent());
  expect(JSON.stringify(values.canvas)).toBe(await textOf("[data-attribute=canvas] td"));
  expect(await page.$eval("#contribute", (form) => form.checkVisibility())).toBe(false);
  expect(await browser.cookies()).toEqual([]);
  expect(await page.evaluate(() => localStorage.length + sessionStorage.length)).toBe(0);

  const code = await textOf("#receipt code");
  await reload();
  await page.click("#contributions summary");
  await page.type("#code", code);
  expect(await press("withdraw")).toBe("Your fingerprint is deleted.");
  expect([posts, readdirSync(folder)]).toEqual([["/contribute", "/withdraw"], []]);
});

test("what the page said of a withdrawal or a contribution goes when the other follows", async () => {
  const { folder, press, textOf, withdraw, seen } = await visit();
  await press("contribute");
  const code = await textOf("#receipt code");
  await withdraw(code.toUpperCase().replaceAll("-", " "));
  expect(await seen()).toContain("is deleted");
  expect(await seen()).not.toMatch(/Thank you|Copy your withdrawal code/);

  await press("contribute");
  expect(readdirSync(folder)).toHaveLength(1);
  expect(await seen()).toContain(code);
  expect(await seen()).not.toContain("is deleted");
  expect(await withdraw("0".repeat(32))).toMatch(/^Nothing is stored.*another code/);
  expect(await withdraw("my code")).toMatch(/^That is not a withdrawal code/);
  expect(await seen()).toContain("Thank you");
});

test.each([
  ["storage", () => {}],
  [
    "no storage",
    () =>
      Object.defineProperty(window, "sessionStorage", {
        get() {
          throw new DOMException("denied", "SecurityError");
        },
      }),
  ],
])("if the answer hangs, a tab with %s holds the code, even after a reload", async (_, script) => {
  const { page, folder, contributions, textOf, withdraw, reload, seen } = await visit((tab) =>
    tab.evaluateOnNewDocument(script),
  );
  // The test decides when the page's patience ends.
  await page.evaluate(() => {
    window.patience = new AbortController();
    AbortSignal.timeout = () => window.patience.signal;
  });
  const [stored, hang] = [Promise.withResolvers(), Promise.withResolvers()];
  onTestFinished(hang.resolve);
  const put = contributions.put.bind(contributions);
  vi.spyOn(contributions, "put").mockImplementationOnce(async (contribution) => {
    stored.resolve(await put(contribution));
    await hang.promise;
  });
  await page.click("#contribute button");
  await stored.promise;
  const [code] = (await seen()).match(/(\w{4}-){7}\w{4}/);
  expect(await page.$eval("#withdraw button", (button) => button.disabled)).toBe(true);

  await page.evaluate(() => window.patience.abort());
  await page.waitForSelector("#contribute-status:not(:empty)");
  expect(await textOf("#contribute-status")).toMatch(/did not answer.*may have been stored/);
  await reload();
  expect(await seen()).toContain(code);
  expect(await withdraw(code)).toMatch(/^Your fingerprint is deleted/);
  expect(readdirSync(folder)).toEqual([]);
});

test("a refusal says why; after a failure, trying again stores one row", async () => {
  const { folder, contributions, press } = await visit();
  vi.spyOn(contributions, "increment").mockResolvedValueOnce(1_000_000);
  expect(await press("contribute")).toMatch(/not stored.*Try again in a minute/);

  const put = contributions.put.bind(contributions);
  vi.spyOn(contributions, "put").mockImplementationOnce(async (contribution) => {
    await put(contribution);
    throw new Error("the answer was lost");
  });
  expect(await press("contribute")).toMatch(/failed.*may have been stored/);
  expect(await press("contribute")).toMatch(/^Thank you/);
  expect(readdirSync(folder)).toHaveLength(1);
});

test("a proxy's page is never shown, and never taken for the site's answer", async () => {
  const { page, press, textOf, withdraw, seen } = await visit();
  let status = 0;
  await page.setRequestInterception(true);
  page.on("request", (request) =>
    status
      ? request.respond({ status, contentType: "text/html", body: "<h1>Gateway</h1>" })
      : request.abort(),
  );
  for (status of [0, 200, 201, 403, 404, 502]) {
    expect(await press("contribute")).toMatch(/may have been stored/);
    expect(await withdraw(await textOf("#receipt code"))).toMatch(/may still be stored/);
    expect(await seen()).not.toMatch(/Gateway|<h1>/);
  }
});

const AGENT = "<b>Mine</b>/1.0";

test.each([
  ["turned off", (page) => page.setJavaScriptEnabled(false)],
  [
    "stopped by a blocker's policy",
    async (page) => {
      await page.setRequestInterception(true);
      page.on("request", async (request) => {
        const address = request.url().replace("a.localhost", "127.0.0.1");
        const body = await (await fetch(address, { headers: { "user-agent": AGENT } })).text();
        const headers = { "content-security-policy": "script-src 'none'" };
        await request.respond({ contentType: "text/html; charset=utf-8", headers, body });
      });
    },
  ],
])("with scripts %s, the page shows the headers and says what is missing", async (_, stopScripts) => {
  const { textOf, seen } = await visit(async (page) => {
    await page.setUserAgent({ userAgent: AGENT });
    await stopScripts(page);
  }, "");
  expect(await textOf('[data-attribute="header.userAgent"] td')).toBe(JSON.stringify(AGENT));
  expect(await textOf("[data-attribute=canvas] td")).toBe("needs scripts");
  expect(await seen()).toMatch(/Scripts are off.*withdrawing need scripts/s);
  expect(await seen()).not.toMatch(/Reading…|Contribute my fingerprint/);
});

test("if the reading fails, the page says so and offers nothing to contribute", async () => {
  const breakReading = () => {
    window.addEventListener = () => {
      throw new Error("<b>blocked</b>");
    };
  };
  const { page, textOf } = await visit(
    (tab) => tab.evaluateOnNewDocument(breakReading),
    "[data-state=error]",
  );
  expect(await textOf("#status")).toMatch(/^Only the headers.*<b>blocked<\/b>$/);
  expect(await page.$eval("#contribute button", (button) => button.disabled)).toBe(true);
});
