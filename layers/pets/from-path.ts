import { existsSync, readFileSync, statSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "../../analysis/errors.ts";
import type { Browser } from "../../analysis/schemas/names.ts";
import type { Pet } from "../../analysis/schemas/pet.ts";
import { openExtension } from "./extension.ts";
import { MIB } from "./limits.ts";
import type { Manifest } from "./manifest.ts";
import { isPrefsText } from "./prefs-file.ts";
import { tokensOf } from "./prefs-tokens.ts";
import { browserOfProfile } from "./profile.ts";
import { decodeScript } from "./script.ts";
import { isUserFile } from "./user-prefs.ts";

const BOTH: readonly Browser[] = ["firefox", "chromium"];
const STANDS_FOR_FOLDER = /^(manifest\.json|(profiles|installs)\.ini|Local State|Preferences)$/;
const LONGEST_STEM = 64 - "-chromium".length;

/**
 * The PETs that a bare path stands for, one for each browser that can run it.
 * A broken extension still gives a PET, so that the report says why it failed.
 */
export async function petsFromPath(given: string): Promise<Pet[]> {
  if (!existsSync(given)) throw new InputError(`${given}: no such file or folder`);
  const path = STANDS_FOR_FOLDER.test(basename(given)) ? dirname(resolve(given)) : resolve(given);
  const isFile = statSync(path).isFile();
  const isScript = isFile && /\.[cm]?js$/i.test(path);
  const stem = idOf(isFile ? basename(path).replace(/\.(zip|xpi|crx|[cm]?js)$/i, "") : basename(path));
  const mayBePrefs = isFile && statSync(path).size < 10 * MIB;
  if (mayBePrefs && holdsPrefs(path)) return [{ id: stem, browser: "firefox", prefsFile: path }];
  const owner = isFile || existsSync(join(path, "manifest.json")) ? undefined : browserOfProfile(path);
  if (owner) return [{ id: stem, browser: owner, profile: path }];

  const browsers = isScript ? BOTH : browsersOf(path, await peekAtManifest(path));
  return browsers.map((browser) => ({
    id: browsers.length > 1 ? `${stem}-${browser}` : stem,
    browser,
    ...(isScript ? { script: path } : { extension: path }),
  }));
}

/** A `user.js` with nothing but comments holds no prefs yet, but it is no script either. */
function holdsPrefs(path: string): boolean {
  const text = decodeScript(readFileSync(path));
  return isPrefsText(text, path) || (isUserFile(basename(path)) && tokensOf(text).next().done === true);
}

function browsersOf(path: string, manifest: Manifest | undefined): readonly Browser[] {
  if (/\.xpi$/i.test(path)) return ["firefox"];
  if (/\.crx$/i.test(path)) return ["chromium"];
  if (!manifest || manifest.manifest_version === 2) return ["firefox"];
  const { service_worker: worker, scripts, page } = manifest.background ?? {};
  const hasEventPage = Boolean(scripts?.length || page);
  // Each browser ignores the other's kind of background, and would run the extension without it.
  if (worker && !hasEventPage) return ["chromium"];
  if (hasEventPage && !worker) return ["firefox"];
  return BOTH;
}

async function peekAtManifest(path: string): Promise<Manifest | undefined> {
  const folder = await mkdtemp(join(tmpdir(), "maskmeter-pet-"));
  try {
    return (await openExtension(path, { folder })).extension.manifest;
  } catch {
    // Preparing the PET meets the same fault, and reports it.
    return undefined;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

function idOf(name: string): string {
  const plain = name.normalize("NFKD").replace(/\p{M}/gu, "");
  const id = plain.replace(/[^\w.-]+/g, "-").replace(/^[_.-]+/, "");
  return id.slice(0, LONGEST_STEM).replace(/-+$/, "") || "pet";
}
