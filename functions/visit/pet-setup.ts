import { setTimeout } from "node:timers/promises";
import type { Page } from "puppeteer-core";
import { MaskmeterError, messageOf, PetError } from "../../analysis/errors.ts";
import type { Pet } from "../../analysis/schemas/pet.ts";
import { within } from "../../layers/driver/deadline.ts";
import type { Profile } from "../../layers/driver/profile.ts";
import { SilentPageError, type Tab } from "../../layers/driver/tab.ts";

export const WARM_UP_PATH = "/warm";

/**
 * Injects a script PET. The returned check, made on the warm-up page, throws unless the script ran to its end.
 * Its mark is left on that page alone, so no recorded load can see it.
 */
export async function injectScript(page: Page, script: string): Promise<() => Promise<void>> {
  const errors: string[] = [];
  page.on("pageerror", (error) => void errors.push(messageOf(error)));
  await page.evaluateOnNewDocument(
    `${script}\n;if (location.pathname === "${WARM_UP_PATH}") document.petRan = true;\n`,
  );
  return async () => {
    if (await page.evaluate("document.petRan === true")) return;
    throw new PetError(
      "failed",
      `the script did not run to its end${errors[0] ? `: ${errors[0].slice(0, 300)}` : ""}`,
    );
  };
}

/**
 * Gives an extension its settings in two sessions before the measured ones. In the first it is installed and
 * writes its defaults; in the second ours go on top; the next start then reads them like a user's own.
 */
export async function applySettings(
  profile: Profile,
  settings: NonNullable<Pet["settings"]>,
  warmUp: (tab: Tab) => Promise<void>,
  seconds: number,
  signal?: AbortSignal,
): Promise<void> {
  await profile.session((tab) => warmUp(tab).catch(ignoreSilence));
  const origin = await profile.extensionOrigin();
  await profile.session(
    async (tab) => {
      await warmUp(tab).catch(ignoreSilence);
      await within(
        seconds,
        "writing the extension's settings",
        writeStorage(tab.page, origin, settings),
        signal,
      );
    },
    { opensOwnPages: true },
  );
}

/** The settings may be what lets the page through. */
function ignoreSilence(error: unknown): void {
  if (!(error instanceof SilentPageError)) throw error;
}

async function writeStorage(page: Page, origin: string, settings: object): Promise<void> {
  // Firefox never announces the end of a navigation to an extension's page, so the address is watched instead.
  page.goto(`${origin}/manifest.json`, { timeout: 0 }).catch(() => {});
  const isThere = `location.href.startsWith(${JSON.stringify(origin)}) && document.readyState === "complete"`;
  while (!(await page.evaluate(isThere).catch(() => false))) {
    if (!page.browser().connected)
      throw new MaskmeterError("the browser quit before the settings were written");
    await setTimeout(25);
  }
  const storage = "(globalThis.browser ?? globalThis.chrome)?.storage?.local";
  if (!(await page.evaluate(`Boolean(${storage})`))) {
    throw new PetError("failed", 'it has settings, but the extension lacks the "storage" permission');
  }
  await page.evaluate(`${storage}.set(JSON.parse(${JSON.stringify(JSON.stringify(settings))}))`);
}
