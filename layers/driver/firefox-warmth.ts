import { existsSync } from "node:fs";
import { cp, readdir, readFile, realpath, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { sha256Of } from "../pets/digest.ts";
import { cachedFolder } from "./cache-folder.ts";
import { withScratchFolder } from "./guard.ts";
import type { StockBrowser } from "./machine.ts";

/** Starts the stock browser on a cold profile in `folder`, and quits once `wait` is over. Gives the profile's path. */
type ColdStart = (
  folder: string,
  wait: (profile: string, signal?: AbortSignal) => Promise<void>,
) => Promise<string>;

const SCRIPT_CACHES = ["startupCache/scriptCache.bin", "startupCache/scriptCache-child.bin"];
/**
 * Firefox's own scripts compiled, and the data that it ships with imported. Whatever a browser or a PET draws for
 * each install, in prefs, keys and site storage, must stay out.
 */
const KEPT = [
  ...SCRIPT_CACHES,
  "startupCache/startupCache.8.little",
  "startupCache/urlCache.bin",
  "compatibility.ini",
  // Without its list of language packs, a first session is partly in English, and a later one is not.
  "addonStartup.json.lz4",
  "extensions.json",
  "storage.sqlite",
  "storage/permanent/chrome",
];
/** These say that the list of add-ons is up to date. Otherwise Firefox builds it anew, too late for its own texts. */
const KEPT_PREFS =
  /^user_pref\("extensions\.(databaseSchema|last\w+|pendingOperations|signatureCheckpoint)".*\n/gm;
const LONGEST_WAIT_SECONDS = 45;

const failed = new Set<string>();

/** Gives an empty profile the work of a first start, done once for each build. Without it, a start is only slower. */
export async function warmFirefoxProfile(
  profile: string,
  { executable, version }: StockBrowser,
  coldStart: ColdStart,
): Promise<void> {
  if (failed.has(executable)) return;
  const packs = await readdir(join(dirname(await realpath(executable)), "browser/extensions")).catch(
    () => [],
  );
  const build = sha256Of(
    `${executable} ${version} ${(await stat(executable)).mtimeMs} ${KEPT} ${KEPT_PREFS} ${packs}`,
  ).slice(0, 12);
  const template = await cachedFolder(`firefox-${build}`, (draft) =>
    withScratchFolder(async (folder) => {
      const used = await coldStart(folder, scriptsAreCached);
      for (const path of KEPT.filter((name) => existsSync(join(used, name))))
        await cp(join(used, path), join(draft, path), { recursive: true });
      const prefs = await readFile(join(used, "prefs.js"), "utf8");
      await writeFile(join(draft, "prefs.js"), prefs.match(KEPT_PREFS)?.join("") ?? "");
    }),
  ).catch(() => void failed.add(executable));
  if (template) await cp(template, profile, { recursive: true });
}

/** Firefox writes them once it has been idle for some seconds. */
async function scriptsAreCached(profile: string, signal?: AbortSignal): Promise<void> {
  const end = performance.now() + LONGEST_WAIT_SECONDS * 1000;
  while (performance.now() < end && !SCRIPT_CACHES.every((path) => existsSync(join(profile, path))))
    await setTimeout(200, undefined, { signal });
}
