import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { messageOf, PetError } from "../../analysis/errors.ts";
import type { Browser } from "../../analysis/schemas/names.ts";
import type { Prefs } from "../../analysis/schemas/pet.ts";
import { formatPrefs, parsePrefs } from "./prefs-file.ts";
import { decodeScript } from "./script.ts";
import { type Description, descriptionIn, keepsSecrets, readJson } from "./secrets.ts";

/** What is taken from a person's profile. It holds no cookie, history or password. */
export interface ProfileParts {
  readonly prefs: Prefs;
  /** The extensions that are switched on. */
  readonly extensions: readonly { readonly id: string; readonly path: string; readonly storage?: string }[];
  /** Further settings, as paths in the profile that mean the same in a new one. */
  readonly state: readonly string[];
  /** The extensions whose stored data is left behind, since it may hold passwords. */
  readonly keepers: readonly string[];
}

interface Layout {
  /** The profile in or at a folder. */
  find(folder: string): string | undefined;
  read(profile: string): ProfileParts;
  /** Where a trimmed copy keeps its parts, so that it reads as a profile again. */
  prefsFile(prefs: Prefs): readonly [name: string, text: string];
  extensionPath(id: string, isFolder: boolean): string;
}

/** The branches of Chromium's preferences that a page can notice. */
const CHROMIUM_SETTINGS =
  /^(enable_do_not_track|enable_referrers|https_only_mode_enabled|intl\.(accept|selected)_languages|profile\.(default_content_setting_values|cookie_controls_mode|block_third_party_cookies)|webkit\.webprefs|webrtc|plugins\.always_open|privacy_sandbox\.m1\.\w+_enabled|tracking_protection\.\w+_enabled|net\.network_prediction_options|brave\.(reduce_language|shields|fingerprint))/;
/** Chromium's numbers for an extension that was installed by its user, from a file, or unpacked. */
const OWN_LOCATIONS = [1, 2, 3, 4, 6];
export const EXTENSION_STORAGE = "Local Extension Settings";

export const LAYOUTS: Record<Browser, Layout> = {
  firefox: {
    find: (folder) =>
      ["prefs.js", "user.js", "extensions.json"].some((name) => existsSync(join(folder, name)))
        ? folder
        : undefined,
    read: readFirefox,
    prefsFile: (prefs) => ["user.js", formatPrefs(prefs)],
    extensionPath: (id, isFolder) => `extensions/${id}${isFolder ? "" : ".xpi"}`,
  },
  chromium: {
    find: (folder) => [folder, join(folder, "Default")].find((path) => existsSync(join(path, "Preferences"))),
    read: readChromium,
    prefsFile: (prefs) => ["Preferences", JSON.stringify(prefs)],
    extensionPath: (id) => `Extensions/${id}/0`,
  },
};

function readFirefox(profile: string): ProfileParts {
  const [saved, written] = ["prefs.js", "user.js"].map((name) => readIn(profile, name, parsePrefs));
  const { addons = [] } =
    readIn(profile, "extensions.json", (text) => JSON.parse(text) as { addons?: AddOn[] }) ?? {};
  const extensions = listIn(profile, "extensions")
    .map((path) => ({ id: basename(path, ".xpi"), path: join(profile, path) }))
    .filter(({ id }) => id !== "staged" && id !== "trash" && !id.startsWith("."))
    .filter(
      ({ id }) => !addons.some((addOn) => addOn.id === id && (!addOn.active || addOn.type !== "extension")),
    );
  const prefs = { ...saved, ...written };
  const keepers = addons.filter(({ defaultLocale }) => keepsSecrets(defaultLocale ?? {})).map(({ id }) => id);
  const uuids = uuidsIn(prefs);
  const stores = listIn(profile, "storage/default");
  const state = extensions
    .filter(({ id }) => !keepers.includes(id))
    .flatMap(({ id }) => [
      ...stores.filter((path) => basename(path).startsWith(`moz-extension+++${uuids[id]}`)),
      `browser-extension-data/${id}`,
    ]);
  // All extensions share this database.
  if (keepers.length === 0) state.push("storage-sync-v2.sqlite", "storage-sync-v2.sqlite-wal");
  return { prefs, extensions, keepers, state: state.filter((path) => existsSync(join(profile, path))) };
}

/** Firefox names an extension's storage after an id that it draws for each profile. */
function uuidsIn(prefs: Prefs): Record<string, string> {
  try {
    return Object(JSON.parse(`${prefs["extensions.webextensions.uuids"] ?? "{}"}`));
  } catch (error) {
    throw new PetError("failed", `extensions.webextensions.uuids: ${messageOf(error)}`);
  }
}

interface AddOn {
  readonly id: string;
  readonly type: string;
  readonly active: boolean;
  readonly defaultLocale?: Description;
}

interface ChromiumEntry {
  readonly path?: string;
  readonly location?: number;
  readonly state?: number;
  readonly disable_reasons?: number | readonly number[];
}

function readChromium(profile: string): ProfileParts {
  type Tree = { extensions?: { settings?: Record<string, ChromiumEntry> } };
  // On macOS and Windows the extensions are listed in the second file.
  const trees = ["Preferences", "Secure Preferences"].map(
    (name) => readIn(profile, name, (text) => JSON.parse(text) as Tree) ?? {},
  );
  const entries: Record<string, ChromiumEntry> = Object.assign(
    {},
    ...trees.map((tree) => tree.extensions?.settings),
  );
  const ids = new Set([
    ...Object.keys(entries),
    ...listIn(profile, "Extensions").map((path) => basename(path)),
  ]);
  const keepers: string[] = [];
  const extensions = [...ids].flatMap((id) => {
    const { location = 1, state, disable_reasons: reasons, path: listed } = entries[id] ?? {};
    const isOff = state === 0 || [reasons ?? []].flat().some(Boolean);
    const newest = listIn(profile, `Extensions/${id}`).at(-1);
    const path = listed ? resolve(profile, "Extensions", listed) : newest && join(profile, newest);
    if (!/^[a-p]{32}$/.test(id) || isOff || !OWN_LOCATIONS.includes(location) || !path) return [];
    // Themes and apps are kept among the extensions, and often have a manifest too old to load.
    const { theme, app } = readJson<{ theme: unknown; app: unknown }>(join(path, "manifest.json"));
    if (theme || app) return [];
    const storage = join(profile, EXTENSION_STORAGE, id);
    if (keepsSecrets(descriptionIn(path))) keepers.push(id);
    return { id, path, ...(existsSync(storage) && !keepers.includes(id) && { storage }) };
  });
  const prefs = trees.flatMap((tree) => leavesOf(tree, "")).filter(([name]) => CHROMIUM_SETTINGS.test(name));
  return { prefs: Object.fromEntries(prefs), extensions, keepers, state: [] };
}

function leavesOf(tree: unknown, name: string): [string, Prefs[string]][] {
  if (typeof tree !== "object") return [[name, tree as Prefs[string]]];
  if (tree === null || Array.isArray(tree)) return [];
  return Object.entries(tree).flatMap(([key, branch]) => leavesOf(branch, name ? `${name}.${key}` : key));
}

function listIn(profile: string, folder: string): string[] {
  const names = existsSync(join(profile, folder)) ? readdirSync(join(profile, folder)) : [];
  return names.sort((a, b) => a.localeCompare(b, "en", { numeric: true })).map((name) => `${folder}/${name}`);
}

function readIn<Result>(profile: string, name: string, parse: (text: string) => Result): Result | undefined {
  try {
    return existsSync(join(profile, name))
      ? parse(decodeScript(readFileSync(join(profile, name))))
      : undefined;
  } catch (error) {
    throw new PetError("failed", `${name}: ${messageOf(error)}`);
  }
}
