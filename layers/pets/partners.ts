import { conflictOfPrefs } from "../../analysis/combination.ts";
import { messageOf, PetError } from "../../analysis/errors.ts";
import type { Browser } from "../../analysis/schemas/names.ts";
import type { Prefs } from "../../analysis/schemas/pet.ts";
import { sha256Of } from "./digest.ts";
import type { Extension } from "./extension.ts";
import type { PreparedPet } from "./prepared.ts";

export interface PreparedPart {
  readonly id: string;
  readonly prepared: PreparedPet;
  /** From its `prefs` and its `prefsFile`. A profile's prefs yield to these. */
  readonly chosenPrefs: Prefs;
  readonly extensionSha256?: string;
}

/** One PET that has the files of its partners too. */
export function joinParts(browser: Browser, own: PreparedPart, others: readonly PreparedPart[]): PreparedPet {
  const parts = [own, ...others];
  const conflict =
    conflictOfPrefs(parts.map(({ id, chosenPrefs }) => ({ id, prefs: chosenPrefs }))) ??
    repeatedExtension(browser, parts);
  if (conflict) throw new PetError("failed", conflict);
  const profile = parts.find(({ prepared }) => prepared.profile)?.prepared.profile;
  const hashes = parts.flatMap(({ prepared }) => prepared.sha256 ?? []);
  // A store's listing counts the users of one extension, not those of a combination.
  const { users: _, ...rest } = own.prepared;
  return {
    ...rest,
    ...(profile && { profile }),
    prefs: Object.assign({}, profile?.prefs, ...parts.map(({ chosenPrefs }) => chosenPrefs)),
    savedPrefs: parts.flatMap(({ prepared }) => prepared.savedPrefs ?? []),
    notes: parts.flatMap(({ prepared }) => prepared.notes ?? []),
    partners: others.map(({ id, prepared: { extension, script } }) => ({
      id,
      ...(extension && { extension: { ...extension, partner: id } }),
      ...(script !== undefined && { script }),
    })),
    ...(hashes.length > 0 && { sha256: sha256Of(hashes.join()) }),
  };
}

/** All that is installed, in order. */
export function extensionsOf(prepared?: PreparedPet): Extension[] {
  const named = [prepared, ...(prepared?.partners ?? [])].flatMap((part) => part?.extension ?? []);
  return [...named, ...(prepared?.profile?.extensions ?? [])];
}

/** A PET's fault, with the name of the partner whose fault it is. Any other error stays what it is. */
export function blame(partner: string | undefined, error: unknown): unknown {
  return partner !== undefined && error instanceof PetError
    ? new PetError(error.status, `its partner ${partner}: ${messageOf(error)}`, { cause: error })
    : error;
}

/** A browser holds an extension once, so one part's copy and settings would replace the other's. */
function repeatedExtension(browser: Browser, parts: readonly PreparedPart[]): string | undefined {
  const owners = new Map<unknown, string>();
  for (const { id, prepared, extensionSha256 } of parts) {
    const declared = extensionsOf(prepared).map(({ manifest }) =>
      browser === "firefox"
        ? (manifest.browser_specific_settings ?? manifest.applications)?.gecko?.id
        : manifest.key,
    );
    for (const identity of new Set([extensionSha256, ...declared].filter(Boolean))) {
      if (owners.has(identity))
        return `"${owners.get(identity)}" and "${id}" have the same extension, which a browser holds only once`;
      owners.set(identity, id);
    }
  }
  return undefined;
}
