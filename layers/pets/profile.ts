import { cpSync, existsSync, mkdirSync, statSync, writeFileSync } from "node:fs";
import { mkdir, mkdtemp } from "node:fs/promises";
import { basename, join } from "node:path";
import { z } from "zod";
import { PetError } from "../../analysis/errors.ts";
import type { Browser } from "../../analysis/schemas/names.ts";
import { parseInput } from "../../analysis/schemas/parse.ts";
import type { Pet, Prefs } from "../../analysis/schemas/pet.ts";
import { checkExtension } from "./check-extension.ts";
import { CHROMIUM_LAYOUT } from "./chromium-profile.ts";
import { sha256Of } from "./digest.ts";
import { type Extension, openExtension, type ScratchOptions } from "./extension.ts";
import { about } from "./faults.ts";
import { FIREFOX_LAYOUT } from "./firefox-profile.ts";
import { listFolder } from "./list-folder.ts";
import { escapingPermission } from "./manifest.ts";
import { type Choice, labelOf, type ProfileParts, readIn, sayOf } from "./profile-layout.ts";
import { descriptionIn } from "./secrets.ts";
import { withholdProxy } from "./withhold-proxy.ts";

/** A person's set-up, copied. Their own folder is only ever read. */
export interface PreparedProfile {
  readonly prefs: Prefs;
  /** The prefs that only the browser wrote. */
  readonly savedPrefs: readonly string[];
  readonly extensions: readonly Extension[];
  /** A folder whose content goes into every new profile. */
  readonly state: string;
  readonly notes: readonly string[];
  /** See `ProfileParts`. */
  readonly madeBy?: string | undefined;
  readonly sha256: string;
}

const LAYOUTS = { chromium: CHROMIUM_LAYOUT, firefox: FIREFOX_LAYOUT };

/** In a trimmed copy, this file says what only the whole profile could tell. */
const ORIGIN_FILE = "maskmeter-origin.json";
const originSchema = z.object({ notes: z.array(z.string()), madeBy: z.string().optional() });

const NEVER_TAKEN =
  "No run takes a profile's cookies, history, passwords, site data or choices for single sites, nor its prefs for the browser's interface, accounts and records. Policies and AutoConfig files lie outside a profile, and are not taken either.";
const SAME_PERMISSIONS =
  "Whatever the profile allows them, they ran in private windows too, on all the sites that they ask for, and without their optional permissions.";
const SAME_STORAGE =
  "Every install got the settings that the profile's extensions had stored, so an identifier that one of them drew when it was installed would pass for a fixed value. Measure that extension on its own too.";

/** The browser whose profile a folder is or holds, if any. */
export function browserOfProfile(folder: string): Browser | undefined {
  return (["chromium", "firefox"] as const).find((browser) => LAYOUTS[browser].recognises(folder));
}

export async function prepareProfile(
  pet: Pet,
  folder: string,
  options: ScratchOptions,
): Promise<PreparedProfile> {
  const { root, saved, typed, madeBy, ...parts } = readProfile(folder, pet.browser);
  await mkdir(options.folder, { recursive: true });
  const state = await mkdtemp(join(options.folder, "profile-"));
  for (const path of parts.state) cpSync(join(root, path), join(state, path), { recursive: true });

  const prefs = { ...saved, ...typed };
  const [extensions, names]: [Extension[], string[]] = [[], []];
  const [hashes, notes] = [[JSON.stringify(prefs)], [...parts.notes]];
  for (const { id, path, storage } of parts.extensions) {
    const { extension, sha256 } = await about(`its extension ${id}`, options.signal, async () => {
      const opened = await openExtension(path, options);
      // A PET's `settings` are for its own extension, not for these.
      await checkExtension({ id, browser: pet.browser }, opened.extension.folder, opened.extension.manifest);
      return { ...opened, extension: await withholdProxy(opened.extension, pet.browser) };
    });
    hashes.push(sha256);
    const name = labelOf(id, descriptionIn(extension.folder).name);
    const escaping = pet.browser === "firefox" && escapingPermission(extension.manifest);
    if (escaping) {
      notes.push(
        `The extension ${name} was left out: with its "${escaping}" permission it could reach any host.`,
      );
    } else {
      extensions.push({ ...extension, storage });
      names.push(name);
    }
  }
  notes.push(...sayOf(names, (all) => `The profile's extensions were measured: ${all}. ${SAME_PERMISSIONS}`));
  if (extensions.length > 0 && (parts.state.length > 0 || extensions.some(({ storage }) => storage)))
    notes.push(SAME_STORAGE);
  notes.push(NEVER_TAKEN);
  const savedPrefs = Object.keys(saved).filter((name) => !(name in typed));
  return { prefs, savedPrefs, extensions, state, notes, madeBy, sha256: sha256Of(hashes.join()) };
}

/** Writes a profile that holds only what a run takes from `folder`, for an upload. */
export function copyProfile(folder: string, target: string, browser: Browser): void {
  const parts = readProfile(folder, browser);
  const { root, extensions, state, notes, madeBy } = parts;
  const files = { ...LAYOUTS[browser].prefsFiles(parts), [ORIGIN_FILE]: JSON.stringify({ notes, madeBy }) };
  mkdirSync(target, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(target, name), text);
  const copy = (from: string, to: string): void =>
    cpSync(from, join(target, to), { recursive: true, dereference: true });
  for (const path of state) copy(join(root, path), path);
  for (const { id, path, storage = {} } of extensions) {
    const isFolder = statSync(path).isDirectory();
    const place = LAYOUTS[browser].extensionPath(id, isFolder);
    for (const file of isFolder ? listFolder(path) : [""]) copy(join(path, file), join(place, file));
    for (const [area, stored] of Object.entries(storage)) copy(stored, join(area, id));
  }
}

function readProfile(folder: string, browser: Browser): ProfileParts & { root: string } {
  if (!LAYOUTS[browser].recognises(folder)) throw new PetError("failed", whyNoProfile(folder, browser));
  const choice = LAYOUTS[browser].choose(folder);
  const parts = LAYOUTS[browser].read(choice.profile);
  const maker = parts.madeBy ? [`The profile is from ${parts.madeBy}.`] : [];
  const origin = readIn(folder, ORIGIN_FILE, (text) =>
    parseInput(originSchema, JSON.parse(text), "its content"),
  );
  return {
    ...parts,
    root: choice.profile,
    notes: [...sayChoice(choice), ...maker, ...parts.notes],
    ...origin,
  };
}

function whyNoProfile(folder: string, browser: Browser): string {
  if (!existsSync(folder)) return "no such folder";
  const other = browserOfProfile(folder);
  if (other) return `this is a profile of ${other}, but the PET's browser is ${browser}`;
  const sign =
    browser === "firefox" ? "a Firefox profile has a prefs.js" : "a Chromium profile has a file Preferences";
  return `there is no profile here: ${sign}`;
}

/** A report may be public, so a profile goes by its folder, and not by the name that a person gave it. */
function sayChoice({ profile, reason, others = [] }: Choice): string[] {
  if (!reason) return [];
  const rest = sayOf(others, (names) => `To measure another, give its own folder: ${names}.`);
  return [[`The profile "${basename(profile)}" was measured, since ${reason}.`, ...rest].join(" ")];
}
