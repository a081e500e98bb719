// Firefox counts the processors in a list under /sys. umockdev's library shows it a list of our own.
import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { Platform } from "../../analysis/schemas/platform.ts";
import type { Environment } from "./child.ts";
import type { Machine } from "./machine.ts";

/** Firefox's sandbox lets a page's process read this folder of the home. */
const ROOT = ".config/umockdev";

/** The variables that give Firefox the platform's cores. None if it adds none, or umockdev is missing. */
export async function simulateCores(
  machine: Machine,
  platform: Platform,
  home: string,
): Promise<Environment> {
  const { cores, addCores } = platform.emulate ?? {};
  if (!cores || !addCores || !machine.umockdev) return {};
  await listCores(home, cores);
  return { LD_PRELOAD: "libumockdev-preload.so.0", UMOCKDEV_DIR: join(home, ROOT) };
}

/** A process reads the list once, so only those that start from now on have these cores. */
export async function listCores(home: string, cores: number): Promise<void> {
  const folder = join(home, ROOT, "sys/devices/system/cpu");
  await mkdir(folder, { recursive: true });
  await writeFile(join(folder, "present"), `0-${cores - 1}\n`);
}
