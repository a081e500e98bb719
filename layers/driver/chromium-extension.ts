import { cp, readFile, realpath, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import type { Browser as Remote } from "puppeteer-core";
import { messageOf, PetError } from "../../analysis/errors.ts";
import type { Prefs } from "../../analysis/schemas/pet.ts";
import { sha256Of } from "../pets/digest.ts";
import type { Extension } from "../pets/extension.ts";
import { blame } from "../pets/partners.ts";
import { succeedsWithin } from "./deadline.ts";
import type { Installer, InstallerOptions } from "./installer.ts";
import { needsUserScripts, requiringUserScripts } from "./user-scripts.ts";

interface Preferences {
  extensions?: {
    ui?: { developer_mode?: boolean };
    settings?: Record<
      string,
      { creation_flags?: number; service_worker_registration_info?: unknown } | undefined
    >;
  };
}

/** Chromium marks an extension that the driver loaded with this bit, and forgets such extensions at the next start. */
const LOADED_BY_DRIVER = 1 << 15;
const WORKER_SECONDS = 20;

export function chromiumInstaller(
  extensions: readonly Extension[],
  { folder, profile, allowOthers }: InstallerOptions,
): Installer {
  const ids: string[] = [];
  const copyOf = (index: number): string => join(folder, `extension${index || ""}`);
  const faultOf = (index: number, problem: string): unknown =>
    blame(extensions[index]?.partner, new PetError("failed", problem));

  return {
    async prepare() {
      const prefs: Prefs = {};
      for (const [index, { manifest, storage }] of extensions.entries()) {
        const id = extensionId(manifest, join(await realpath(folder), basename(copyOf(index))));
        for (const [area, stored] of Object.entries(storage ?? {}))
          await cp(stored, join(profile, "Default", area, id), { recursive: true });
        if (needsUserScripts("chromium", manifest)) {
          prefs[`extensions.settings.${id}.user_scripts_enabled`] = true;
          // Before Chromium 138, this was the toggle.
          prefs["extensions.ui.developer_mode"] = true;
        }
      }
      return prefs;
    },

    flags: () => (extensions.length > 0 ? ["--enable-unsafe-extension-debugging"] : []),

    async start(remote, fresh) {
      for (const [index, extension] of fresh ? extensions.entries() : [])
        ids.push(
          await install(remote, extension, copyOf(index)).catch((error: unknown) =>
            Promise.reject(blame(extension.partner, error)),
          ),
        );
      if (extensions.length === 0 && allowOthers) return;
      const running = [...(await remote.extensions()).values()].filter((other) => other.enabled);
      const enabled = new Set(running.map(({ id }) => id));
      const off = ids.findIndex((id) => !enabled.has(id));
      if (off >= 0) throw faultOf(off, "Chromium did not keep the extension enabled");
      const stranger = running.find((other) => !ids.includes(other.id));
      if (stranger && !allowOthers)
        throw new PetError(
          "failed",
          `Chromium also ran ${stranger.name}, which is installed for the whole system`,
        );
    },

    async finish() {
      if (ids.length === 0) return;
      const path = join(profile, "Default/Preferences");
      const preferences = JSON.parse(await readFile(path, "utf8")) as Preferences;
      const { settings = {}, ui } = preferences.extensions ?? {};
      for (const [index, id] of ids.entries()) {
        const entry = settings[id];
        if (!entry) throw faultOf(index, "Chromium did not keep the extension");
        if (extensions[index]?.manifest.background?.service_worker && !entry.service_worker_registration_info)
          throw faultOf(index, "the extension's service worker did not start; its script may throw");
        entry.creation_flags = (entry.creation_flags ?? 0) & ~LOADED_BY_DRIVER;
      }
      preferences.extensions = { ...preferences.extensions, ui: { ...ui, developer_mode: true } };
      await writeFile(path, JSON.stringify(preferences));
    },

    origin: async (index) => `chrome-extension://${ids[index]}`,
  };
}

/** Chromium names an unpacked extension after its key, or else after its folder. */
function extensionId({ key }: Extension["manifest"], path: string): string {
  const digest = sha256Of(typeof key === "string" ? Buffer.from(key, "base64") : path);
  return digest.slice(0, 32).replace(/./g, (digit) => String.fromCharCode(97 + Number.parseInt(digit, 16)));
}

async function install(remote: Remote, extension: Extension, copy: string): Promise<string> {
  // Chromium writes into an unpacked extension, and two profiles must not share what it wrote.
  await cp(extension.folder, copy, { recursive: true });
  if (needsUserScripts("chromium", extension.manifest))
    await writeFile(join(copy, "manifest.json"), JSON.stringify(requiringUserScripts(extension.manifest)));
  let id: string;
  try {
    id = await loadUnpacked(remote, copy);
  } catch (error) {
    if (!remote.connected) throw error;
    const cause = messageOf(error)
      .replace(/^Protocol error \(.*?\): /, "")
      .replaceAll(`${copy}/`, "");
    throw new PetError("failed", `Chromium refused the extension: ${cause}`);
  }
  if (extension.manifest.background?.service_worker) {
    const isWorker = (url: string): boolean => url.startsWith(`chrome-extension://${id}/`);
    // Whether the worker also survived its script shows in the profile, once the browser has quit.
    await succeedsWithin(
      WORKER_SECONDS,
      remote.waitForTarget((target) => isWorker(target.url()), { timeout: WORKER_SECONDS * 1000 }),
    );
  }
  return id;
}

/** Puppeteer's own `installExtension` leaves an extension off in private windows, in every version for Node 20. */
async function loadUnpacked(remote: Remote, path: string): Promise<string> {
  const session = await remote.target().createCDPSession();
  const { id } = await session.send("Extensions.loadUnpacked", { path, enableInIncognito: true });
  await session.detach();
  return id;
}
