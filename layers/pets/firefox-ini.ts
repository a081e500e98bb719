import { statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { PetError } from "../../analysis/errors.ts";
import { type Choice, isFile, readIn, withSlashes } from "./profile-layout.ts";

type Section = Readonly<Record<string, string | undefined>> & { readonly title: string };

export function isFirefoxProfile(folder: string): boolean {
  return ["prefs.js", "user.js", "extensions.json"].some((name) => isFile(join(folder, name)));
}

/** A stray file of prefs beside the list of profiles does not make that folder a profile. */
export function isFirefoxRoot(folder: string): boolean {
  const hasList = ["profiles.ini", "installs.ini"].some((name) => isFile(join(folder, name)));
  return hasList && !isFile(join(folder, "compatibility.ini"));
}

/** Each installed Firefox has a default of its own. `Default=1` marks the one from before Firefox 67, often empty. */
export function chooseFirefoxProfile(root: string): Choice {
  const sections = readIni(root, "profiles.ini");
  const profiles = sections.filter(({ title }) => /^Profile\d/i.test(title));
  const installs = sections.filter(({ title }) => /^Install/i.test(title));
  const pathsIn = (some: readonly Section[], key: string): string[] => [
    ...new Set(some.flatMap((section) => (section[key] ? locate(root, section[key]) : []))),
  ];
  const all = pathsIn(profiles, "path");
  const marked = profiles.filter((profile) => profile.default === "1");
  const named = [
    pathsIn(installs, "default"),
    // This file is only Firefox's backup of those sections.
    pathsIn(readIni(root, "installs.ini"), "default"),
    pathsIn(marked, "path"),
    all.length === 1 ? all : [],
  ].find((paths) => paths.length > 0);
  const usable = named?.filter(isFirefoxProfile) ?? [];
  const [profile] = usable.toSorted((a, b) => lastUse(b) - lastUse(a));
  const others = all
    .filter((path) => path !== profile && isFirefoxProfile(path))
    .map((path) => basename(path));
  if (!profile) {
    const problem = named
      ? `Firefox's default profile, ${named.map((path) => basename(path)).join(" or ")}, is missing or was never used`
      : "profiles.ini names no default profile";
    const choices = others.length > 0 ? `, such as ${others.join(" or ")}` : "";
    throw new PetError("failed", `${problem}; give the folder of one profile${choices}`);
  }
  const reason =
    usable.length > 1
      ? "several installs of Firefox each have a default, and this one was saved last"
      : "it is Firefox's default";
  return { profile, reason, others };
}

/** The folder of the program that last ran a profile. */
export function lastProgramOf(profile: string): string | undefined {
  const [section] = readIni(profile, "compatibility.ini");
  const folder = section?.lastplatformdir ?? section?.lastappdir;
  return folder && withSlashes(folder);
}

/** A full path leads nowhere once the folders were copied to another machine. The root may then hold the copy. */
function locate(root: string, listed: string): string {
  const path = withSlashes(listed);
  const copies = /^([a-z]:)?\//i.test(path) ? [`Profiles/${basename(path)}`, basename(path)] : [];
  // macOS may spell an accented letter in one way in the list, and in another in the folder's name.
  const spellings = [path, ...copies].flatMap((name) => [name, name.normalize("NFC"), name.normalize("NFD")]);
  return spellings.map((name) => resolve(root, name)).find(isFirefoxProfile) ?? resolve(root, path);
}

function lastUse(profile: string): number {
  return statSync(join(profile, "prefs.js"), { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

/** The sections of an INI file, with their keys in lower case. */
function readIni(folder: string, name: string): Section[] {
  const sections: (Record<string, string> & { title: string })[] = [];
  for (const line of readIn(folder, name, (text) => text.split(/[\r\n]+/)) ?? []) {
    const [, title] = /^\s*\[(.*)\]/.exec(line) ?? [];
    const [, key, value = ""] = /^\s*(\w+)\s*=(.*)/.exec(line) ?? [];
    const section = sections.at(-1);
    if (title !== undefined) sections.push({ title });
    else if (key && section) section[key.toLowerCase()] = value.trim();
  }
  return sections;
}
