import { setTimeout } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import type { Page } from "puppeteer-core";
import { MaskmeterError, PetError } from "../../analysis/errors.ts";
import { partsOf } from "../../analysis/pet-parts.ts";
import type { Pet } from "../../analysis/schemas/pet.ts";
import { listOf } from "../../analysis/words.ts";
import { within } from "../../layers/driver/deadline.ts";
import type { Controls, Profile } from "../../layers/driver/profile.ts";
import { SilentPageError, type Tab } from "../../layers/driver/tab.ts";
import { blame } from "../../layers/pets/partners.ts";

type Stored = Record<string, unknown>;

/** What goes into one storage area of one extension. */
interface Target {
  readonly partner?: string;
  readonly origin: string;
  readonly area: "local" | "sync";
  readonly values: Stored;
}

/** Ends a measured session. Resolves to notes on the settings that the extensions no longer hold. */
export type ReadBack = (controls: Controls) => Promise<string[]>;

/** An extension that has left its storage alone for this long is taken to have started. */
const QUIET_MS = 250;
const MOST_WAITS = 8;
const MOST_WRITES = 3;
const NAMED = 5;

/**
 * Gives extensions their settings in two sessions before the measured ones. In the first they are installed and
 * write their defaults; in the second ours go on top; the next start then reads them like a user's own.
 */
export async function applySettings(
  profile: Profile,
  pet: Omit<Pet, "id">,
  warmUp: (tab: Tab) => Promise<void>,
  seconds: number,
  signal?: AbortSignal,
): Promise<ReadBack> {
  await profile.session((tab) => warmUp(tab).catch(ignoreSilence));
  const targets = await targetsOf(pet, profile);
  await profile.session(
    async (tab) => {
      await warmUp(tab).catch(ignoreSilence);
      for (const target of targets) {
        await within(seconds, "writing the extension's settings", write(tab.page, target), signal).catch(
          (error: unknown) => Promise.reject(blame(target.partner, error)),
        );
      }
    },
    { opensOwnPages: true },
  );
  return async ({ replaceTab, stopListening }) => {
    stopListening();
    try {
      const { page } = await replaceTab();
      return await within(seconds, "reading the settings back", describeLosses(page, targets), signal);
    } catch {
      signal?.throwIfAborted();
      return ["In some visits its settings could not be read back, so it may not have kept them."];
    }
  };
}

/** The settings may be what lets the page through. */
function ignoreSilence(error: unknown): void {
  if (!(error instanceof SilentPageError)) throw error;
}

async function targetsOf(pet: Omit<Pet, "id">, profile: Profile): Promise<Target[]> {
  const targets: Target[] = [];
  for (const [index, { settings, syncSettings }] of partsOf(pet).entries()) {
    const partner = pet.partners?.[index - 1]?.id;
    for (const area of ["local", "sync"] as const) {
      const values = (area === "local" ? settings : syncSettings) ?? {};
      if (Object.keys(values).length > 0)
        targets.push({ partner, area, values, origin: await profile.extensionOrigin(partner) });
    }
  }
  return targets;
}

/** An extension may read all its storage as it starts and write it back, over whatever came in between. */
async function write(page: Page, target: Target): Promise<void> {
  await open(page, target);
  await readWhenQuiet(page, target);
  const values = JSON.stringify(JSON.stringify(target.values));
  for (let writes = 0; writes < MOST_WRITES; writes++) {
    const refusal = await page.evaluate(
      `(async () => { await ${areaOf(target)}.set(JSON.parse(${values})); })().catch((error) => String(error.message))`,
    );
    if (refusal) throw new PetError("failed", `storage.${target.area} refused its settings: ${refusal}`);
    if (lostKeys(target, await readWhenQuiet(page, target)).length === 0) return;
  }
}

async function describeLosses(page: Page, targets: readonly Target[]): Promise<string[]> {
  const notes: string[] = [];
  for (const target of targets) {
    await open(page, target);
    const lost = lostKeys(target, await read(page, target));
    const who = target.partner ? `Its partner ${target.partner}` : "The extension";
    // Reports may be public, so the values stay out.
    if (lost.length > 0)
      notes.push(
        `${who} overwrote or dropped these keys in storage.${target.area}, so it may not have been measured with the values given: ${listOf(lost, NAMED, "more")}.`,
      );
  }
  return notes;
}

async function open(page: Page, target: Target): Promise<void> {
  const isThere = () =>
    page
      .evaluate(
        `location.href.startsWith(${JSON.stringify(target.origin)}) && document.readyState === "complete"`,
      )
      .catch(() => false);
  if (await isThere()) return;
  // Firefox never announces the end of a navigation to an extension's page, so the address is watched instead.
  page.goto(`${target.origin}/manifest.json`, { timeout: 0 }).catch(() => {});
  while (!(await isThere())) {
    if (!page.browser().connected)
      throw new MaskmeterError("the browser quit before the settings were written");
    await setTimeout(25);
  }
  if (!(await page.evaluate(`Boolean(${areaOf(target)})`)))
    throw new PetError("failed", 'it has settings, but the extension lacks the "storage" permission');
}

function areaOf({ area }: Target): string {
  return `(globalThis.browser ?? globalThis.chrome)?.storage?.${area}`;
}

async function read(page: Page, target: Target): Promise<Stored> {
  const keys = JSON.stringify(Object.keys(target.values));
  const text = await page.evaluate(`${areaOf(target)}.get(${keys}).then((all) => JSON.stringify(all))`);
  return JSON.parse(String(text)) as Stored;
}

async function readWhenQuiet(page: Page, target: Target): Promise<Stored> {
  await page.evaluate(`globalThis.isWatched ??= !(globalThis.browser ?? chrome).storage.onChanged.addListener(
    () => { globalThis.hasChanged = true; })`);
  for (let waits = 0; waits < MOST_WAITS; waits++) {
    await page.evaluate("globalThis.hasChanged = false");
    await setTimeout(QUIET_MS);
    if (!(await page.evaluate("globalThis.hasChanged"))) break;
  }
  return read(page, target);
}

function lostKeys({ values }: Target, stored: Stored): string[] {
  return Object.keys(values).filter((key) => !holds(stored[key], values[key]));
}

/** An extension may fill in defaults beside what it was given. */
function holds(stored: unknown, given: unknown): boolean {
  return isRecord(stored) && isRecord(given)
    ? Object.entries(given).every(([key, value]) => holds(stored[key], value))
    : isDeepStrictEqual(stored, given);
}

function isRecord(value: unknown): value is Stored {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
