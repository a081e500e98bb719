import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError, messageOf } from "../../analysis/errors.ts";
import { lackOfRoom, WriteError } from "../full-disk.ts";

const LOCK_FILE = ".lock";

/** Creates the output folder, and keeps a second run from writing into it meanwhile. */
export async function withFolderLock<Result>(folder: string, use: () => Promise<Result>): Promise<Result> {
  const path = join(folder, LOCK_FILE);
  refuseIfLocked(folder);
  try {
    mkdirSync(folder, { recursive: true });
    rmSync(path, { force: true });
    writeFileSync(path, `${process.pid}`, { flag: "wx" });
  } catch (error) {
    if (lackOfRoom(error)) {
      rmSync(path, { force: true });
      throw new WriteError(folder, error);
    }
    throw new InputError(`${folder}: cannot write the output here: ${messageOf(error)}`);
  }
  try {
    return await use();
  } finally {
    rmSync(path, { force: true });
  }
}

/** For a command that takes the lock only once its work is done, so that it fails before that work. */
export function refuseIfLocked(folder: string): void {
  const path = join(folder, LOCK_FILE);
  const holder = liveHolder(path);
  if (holder)
    throw new InputError(
      `${folder}: process ${holder} is running an evaluation here. Choose another --out, or remove ${path} if it is not.`,
    );
}

function liveHolder(path: string): number | undefined {
  try {
    const pid = Number(readFileSync(path, "utf8"));
    // Signal 0 only asks whether the process exists.
    return pid > 0 && pid !== process.pid && process.kill(pid, 0) && !isZombie(pid) ? pid : undefined;
  } catch {
    return undefined;
  }
}

/** In a container with no init process, a killed run may never be reaped. */
function isZombie(pid: number): boolean {
  return process.platform === "linux" && /^State:\s+Z/m.test(readFileSync(`/proc/${pid}/status`, "utf8"));
}
