import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser } from "puppeteer-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { launchChromium } from "../../support/launch-chromium.ts";
import { scratch } from "../../support/run-cli.ts";

const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

export const WIDE = { width: 1280, height: 800 };
export const PHONE = { width: 375, height: 740 };

/** For tests that use `leaveAndReturn`. On a busy machine, Chromium now and then refills no control at all. */
export const MAY_NOT_REFILL = { retry: 3 };

let browser: Browser;
const opened = [];

beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

// Whatever a test did, its pages must have logged nothing and asked for nothing.
afterEach(async () => {
  const pages = opened.splice(0);
  await Promise.all(pages.map(({ page }) => page.close()));
  expect(pages.flatMap(({ complaints }) => complaints)).toEqual([]);
});

/** Opens markup from a file, as a reader does. */
export async function openPage(markup: string, { viewport = WIDE, scheme = "light", script = true } = {}) {
  const file = join(scratch(), "index.html");
  writeFileSync(file, markup);
  const address = pathToFileURL(file).href;
  const page = await browser.newPage();
  const complaints: string[] = [];
  opened.push({ page, complaints });
  page.on("console", (message) => complaints.push(`console: ${message.text()}`));
  page.on("pageerror", (error) => complaints.push(`error: ${error.message}`));
  page.on("request", (request) => {
    const url = request.url();
    if (url.split("#")[0] !== address && !url.startsWith("data:")) complaints.push(`request: ${url}`);
  });
  await page.setViewport(viewport);
  await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value: scheme }]);
  await page.setJavaScriptEnabled(script);
  await page.goto(address);
  return {
    page,
    complaints,
    /** The text of each matching element that is displayed. */
    shown: (selector: string): Promise<string[]> =>
      page.$$eval(selector, (all) =>
        all.filter((one) => one.checkVisibility()).map((one) => one.textContent.replace(/\s+/g, " ").trim()),
      ),
    unfold: () =>
      page.$$eval("details", (all) => {
        for (const one of all) one.open = true;
      }),
    /** Leaves the page and comes back to a fresh load of it, in which the browser refills the controls. */
    leaveAndReturn: async (): Promise<void> => {
      await page.evaluate(() => addEventListener("unload", () => {}));
      await page.goto("data:text/html,");
      await page.goBack();
      await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 50)));
    },
    overflow: (): Promise<number> =>
      page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth),
    violations: () => violationsOf(page),
  };
}

async function violationsOf(page): Promise<string[]> {
  // axe-core gives up on the contrast of text over a gradient, such as the shadows at a scrolling edge.
  await page.$$eval(".scroll", (all) => {
    for (const one of all) one.style.backgroundImage = "none";
  });
  await page.evaluate(AXE);
  // Preloading would fetch the page's styles again, which its policy refuses.
  const { violations, passes } = await page.evaluate(
    'axe.run({ preload: false, resultTypes: ["violations"] })',
  );
  // Proof that it looked. It reaches no result on contrast while a modal dialog is open.
  const rule = (await page.$("dialog[open]")) ? "button-name" : "color-contrast";
  expect(passes.map(({ id }) => id)).toContain(rule);
  return violations.map(({ id, impact, nodes }) => `${impact}: ${id}: ${nodes[0].html.slice(0, 200)}`);
}
