import { mkdir, readFile, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { partsOf } from "../../analysis/pet-parts.ts";
import type { Pet } from "../../analysis/schemas/pet.ts";
import type { Platform } from "../../analysis/schemas/platform.ts";
import { LIMITS } from "../pets/limits.ts";
import { unpack } from "../pets/unpack.ts";
import type { Bucket } from "./bucket.ts";

/** A file or folder that a suite names, as an object in S3. */
export interface StoredFile {
  /** The relative path that stands for it in the suite. It keeps the original's name. */
  readonly path: string;
  readonly key: string;
  /** The object is a zip of the folder. */
  readonly isFolder: boolean;
}

type Rename = (path: string) => string;

/** Puts a stored file at its path below `folder`, and returns where that is. */
export async function restoreFile(bucket: Bucket, file: StoredFile, folder: string): Promise<string> {
  const target = join(folder, file.path);
  await mkdir(dirname(target), { recursive: true });
  const download = file.isFolder ? `${target}.download` : target;
  await bucket.download(file.key, download);
  if (file.isFolder) {
    await unpack(await readFile(download), target, LIMITS);
    await rm(download);
  }
  return target;
}

/** Lambda has no fonts. This is the path of the uploaded copy of a font folder that the image gets from apt. */
export function systemFontPath(name: string): string {
  return `uploads/fonts-${encodeURIComponent(name)}`;
}

export function pathsOf(pets: readonly Pet[], platforms: readonly Platform[]): Set<string> {
  const paths = [
    ...pets.flatMap(partsOf).flatMap((pet) => [pet.extension, pet.script, pet.prefsFile, pet.profile]),
    ...platforms.flatMap(({ fonts = [] }) => fonts),
  ];
  return new Set(paths.filter((path) => typeof path === "string"));
}

export function renamePetFiles<Named extends Pet>(pet: Named, rename: Rename): Named {
  return {
    ...pet,
    ...(typeof pet.extension === "string" && { extension: rename(pet.extension) }),
    ...(pet.script !== undefined && { script: rename(pet.script) }),
    ...(pet.prefsFile !== undefined && { prefsFile: rename(pet.prefsFile) }),
    ...(pet.profile !== undefined && { profile: rename(pet.profile) }),
    ...(pet.partners && { partners: pet.partners.map((partner) => renamePetFiles(partner, rename)) }),
  };
}

export function renameFonts(platform: Platform, rename: Rename): Platform {
  return platform.fonts ? { ...platform, fonts: platform.fonts.map(rename) } : platform;
}
