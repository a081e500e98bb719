import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { messageOf, PetError } from "../../analysis/errors.ts";
import type { Prefs } from "../../analysis/schemas/pet.ts";
import { decodeScript } from "./script.ts";

/** How one family of browsers keeps its profiles. */
export interface Layout {
  /** Whether a folder is a profile, or holds the browser's profiles. */
  recognises(folder: string): boolean;
  /** The profile that the browser would open. */
  choose(folder: string): Choice;
  read(profile: string): ProfileParts;
  /** Where a trimmed copy keeps its parts, so that it reads as a profile again. */
  prefsFiles(parts: ProfileParts): Record<string, string>;
  extensionPath(id: string, isFolder: boolean): string;
}

export interface Choice {
  readonly profile: string;
  /** Why it is this one, if the folder that was given holds the browser's profiles. */
  readonly reason?: string;
  /** The folders' names of the profiles that were passed over. */
  readonly others?: readonly string[];
}

/** What is taken from a person's profile. It holds no cookie, history or password. */
export interface ProfileParts {
  /** The prefs that the browser saved, and those that the person typed, which win. */
  readonly saved: Prefs;
  readonly typed: Prefs;
  /** The extensions that are switched on. */
  readonly extensions: readonly ListedExtension[];
  /** Further settings, as paths in the profile that mean the same in a new one. */
  readonly state: readonly string[];
  /** What this profile has and a run lacks, in whole sentences. */
  readonly notes: readonly string[];
  /** The browser that wrote it, if that browser's protections are in its program. */
  readonly madeBy?: string | undefined;
}

export interface ListedExtension {
  readonly id: string;
  readonly path: string;
  /** Chromium's folders of what it has stored, by the name of the area's folder. */
  readonly storage?: Readonly<Record<string, string>>;
}

/** Why an extension is not measured. */
export const LEFT_OUT = {
  off: "Left out, since the profile has them switched off",
  missing: "Left out, although they are switched on, since their files are not on this machine",
  other: "Left out, since they are themes, apps or other add-ons that are no extensions",
  unlisted: "Left out, since the profile holds their files but does not list them as installed",
} as const;

export interface Omission {
  readonly name: string;
  readonly why: keyof typeof LEFT_OUT;
}

export function describeOmissions(omissions: readonly Omission[]): string[] {
  return Object.entries(LEFT_OUT).flatMap(([why, sentence]) =>
    sayOf(
      omissions.filter((omission) => omission.why === why).map(({ name }) => name),
      (names) => `${sentence}: ${names}.`,
    ),
  );
}

/** A note on some names, or none if there are none. */
export function sayOf(names: readonly string[], sentence: (names: string) => string): string[] {
  return names.length > 0 ? [sentence(names.join(", "))] : [];
}

export function labelOf(id: string, name: string | null | undefined): string {
  return name ? `${name} (${id})` : id;
}

/** A path that a profile holds, perhaps from Windows. */
export function withSlashes(path: string): string {
  return path.replaceAll("\\", "/");
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch (error) {
    if (["ENOENT", "ENOTDIR"].includes(`${(error as NodeJS.ErrnoException).code}`)) return false;
    throw error;
  }
}

/** The names in a folder, in order, without the hidden files that file managers leave. */
export function namesIn(folder: string): string[] {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  return readdirSync(folder)
    .filter((name) => !name.startsWith("."))
    .sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
}

/** Parses a file if it is there, and names it in any fault. */
export function readIn<Result>(
  folder: string,
  name: string,
  parse: (text: string, bytes: Buffer) => Result,
): Result | undefined {
  try {
    if (!isFile(join(folder, name))) return undefined;
    const bytes = readFileSync(join(folder, name));
    return parse(decodeScript(bytes), bytes);
  } catch (error) {
    // V8 quotes the text around a fault, and a report may be public.
    const cause = error instanceof SyntaxError ? "it is damaged: it is not JSON" : messageOf(error);
    throw new PetError("failed", `${name}: ${cause}`, { cause: error });
  }
}
