import { constants } from "node:fs";
import { access, lstat, mkdir, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { InputError } from "../analysis/errors.ts";
import { WriteError } from "./full-disk.ts";

/** Writes a file so that a reader finds the old text or the new, never half of either. */
export async function writeOutput(path: string, body: string): Promise<void> {
  const draft = `${path}.${process.pid}.part`;
  try {
    await mkdir(dirname(path), { recursive: true });
    // Renaming onto a link, a pipe or a device would replace it rather than write to it.
    const existing = await lstat(path).catch(() => undefined);
    if (existing && !existing.isFile()) return await writeFile(path, body);
    await writeFile(draft, body);
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    throw new WriteError(path, error);
  }
}

/** Fails now, rather than after minutes of work, if `writeOutput` could not write there. */
export async function checkWritable(path: string): Promise<void> {
  let nearest = path;
  let found = await stat(nearest).catch(() => undefined);
  if (found?.isDirectory() || /[/\\]$/.test(path))
    throw new InputError(`${path}: this is a folder; name a file`);
  while (!found && nearest !== dirname(nearest)) {
    nearest = dirname(nearest);
    found = await stat(nearest).catch(() => undefined);
    if (found && !found.isDirectory()) throw new InputError(`${path}: ${nearest} is a file, not a folder`);
  }
  await access(nearest, constants.W_OK).catch(() => {
    throw new InputError(`${path}: no permission to write to ${nearest}`);
  });
}
