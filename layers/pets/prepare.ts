import { existsSync } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { basename, resolve } from "node:path";
import which from "which";
import { PetError } from "../../analysis/errors.ts";
import type { ExtensionSource, Pet } from "../../analysis/schemas/pet.ts";
import { checkExtension } from "./check-extension.ts";
import { sha256Of } from "./digest.ts";
import { type OpenedExtension, openExtension, type ScratchOptions } from "./extension.ts";
import { about, missing } from "./faults.ts";
import { MIB } from "./limits.ts";
import { blame, joinParts, type PreparedPart } from "./partners.ts";
import type { PreparedPet } from "./prepared.ts";
import { prepareProfile } from "./profile.ts";
import { describeSource } from "./remote.ts";
import { checkSyntax, decodeScript } from "./script.ts";
import { readPrefsFile } from "./user-prefs.ts";
import { withholdProxy } from "./withhold-proxy.ts";

const MOST_SCRIPT_BYTES = 10 * MIB;

/** Fetches, unpacks and checks all that a PET names. Throws a PetError if it cannot be measured. */
export async function preparePet(pet: Pet, options: ScratchOptions): Promise<PreparedPet> {
  const partners: PreparedPart[] = [];
  for (const partner of pet.partners ?? []) {
    partners.push(
      await preparePart(partner, options).catch((error: unknown) => Promise.reject(blame(partner.id, error))),
    );
  }
  const own = await preparePart(pet, options);
  const prepared = partners.length > 0 ? joinParts(pet.browser, own, partners) : own.prepared;
  const maker = prepared.profile?.madeBy;
  if (maker && !prepared.executable) {
    throw new PetError(
      "failed",
      `the profile is from ${maker}, whose protections are in its program, so the stock browser would run it without them; in a config, give this PET an "executable" with the path of ${maker}, or use \`maskmeter check\` in that browser`,
    );
  }
  return prepared;
}

async function preparePart(pet: Pet, options: ScratchOptions): Promise<PreparedPart> {
  options.signal?.throwIfAborted();
  if ((pet.settings ?? pet.syncSettings) && !pet.extension) {
    throw new PetError("failed", "it has settings, but no extension to give them to");
  }
  const executable = pet.executable === undefined ? undefined : await findExecutable(pet.executable);
  const script = pet.script === undefined ? undefined : await readText(pet.script, "script", checkedScript);
  const prefs =
    pet.prefsFile === undefined
      ? undefined
      : await readText(pet.prefsFile, "prefs file", (text) =>
          readPrefsFile(text, basename(pet.prefsFile ?? "")),
        );
  const folder = pet.profile;
  const profile =
    folder === undefined
      ? undefined
      : await about(folder, options.signal, () => prepareProfile(pet, folder, options));
  if (pet.baseline?.executable)
    await about("its baseline", options.signal, () => findExecutable(pet.baseline?.executable ?? ""));
  const opened =
    pet.extension === undefined ? undefined : await prepareExtension(pet, pet.extension, options);
  const hashes = [opened?.sha256, script?.sha256, prefs?.sha256, profile?.sha256].filter(
    (hash) => hash !== undefined,
  );
  const file = prefs?.content;
  const prepared: PreparedPet = {
    ...(opened && { extension: opened.extension, version: opened.extension.manifest.version }),
    ...(opened?.users && { users: opened.users }),
    ...(script && { script: script.content }),
    ...((prefs || profile) && {
      prefs: { ...profile?.prefs, ...file?.prefs },
      savedPrefs: [...(profile?.savedPrefs ?? []), ...Object.keys(file?.isSaved ? file.prefs : {})],
      notes: [...(profile?.notes ?? []), ...(file?.notes ?? [])],
    }),
    ...(profile && { profile }),
    ...(executable && { executable }),
    ...(hashes.length > 0 && { sha256: hashes.length === 1 ? hashes[0] : sha256Of(hashes.join("")) }),
  };
  const chosenPrefs = { ...file?.prefs, ...pet.prefs };
  return { id: pet.id, prepared, chosenPrefs, extensionSha256: opened?.sha256 };
}

function prepareExtension(
  pet: Pet,
  source: ExtensionSource,
  options: ScratchOptions,
): Promise<OpenedExtension> {
  return about(describeSource(source), options.signal, async () => {
    const opened = await openExtension(source, options);
    await checkExtension(pet, opened.extension.folder, opened.extension.manifest);
    return { ...opened, extension: await withholdProxy(opened.extension, pet.browser) };
  });
}

function readText<Content>(
  path: string,
  noun: string,
  parse: (text: string) => Content,
): Promise<{ content: Content; sha256: string }> {
  return about(path, undefined, async () => {
    if (!existsSync(path)) throw new PetError("failed", "no such file");
    const status = await stat(path);
    if (!status.isFile()) throw new PetError("failed", `a ${noun} must be a file`);
    if (status.size > MOST_SCRIPT_BYTES) {
      throw new PetError("failed", `the ${noun} exceeds the limit of ${MOST_SCRIPT_BYTES / MIB} MiB`);
    }
    const bytes = await readFile(path);
    return { content: parse(decodeScript(bytes)), sha256: sha256Of(bytes) };
  });
}

function checkedScript(source: string): string {
  // The driver may wrap the text, and a #! line is valid only at the very start.
  const text = source.replace(/^#!/, "//");
  checkSyntax(text, "the script");
  return text;
}

async function findExecutable(pathOrCommand: string): Promise<string> {
  const found = await which(pathOrCommand, { nothrow: true });
  if (found) return resolve(found);
  if (!/[\\/]/.test(pathOrCommand)) throw missing(pathOrCommand, `${pathOrCommand} is not on PATH`);
  const problem = existsSync(pathOrCommand) ? "it is not an executable file" : "no such file";
  throw missing(pathOrCommand, `${pathOrCommand}: ${problem}`);
}
