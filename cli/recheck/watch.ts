import { readdirSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";

const PAUSE_MILLISECONDS = 400;

/**
 * Does `work`, and again whenever the files have changed and then held still, until `signal` aborts. It looks at
 * paths and holds no file open, so it outlasts an editor that replaces a file, or a build that replaces the folder.
 */
export async function watchFiles(
  paths: readonly string[],
  ignored: string,
  work: () => Promise<void>,
  signal: AbortSignal,
): Promise<never> {
  const look = (): string => paths.flatMap((path) => statesOf(path, resolve(ignored), new Set())).join("\n");
  let seen = look();
  for (;;) {
    const done = seen;
    await work();
    for (let last: string | undefined; seen === done || seen !== last; seen = look()) {
      last = seen;
      await setTimeout(PAUSE_MILLISECONDS, undefined, { signal });
    }
  }
}

function statesOf(path: string, ignored: string, entered: Set<number>): string[] {
  try {
    const status = statSync(path);
    if (!status.isDirectory()) return [`${path} ${status.ino} ${status.size} ${status.ctimeMs}`];
    // A link may lead back to a folder above it.
    if (path === ignored || entered.has(status.ino)) return [];
    entered.add(status.ino);
    return readdirSync(path)
      .filter((name) => !/^\.|~$|^node_modules$/.test(name))
      .flatMap((name) => statesOf(join(path, name), ignored, entered));
  } catch {
    return [];
  }
}
