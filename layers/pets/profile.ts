import { cpSync, mkdirSync, statSync, writeFileSync } from "node:fs";
import { mkdir, mkdtemp } from "node:fs/promises";
import { join } from "node:path";
import { PetError } from "../../analysis/errors.ts";
import type { Browser } from "../../analysis/schemas/names.ts";
import type { Pet, Prefs } from "../../analysis/schemas/pet.ts";
import { checkExtension } from "./check-extension.ts";
import { sha256Of } from "./digest.ts";
import { type Extension, openExtension, type ScratchOptions } from "./extension.ts";
import { about } from "./faults.ts";
import { listFolder } from "./list-folder.ts";
import { escapingPermission } from "./manifest.ts";
import { EXTENSION_STORAGE, LAYOUTS, type ProfileParts } from "./profile-layouts.ts";
import { withholdProxy } from "./withhold-proxy.ts";

/** A person's set-up, copied. Their own folder is only ever read. */
export interface PreparedProfile {
  readonly prefs: Prefs;
  readonly extensions: readonly Extension[];
  /** A folder whose content goes into every new profile. */
  readonly state: string;
  readonly notes: readonly string[];
  readonly sha256: string;
}

const SAME_STORAGE =
  "Every install got the settings that the profile's extensions had stored, so an identifier that one of them drew when it was installed would pass for a fixed value. Measure that extension on its own too.";

/** The browser whose profile a folder is, if it is one. */
export function browserOfProfile(folder: string): Browser | undefined {
  return (["chromium", "firefox"] as const).find((browser) => LAYOUTS[browser].find(folder));
}

export async function prepareProfile(
  pet: Pet,
  folder: string,
  options: ScratchOptions,
): Promise<PreparedProfile> {
  const { root, prefs, extensions: listed, state: paths, keepers } = readProfile(folder, pet.browser);
  await mkdir(options.folder, { recursive: true });
  const state = await mkdtemp(join(options.folder, "profile-"));
  for (const path of paths) cpSync(join(root, path), join(state, path), { recursive: true });

  const [extensions, hashes, notes]: [Extension[], string[], string[]] = [[], [JSON.stringify(prefs)], []];
  for (const { id, path, storage } of listed) {
    const { extension, sha256 } = await about(`its extension ${id}`, options.signal, async () => {
      const opened = await openExtension(path, options);
      await checkExtension(pet, opened.extension.folder, opened.extension.manifest);
      return { ...opened, extension: await withholdProxy(opened.extension, pet.browser) };
    });
    const escaping = pet.browser === "firefox" && escapingPermission(extension.manifest);
    if (escaping)
      notes.push(
        `The extension ${id} was left out: with its "${escaping}" permission it could reach any host.`,
      );
    else extensions.push({ ...extension, storage });
    hashes.push(sha256);
  }
  if (extensions.length > 0 && (paths.length > 0 || extensions.some(({ storage }) => storage)))
    notes.push(SAME_STORAGE);
  if (keepers.length > 0) {
    const shared = pet.browser === "firefox" ? " So was what any extension keeps in storage.sync." : "";
    notes.push(
      `What ${keepers.join(", ")} had stored was left behind, since it may hold passwords.${shared}`,
    );
  }
  return { prefs, extensions, state, notes, sha256: sha256Of(hashes.join()) };
}

/** Writes a profile that holds only what a run takes from `folder`, for an upload. */
export function copyProfile(folder: string, target: string, browser: Browser): void {
  const { root, prefs, extensions, state } = readProfile(folder, browser);
  const [name, text] = LAYOUTS[browser].prefsFile(prefs);
  mkdirSync(target, { recursive: true });
  writeFileSync(join(target, name), text);
  const copy = (from: string, to: string): void =>
    cpSync(from, join(target, to), { recursive: true, dereference: true });
  for (const path of state) copy(join(root, path), path);
  for (const { id, path, storage } of extensions) {
    const isFolder = statSync(path).isDirectory();
    const place = LAYOUTS[browser].extensionPath(id, isFolder);
    for (const file of isFolder ? listFolder(path) : [""]) copy(join(path, file), join(place, file));
    if (storage) copy(storage, join(EXTENSION_STORAGE, id));
  }
}

function readProfile(folder: string, browser: Browser): ProfileParts & { root: string } {
  const root = LAYOUTS[browser].find(folder);
  const sign =
    browser === "firefox" ? "a Firefox profile has a prefs.js" : "a Chromium profile has a file Preferences";
  if (!root) throw new PetError("failed", `there is no profile here: ${sign}`);
  return { root, ...LAYOUTS[browser].read(root) };
}
