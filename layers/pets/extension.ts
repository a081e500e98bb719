import { mkdir, mkdtemp, readFile, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { PetError } from "../../analysis/errors.ts";
import type { ExtensionSource } from "../../analysis/schemas/pet.ts";
import { copyFolder } from "./copy-folder.ts";
import { digestOfFiles, sha256Of } from "./digest.ts";
import { missing } from "./faults.ts";
import { LIMITS, type Limits, MIB } from "./limits.ts";
import { findRoot, type Manifest, readManifest } from "./manifest.ts";
import { fetchRemote, listedUsers, remoteOf, type SourceOptions } from "./remote.ts";
import { isCrx, unpack } from "./unpack.ts";

export interface ScratchOptions extends SourceOptions {
  /** Scratch space, which the caller removes. Several PETs may share it. */
  readonly folder: string;
}

export interface Extension {
  /** An unpacked copy, with manifest.json at its top. */
  readonly folder: string;
  readonly manifest: Manifest;
  /** The zip or xpi, byte for byte, if a browser can install from it: not a crx, nor a zip with a wrapping folder. */
  readonly archive?: string;
  /** What it had stored in the Chromium profile that it comes from: a folder for each area's name. */
  readonly storage?: Readonly<Record<string, string>>;
  /** It asks for the `proxy` permission, and this copy does not have it. */
  readonly lostProxy?: boolean;
  /** The id of the partner that brings it into a combination. */
  readonly partner?: string;
}

export interface OpenedExtension {
  readonly extension: Extension;
  readonly sha256: string;
  /** A copy of the archive of whatever kind, unless the source is a folder. */
  readonly file?: string;
  /** From its store's listing. */
  readonly users?: number | undefined;
}

/** Brings an extension from any source into the scratch folder, and reads its manifest. */
export async function openExtension(
  source: ExtensionSource,
  options: ScratchOptions,
): Promise<OpenedExtension> {
  const { limits = LIMITS, signal } = options;
  const remote = remoteOf(source);
  const origin = remote ? await fetchRemote(remote, options) : await readLocal(String(source), limits);
  await mkdir(options.folder, { recursive: true });
  const home = await mkdtemp(resolve(options.folder, "extension-"));
  const unpacked = join(home, "unpacked");

  if (typeof origin === "string") {
    const hashes = await copyFolder(origin, unpacked, limits, signal);
    const folder = await findRoot(unpacked);
    return { extension: { folder, manifest: await readManifest(folder) }, sha256: digestOfFiles(hashes) };
  }

  await unpack(origin, unpacked, limits, signal);
  const folder = await findRoot(unpacked);
  const manifest = await readManifest(folder);
  const file = join(home, isCrx(origin) ? "extension.crx" : "extension.xpi");
  await writeFile(file, origin);
  const isInstallable = !isCrx(origin) && folder === unpacked;
  return {
    extension: { folder, manifest, ...(isInstallable && { archive: file }) },
    sha256: sha256Of(origin),
    file,
    users: remote && (await listedUsers(remote, options)),
  };
}

/** An archive's bytes, or a folder's path. */
async function readLocal(path: string, limits: Limits): Promise<Buffer | string> {
  const status = await stat(path).catch((error: NodeJS.ErrnoException) => {
    throw error.code === "ENOENT" ? missing(path, "no such file or folder") : error;
  });
  if (status.isDirectory()) return path;
  if (!status.isFile()) throw new PetError("failed", "it is neither a file nor a folder");
  // Firefox's own dialog for a temporary add-on asks for the manifest, so people name that.
  if (basename(path) === "manifest.json") return dirname(path);
  if (status.size > limits.packedBytes) {
    throw new PetError("failed", `the archive exceeds the limit of ${limits.packedBytes / MIB} MiB`);
  }
  return readFile(path);
}
