import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { z } from "zod";
import { PetError } from "../../analysis/errors.ts";
import { parseInput } from "../../analysis/schemas/parse.ts";
import type { Prefs } from "../../analysis/schemas/pet.ts";
import {
  type Choice,
  describeOmissions,
  isFile,
  type Layout,
  type ListedExtension,
  labelOf,
  namesIn,
  type Omission,
  type ProfileParts,
  readIn,
  sayOf,
  withSlashes,
} from "./profile-layout.ts";
import { descriptionIn, keepsSecrets, readJson, sayKept } from "./secrets.ts";

export const CHROMIUM_LAYOUT: Layout = {
  recognises: (folder) =>
    isProfile(folder) || isProfile(join(folder, "Default")) || isFile(join(folder, "Local State")),
  choose: (folder) => (isProfile(folder) ? { profile: folder } : chooseIn(folder)),
  read,
  prefsFiles: ({ saved }) => ({ Preferences: JSON.stringify(saved) }),
  extensionPath: (id) => `Extensions/${id}/0`,
};

/** The branches of Chromium's preferences that a page can notice. An exception for `*,*` holds on all sites. */
const SETTINGS =
  /^(enable_do_not_track|enable_referrers|https_only_mode_enabled|intl\.(accept|selected)_languages|profile\.(default_content_setting_values|content_settings\.exceptions\.\w+\.\*,\*\.setting$|cookie_controls_mode|block_third_party_cookies)|webkit\.webprefs|webrtc|plugins\.always_open|privacy_sandbox\.m1\.\w+_enabled|tracking_protection\.\w+_enabled|net\.network_prediction_options|brave\.(reduce_language|shields|fingerprint))/;
/** Chromium's numbers for where an extension comes from. */
const [COMPONENTS, COMMAND_LINE] = [[5, 10], 8];
/** The folders of `storage.local` and `storage.sync`. */
const STORAGE_AREAS = ["Local Extension Settings", "Sync Extension Settings"];
const OTHER_MAKERS = { edge: "Edge", vivaldi: "Vivaldi", opera: "Opera" };

const entrySchema = z.object({
  path: z.string().optional(),
  location: z.number().default(1),
  state: z.number().optional(),
  disable_reasons: z.union([z.number(), z.array(z.number())]).default([]),
  /** The browser's settings that the extension has changed. */
  preferences: z.record(z.string(), z.unknown()).default({}),
});
type Entry = z.infer<typeof entrySchema>;
const preferencesSchema = z.looseObject({
  extensions: z.object({ settings: z.record(z.string(), entrySchema).optional() }).optional(),
});
const localStateSchema = z.object({
  profile: z.object({ last_used: z.string().optional() }).optional(),
  browser: z.object({ enabled_labs_experiments: z.array(z.string()).optional() }).optional(),
  hardware_acceleration_mode: z.object({ enabled: z.boolean().optional() }).optional(),
});

function isProfile(folder: string): boolean {
  return isFile(join(folder, "Preferences"));
}

function chooseIn(root: string): Choice {
  const name = readChecked(root, "Local State", localStateSchema)?.profile?.last_used || "Default";
  const all = namesIn(root).filter((other) => isProfile(join(root, other)));
  const others = all.filter((other) => other !== name && !/^(System|Guest) Profile$/.test(other));
  if (all.includes(name)) return { profile: join(root, name), reason: "it was used last", others };
  const choices = others.length > 0 ? `, such as ${others.join(" or ")}` : "";
  throw new PetError(
    "failed",
    `the profile that was used last, ${name}, is missing; give the folder of one profile${choices}`,
  );
}

function read(profile: string): ProfileParts {
  // On macOS and Windows the extensions are listed in the second file.
  const trees = ["Preferences", "Secure Preferences"].map(
    (name) => readChecked(profile, name, preferencesSchema) ?? {},
  );
  const entries = Object.assign({}, ...trees.map((tree) => tree.extensions?.settings));
  const { extensions, notes } = extensionsOf(profile, entries);
  const leaves = trees.flatMap((tree) => leavesOf(tree, ""));
  const has = (branch: string): boolean => trees.some((tree) => branch in tree);
  const maker = Object.entries(OTHER_MAKERS).flatMap(([branch, name]) => (has(branch) ? name : []));
  const zoom = leaves.some(([name, level]) => name.startsWith("partition.default_zoom_level") && level !== 0);
  return {
    saved: Object.fromEntries(leaves.filter(([name]) => SETTINGS.test(name))),
    typed: {},
    extensions,
    state: [],
    madeBy: has("brave") || /BraveSoftware/.test(profile) ? "Brave" : undefined,
    notes: [
      ...sayOf(
        maker,
        (name) =>
          `The profile seems to be from ${name}. What that browser does by itself is measured only if the PET names it as its "executable".`,
      ),
      ...notes,
      ...sayOf(
        [...(zoom ? ["the page zoom"] : []), ...sharedSettingsIn(dirname(profile))],
        (names) =>
          `Left out, although a page may notice them: ${names}. A PET's "flags" and "prefs" can stand in for them.`,
      ),
    ],
  };
}

function extensionsOf(
  profile: string,
  entries: Readonly<Record<string, Entry>>,
): { extensions: ListedExtension[]; notes: string[] } {
  const [extensions, omissions]: [ListedExtension[], Omission[]] = [[], []];
  const [keepers, flagged, withMore]: [string[], string[], string[]] = [[], [], []];
  // Someone may have copied the folders without the file that lists them.
  const hasList = Object.values(entries).some(({ path }) => path);
  const ids = new Set([...Object.keys(entries), ...namesIn(join(profile, "Extensions"))]);
  for (const id of [...ids].filter((name) => /^[a-p]{32}$/.test(name)).sort()) {
    const entry = entries[id] ?? entrySchema.parse({});
    const path = folderOf(profile, id, entry);
    if (COMPONENTS.includes(entry.location) || !(path ?? entry.path)) continue;
    const description = path ? descriptionIn(path) : {};
    const name = labelOf(id, description.name);
    const why = hasList && !entries[id] ? "unlisted" : whyNotRun(entry, path);
    if (why || !path) {
      omissions.push({ name, why: why ?? "missing" });
      continue;
    }
    const isKeeper = keepsSecrets(description);
    const areas = STORAGE_AREAS.map((area) => [area, join(profile, area, id)] as const);
    const stored = isKeeper ? [] : areas.filter(([, folder]) => existsSync(folder));
    extensions.push({ id, path, ...(stored.length > 0 && { storage: Object.fromEntries(stored) }) });
    if (isKeeper) keepers.push(id);
    else if (hasOtherData(profile, id, entry)) withMore.push(name);
    if (entry.location === COMMAND_LINE) flagged.push(name);
  }
  const notes = [
    ...describeOmissions(omissions),
    ...sayOf(keepers, sayKept),
    ...sayOf(
      flagged,
      (names) => `Measured on the assumption that the command line still loads them: ${names}.`,
    ),
    ...sayOf(
      withMore,
      (names) =>
        `These came with storage.local and storage.sync, but without their databases, their added rules or their changes to the browser's settings: ${names}.`,
    ),
  ];
  return { extensions, notes };
}

/** The listed folder, or else the newest version that the profile holds. */
function folderOf(profile: string, id: string, { path }: Entry): string | undefined {
  const home = join(profile, "Extensions");
  const versions = namesIn(join(home, id)).map((version) => join(home, id, version));
  return [...versions, ...(path ? [resolve(home, withSlashes(path))] : [])].findLast((folder) =>
    isFile(join(folder, "manifest.json")),
  );
}

function whyNotRun(entry: Entry, path: string | undefined): Omission["why"] | undefined {
  if (entry.state === 0 || [entry.disable_reasons].flat().some(Boolean)) return "off";
  // Themes and apps are kept among the extensions, and often have a manifest too old to load.
  const { theme, app } = path ? readJson<Record<string, unknown>>(join(path, "manifest.json")) : {};
  return theme || app ? "other" : undefined;
}

function hasOtherData(profile: string, id: string, { preferences }: Entry): boolean {
  return (
    Object.keys(preferences).length > 0 ||
    existsSync(join(profile, "DNR Extension Rules", id)) ||
    namesIn(join(profile, "IndexedDB")).some((name) => name.startsWith(`chrome-extension_${id}`))
  );
}

/** Chromium keeps these for all profiles together. */
function sharedSettingsIn(root: string): string[] {
  const state = localStateSchema.safeParse(readJson(join(root, "Local State"))).data;
  return [
    ...(state?.hardware_acceleration_mode?.enabled === false ? ["graphics acceleration being off"] : []),
    ...(state?.browser?.enabled_labs_experiments ?? []).map(
      (flag) => `chrome://flags/#${flag.split("@")[0]}`,
    ),
  ];
}

function leavesOf(tree: unknown, name: string): [string, Prefs[string]][] {
  if (typeof tree !== "object") return [[name, tree as Prefs[string]]];
  if (tree === null || Array.isArray(tree)) return [];
  return Object.entries(tree).flatMap(([key, branch]) => leavesOf(branch, name ? `${name}.${key}` : key));
}

function readChecked<Schema extends z.ZodType>(
  folder: string,
  name: string,
  schema: Schema,
): z.output<Schema> | undefined {
  return readIn(folder, name, (text) => parseInput(schema, JSON.parse(text), "its content"));
}
