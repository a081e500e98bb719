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

async function visit() {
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
  await page.goto(server.sites[0]);
  await page.waitForSelector("html[data-state=done]");
  const textOf = (selector) => page.$eval(selector, (element) => element.textContent);
  const press = async (form) => {
    await page.click(`#${form} button`);
    await page.waitForSelector(`#${form}-status:not(:empty)`);
    return textOf(`#${form}-status`);
  };
  return { page, folder, contributions, posts, press, textOf };
}

test("a visitor contributes what the page shows, and withdraws it on a later visit", async () => {
  const { page, folder, contributions, posts, press, textOf } = await visit();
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
  await page.reload();
  await page.waitForSelector("html[data-state=done]");
  await page.click("#contributions summary");
  await page.type("#code", code);
  expect(await press("withdraw")).toBe("Your fingerprint is deleted.");
  expect([posts, readdirSync(folder)]).toEqual([["/contribute", "/withdraw"], []]);
});

test("a refusal gives no code; a failure gives one, and trying again stores one row", async () => {
  const { page, folder, contributions, press } = await visit();
  const hasCode = () => page.$eval("#receipt", (receipt) => receipt.checkVisibility());
  vi.spyOn(contributions, "increment").mockResolvedValueOnce(1_000_000);
  expect(await press("contribute")).toMatch(/Try again later/);
  expect(await hasCode()).toBe(false);

  const put = contributions.put.bind(contributions);
  vi.spyOn(contributions, "put").mockImplementationOnce(async (contribution) => {
    await put(contribution);
    throw new Error("the answer was lost");
  });
  expect(await press("contribute")).toMatch(/failed/);
  expect(await hasCode()).toBe(true);
  expect(await press("contribute")).toMatch(/^Thank you/);
  expect(readdirSync(folder)).toHaveLength(1);
});
