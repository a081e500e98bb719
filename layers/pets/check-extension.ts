import { readFile, stat } from "node:fs/promises";
import { join, posix } from "node:path";
import { PetError } from "../../analysis/errors.ts";
import type { Browser } from "../../analysis/schemas/names.ts";
import type { Pet } from "../../analysis/schemas/pet.ts";
import type { Manifest } from "./manifest.ts";
import { checkSyntax } from "./script.ts";

interface NamedFile {
  readonly name: string;
  readonly code?: "script" | "module";
}

/** Finds the faults over which a browser stays silent, so that a broken PET never reads as masking nothing. */
export async function checkExtension(pet: Pet, root: string, manifest: Manifest): Promise<void> {
  if (pet.browser === "chromium" && manifest.manifest_version === 2) {
    throw new PetError("failed", "it is a Manifest V2 extension, and Chromium loads only Manifest V3");
  }
  if (
    Object.keys({ ...pet.settings, ...pet.syncSettings }).length > 0 &&
    !manifest.permissions?.includes("storage")
  ) {
    throw new PetError("failed", 'it lacks the "storage" permission, so it cannot be given settings');
  }
  const files = new Map(namedFiles(manifest, pet.browser).map((file) => [file.name, file]));
  for (const { name, code } of files.values()) {
    const path = await locate(root, name);
    if (!path) throw new PetError("failed", `manifest.json names ${name}, which is missing`);
    if (code) checkSyntax(new TextDecoder().decode(await readFile(path)), name, code);
  }
}

function namedFiles(manifest: Manifest, browser: Browser): NamedFile[] {
  const { background = {}, content_scripts: contentScripts = [], default_locale: locale } = manifest;
  const isFirefox = browser === "firefox";
  // A manifest for both browsers has a background of each kind, and each browser reads its own.
  const backgroundScripts = isFirefox ? (background.scripts ?? []) : [background.service_worker];
  const others = [
    isFirefox ? background.page : undefined,
    locale === undefined ? undefined : `_locales/${locale}/messages.json`,
    ...contentScripts.flatMap(({ css = [] }) => css),
    ...(manifest.declarative_net_request?.rule_resources ?? []).map(({ path }) => path),
    // Firefox does without an icon. Chromium refuses the extension.
    ...(isFirefox ? [] : Object.values(manifest.icons ?? {})),
  ];
  const named = (names: readonly (string | undefined)[], code?: NamedFile["code"]): NamedFile[] =>
    names.flatMap((name) => (name ? [{ name, code }] : []));
  return [
    ...named(others),
    ...named(backgroundScripts, background.type === "module" ? "module" : "script"),
    ...contentScripts.flatMap(({ js = [] }) => named(js, "script")),
  ];
}

/** A name is a URL relative to the extension's root: it cannot climb out, and may have escapes or a query. */
export async function locate(root: string, name: string): Promise<string | undefined> {
  for (const spelling of [name, unescaped(name.replace(/[?#].*/s, ""))]) {
    const path = join(root, posix.join("/", spelling));
    if ((await stat(path).catch(() => undefined))?.isFile()) return path;
  }
  return undefined;
}

function unescaped(name: string): string {
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}
