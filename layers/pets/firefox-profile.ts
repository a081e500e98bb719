import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { z } from "zod";
import { PetError } from "../../analysis/errors.ts";
import { parseInput } from "../../analysis/schemas/parse.ts";
import type { Prefs } from "../../analysis/schemas/pet.ts";
import { chooseFirefoxProfile, isFirefoxProfile, isFirefoxRoot, lastProgramOf } from "./firefox-ini.ts";
import { formatPrefs } from "./prefs-file.ts";
import {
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
import { keepsSecrets, sayKept } from "./secrets.ts";
import { readUserPrefs, type UserPrefs } from "./user-prefs.ts";

export const FIREFOX_LAYOUT: Layout = {
  recognises: (folder) => isFirefoxRoot(folder) || isFirefoxProfile(folder),
  choose: (folder) => (isFirefoxRoot(folder) ? chooseFirefoxProfile(folder) : { profile: folder }),
  read,
  prefsFiles: ({ saved, typed }) => ({ "prefs.js": formatPrefs(saved), "user.js": formatPrefs(typed) }),
  extensionPath: (id, isFolder) => `extensions/${id}${isFolder ? "" : ".xpi"}`,
};

/** Where Firefox lists the add-ons that are part of it. */
export const BUILT_IN = /^app-(builtin|system-(addons|defaults|profile))/;

const ADD_ON_ID = /^[\w@.{}+-]+$/;
const text = z.string().nullish();
const addOnSchema = z.object({
  id: z.string().regex(ADD_ON_ID),
  type: z.string().default("extension"),
  active: z.boolean().default(false),
  location: z.string().default("app-profile"),
  path: text,
  defaultLocale: z.object({ name: text, description: text }).nullish(),
});
const listSchema = z.object({ addons: z.array(addOnSchema).default([]) });
type AddOn = z.infer<typeof addOnSchema>;

/** Browsers whose protections are their program's defaults, by the names of their folders and of their own prefs. */
const FORKS = [
  { name: "Mullvad Browser", folder: /mullvad/i, pref: /^mullvadbrowser\./ },
  {
    name: "Tor Browser",
    folder: /(?<![a-z])tor[ _-]?browser/i,
    pref: /^(torbrowser|extensions\.tor(launcher|button))\./,
  },
  { name: "LibreWolf", folder: /librewolf/i, pref: /^librewolf\./ },
];
/** What follows a program's name in the path of its folder. */
const INNER_FOLDERS = /(\/(Contents|Resources|MacOS|Browser|Release|Alpha|App|bin|lib))*\/?$/i;

function read(profile: string): ProfileParts {
  const [saved, typed] = [prefsIn(profile, "prefs.js"), prefsIn(profile, "user.js")];
  const addOns = addOnsOf(profile);
  const { extensions, omissions } = sortOut(profile, addOns);
  const keepers = addOns.filter(({ defaultLocale }) => keepsSecrets(defaultLocale ?? {})).map(({ id }) => id);
  const uuids = uuidsIn({ ...saved.prefs, ...typed.prefs });
  const stores = namesIn(join(profile, "storage/default"));
  const state = extensions
    .filter(({ id }) => !keepers.includes(id))
    .flatMap(({ id }) => [
      ...stores
        .filter((name) => name.startsWith(`moz-extension+++${uuids[id]}`))
        .map((name) => `storage/default/${name}`),
      `browser-extension-data/${id}`,
    ]);
  // All extensions share this database.
  if (keepers.length === 0) state.push("storage-sync-v2.sqlite", "storage-sync-v2.sqlite-wal");
  const { madeBy, notes: aboutMaker = [] } = makerOf(profile, saved.names);
  const styles = ["chrome/userContent.css", "chrome/userChrome.css"];
  return {
    saved: saved.prefs,
    typed: typed.prefs,
    extensions,
    state: state.filter((path) => existsSync(join(profile, path))),
    madeBy,
    notes: [
      ...aboutMaker,
      ...saved.notes,
      ...typed.notes,
      ...describeOmissions(omissions),
      ...sayOf(keepers, (ids) => `${sayKept(ids)} So was what any extension keeps in storage.sync.`),
      ...sayOf(
        styles.filter((path) => isFile(join(profile, path))),
        (paths) => `Left out, although they can change a page's look or size: ${paths}.`,
      ),
    ],
  };
}

function prefsIn(profile: string, name: string): UserPrefs {
  const none = { prefs: {}, names: [], notes: [] };
  const inUtf16 = {
    ...none,
    notes: [`Firefox cannot read ${name}, which is saved as UTF-16, so it was left out.`],
  };
  const parse = (content: string, bytes: Buffer): UserPrefs =>
    bytes.subarray(0, 4).includes(0) ? inUtf16 : readUserPrefs(content, name);
  return readIn(profile, name, parse) ?? none;
}

/** Those that the profile lists, wherever they are installed, and those that only lie in its folder. */
function addOnsOf(profile: string): AddOn[] {
  const parse = (content: string): AddOn[] => parseInput(listSchema, JSON.parse(content), "its list").addons;
  const listed = (readIn(profile, "extensions.json", parse) ?? []).filter(
    ({ location }) => !BUILT_IN.test(location),
  );
  const lying = namesIn(join(profile, "extensions"))
    .filter((name) => ADD_ON_ID.test(name) && isExtension(join(profile, "extensions", name)))
    .map((name) => addOnSchema.parse({ id: basename(name, ".xpi"), active: true }));
  // An add-on may be installed in two places, and is active in at most one.
  const inOrder = [...listed.filter(({ active }) => active), ...listed, ...lying];
  return inOrder
    .filter((addOn, index) => index === inOrder.findIndex(({ id }) => id === addOn.id))
    .sort((a, b) => a.id.localeCompare(b.id, "en", { numeric: true }));
}

function sortOut(
  profile: string,
  addOns: readonly AddOn[],
): { extensions: ListedExtension[]; omissions: Omission[] } {
  const [extensions, omissions]: [ListedExtension[], Omission[]] = [[], []];
  for (const { id, type, active, location, path: listed, defaultLocale } of addOns) {
    const name = labelOf(id, defaultLocale?.name);
    const isOwn = location === "app-profile";
    // The listed path is where the profile was when Firefox last ran.
    const own = isOwn ? [`${id}.xpi`, id].map((file) => join(profile, "extensions", file)) : [];
    const path = [...own, ...(listed ? [withSlashes(listed)] : [])].find(isExtension);
    if (type !== "extension") {
      // The system's language packs are there in a run too.
      if (active && isOwn) omissions.push({ name, why: "other" });
    } else if (active && path) extensions.push({ id, path });
    else omissions.push({ name, why: active ? "missing" : "off" });
  }
  return { extensions, omissions };
}

function isExtension(path: string): boolean {
  return path.endsWith(".xpi") ? isFile(path) : isFile(join(path, "manifest.json"));
}

/** Firefox names an extension's storage after an id that it draws for each profile. */
function uuidsIn(prefs: Prefs): Record<string, string> {
  try {
    return Object(JSON.parse(`${prefs["extensions.webextensions.uuids"] ?? "{}"}`));
  } catch {
    throw new PetError("failed", "the pref extensions.webextensions.uuids is damaged: it is not JSON");
  }
}

/** The program's name decides, since people copy prefs from one browser to another. */
function makerOf(profile: string, prefs: readonly string[]): { madeBy?: string; notes?: string[] } {
  const folder = lastProgramOf(profile);
  const program = basename(folder?.replace(INNER_FOLDERS, "") ?? "");
  const named = FORKS.find((fork) => fork.folder.test(program));
  if (!named && /firefox/i.test(program)) return {};
  const fork =
    named ??
    FORKS.find((fork) => fork.folder.test(folder ?? "")) ??
    FORKS.find(({ pref }) => prefs.some((name) => pref.test(name))) ??
    FORKS.find((fork) => fork.folder.test(profile.split(/[\\/]/).slice(-5, -1).join("/")));
  if (fork) return { madeBy: fork.name };
  const doubt = `The profile was last run by a program in a folder "${program}". If that is not Firefox, what it does by itself is measured only if the PET names it as its "executable".`;
  return { notes: folder ? [doubt] : [] };
}
