import type { Browser as Remote } from "puppeteer-core";
import type { Prefs } from "../../analysis/schemas/pet.ts";

/**
 * Puts a PET's extensions into one profile the way a user would: once, and for good. An extension that is
 * loaded anew at each start is told each time that it has just been installed, and an identifier that it
 * draws then would pass for noise that varies by session.
 */
export interface Installer {
  /** Runs on a fresh profile, before the browser first starts. Resolves to prefs that the browser needs. */
  prepare(): Promise<Prefs>;
  /** Flags that the browser needs for `start`, and for opening the extension's own pages or a private window. */
  flags(opensOwnPages: boolean): readonly string[];
  /** Installs the extension in a fresh profile, or checks that a used one still runs it. */
  start(remote: Remote, fresh: boolean): Promise<void>;
  /** Runs after the browser has quit. Throws if the profile ran any extension but the PET's own. */
  finish(): Promise<void>;
  /** Where an extension's own pages are. Known after the first `finish`. */
  origin(index: number): Promise<string>;
}

export interface InstallerOptions {
  /** Scratch space of the profile's own. */
  readonly folder: string;
  readonly profile: string;
  /** A browser that is itself the PET may bring extensions along. */
  readonly allowOthers: boolean;
}
