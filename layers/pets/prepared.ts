import type { Prefs } from "../../analysis/schemas/pet.ts";
import type { Extension } from "./extension.ts";
import type { PreparedProfile } from "./profile.ts";

/** A PET's files, ready for a browser. */
export interface PreparedPet {
  readonly extension?: Extension;
  /** The script's text. */
  readonly script?: string;
  /** From its `profile` and its `prefsFile`, and all that its partners set. */
  readonly prefs?: Prefs;
  /** The prefs among those that a browser wrote, which therefore cannot be misspelt. */
  readonly savedPrefs?: readonly string[];
  /** What was taken from its files, and what was not. */
  readonly notes?: readonly string[];
  readonly profile?: PreparedProfile;
  /** An absolute path. */
  readonly executable?: string;
  /** The extension's version. */
  readonly version?: string;
  /** From its store's listing. */
  readonly users?: number;
  /** Of its one file or folder, or of their hashes if it has several. */
  readonly sha256?: string;
  readonly partners?: readonly (Pick<PreparedPet, "extension" | "script"> & { readonly id: string })[];
}
