// An unusual page is blamed only for what works on an ordinary one.
import { expect, test } from "vitest";
import { TASKS } from "../../../analysis/costs/list.ts";
import { snippetOf } from "../../../analysis/costs/snippet.ts";
import { drive } from "../../support/drive.ts";

/** These fail on every page. */
const BLOCKS = `
  const refuse = function () { throw new Error("blocked"); };
  HTMLCanvasElement.prototype.toDataURL = window.Worker = refuse;
  CanvasRenderingContext2D.prototype.getImageData = () => ({});
  delete window.OfflineAudioContext;
  delete window.OffscreenCanvas;`;

/** Patches that work on an ordinary page, each with the one task that it breaks. */
const FRAGILE = {
  subclasses: `window.XMLHttpRequest = new Proxy(XMLHttpRequest, { construct: (Native) => new Native() });`,
  "wrapped-natives": `Object.defineProperty(window, "open", { writable: false });`,
  polyfills: `Object.defineProperty(navigator, "platform", { value: "Win32" });`,
  "frozen-prototypes": `CanvasRenderingContext2D.prototype.measureText = () => {
    "use strict";
    const metrics = { width: 30 };
    metrics.toString = () => "[object TextMetrics]";
    return metrics;
  };`,
  "trusted-types": `window.Worker = class extends Worker { constructor(address) { super(String(address)); } };`,
};

test.each(["chromium", "firefox"])(
  "%s: a task breaks by its own cause alone, at both tries",
  async (browser) => {
    const { session, sites } = await drive({ browser });
    await session(async ({ page }) => {
      const triesOf = async (id, patch) => {
        await page.goto(`${sites[0]}/no-probes`);
        await page.evaluate(`(() => { ${patch} })()`);
        const once = `(await ${snippetOf(TASKS[id]).replace(/;$/, "")}).works`;
        return page.evaluate(`(async () => JSON.stringify([${once}, ${once}]))()`);
      };
      for (const [id, fragile] of Object.entries(FRAGILE)) {
        expect(await triesOf(id, BLOCKS), `${id}, with APIs that are blocked`).toBe("[true,true]");
        expect(await triesOf(id, fragile), `${id}, with a fragile patch`).toBe("[false,false]");
      }
    });
  },
);
