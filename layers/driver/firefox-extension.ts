import { createWriteStream, existsSync } from "node:fs";
import { readdir, readFile, writeFile } from "node:fs/promises";
import { join, relative } from "node:path";
import { pipeline } from "node:stream/promises";
import type { Browser as Remote } from "puppeteer-core";
import { ZipFile } from "yazl";
import { MaskmeterError, messageOf, PetError } from "../../analysis/errors.ts";
import type { Extension } from "../pets/extension.ts";
import { BUILT_IN } from "../pets/firefox-profile.ts";
import { escapingPermission } from "../pets/manifest.ts";
import { blame } from "../pets/partners.ts";
import type { Installer, InstallerOptions } from "./installer.ts";
import type { BidiRemote } from "./launch.ts";
import { needsUserScripts, USER_SCRIPTS } from "./user-scripts.ts";

interface AddOn {
  readonly id: string;
  readonly type: string;
  readonly location: string;
  readonly active: boolean;
  readonly targetApplications?: readonly { readonly minVersion?: string; readonly maxVersion?: string }[];
}

export function firefoxInstaller(
  extensions: readonly Extension[],
  { folder, profile, allowOthers }: InstallerOptions,
): Installer {
  const installed: { id: string; temporary: boolean }[] = [];

  return {
    // The driver's own switch for private windows is missing in Firefox 140, and restarts the extension in later ones.
    async prepare() {
      if (extensions.length === 0) return {};
      const grants = Object.fromEntries(
        extensions.map((extension, index) => [idOf(extension, index), grantFor(extension)]),
      );
      await writeFile(join(profile, "extension-preferences.json"), JSON.stringify(grants));
      return {};
    },

    flags: (opensOwnPages) => (opensOwnPages ? ["--remote-allow-system-access"] : []),

    async start(remote, fresh) {
      if (installed.some(({ temporary }) => temporary))
        throw new MaskmeterError(
          extensions.some(({ lostProxy }) => lostProxy)
            ? 'this Firefox keeps only signed extensions, and withholding the "proxy" permission breaks the signature; use Firefox ESR'
            : "this Firefox drops an unsigned extension when it quits; use Firefox ESR, or a signed file",
        );
      for (const [index, extension] of fresh ? extensions.entries() : []) {
        try {
          installed.push(await install(remote, await archiveOf(extension, index, folder)));
        } catch (error) {
          throw blame(extension.partner, error);
        }
      }
    },

    async finish() {
      const addOns = await readAddOns(profile);
      const running = addOns.filter((addOn) => addOn.type === "extension" && addOn.active);
      const off = installed.find(
        ({ id, temporary }) => !temporary && !running.some((addOn) => addOn.id === id),
      );
      if (off) {
        const why = whyDisabled(addOns.find(({ id }) => id === off.id));
        throw blame(extensions[installed.indexOf(off)]?.partner, new PetError("failed", why));
      }
      const stranger = running.find(
        (addOn) => !installed.some(({ id }) => id === addOn.id) && !BUILT_IN.test(addOn.location),
      );
      if (stranger && !allowOthers)
        throw new PetError(
          "failed",
          `Firefox also ran ${stranger.id}, which is installed for the whole system`,
        );
    },

    async origin(index) {
      const prefs = await readFile(join(profile, "prefs.js"), "utf8");
      const [, quoted = '"{}"'] = /"extensions\.webextensions\.uuids", (".*")\);/.exec(prefs) ?? [];
      const uuids = JSON.parse(JSON.parse(quoted) as string) as Record<string, string>;
      return `moz-extension://${uuids[installed[index]?.id ?? ""]}`;
    },
  };
}

function grantFor({ manifest }: Extension): object {
  const optional = needsUserScripts("firefox", manifest) ? [USER_SCRIPTS] : [];
  return { permissions: ["internal:privateBrowsingAllowed", ...optional], origins: [], data_collection: [] };
}

function idOf({ manifest }: Extension, index: number): string {
  return (
    (manifest.browser_specific_settings ?? manifest.applications)?.gecko?.id ??
    `pet${index || ""}@maskmeter.invalid`
  );
}

/** Firefox installs an extension that is meant for other versions, and leaves it off. */
function whyDisabled(addOn: AddOn | undefined): string {
  const { minVersion, maxVersion } = addOn?.targetApplications?.[0] ?? {};
  const limits = [
    minVersion && `from ${minVersion}`,
    maxVersion && maxVersion !== "*" && `up to ${maxVersion}`,
  ];
  const versions = limits.filter(Boolean).join(" ");
  return `Firefox left the extension disabled${versions && `; its manifest asks for a version ${versions}`}`;
}

async function install(remote: Remote, path: string): Promise<{ id: string; temporary: boolean }> {
  const { connection } = remote as unknown as BidiRemote;
  const send = async (permanent: boolean): Promise<{ id: string; temporary: boolean }> => {
    const { result } = await connection.send<{ extension: string }>("webExtension.install", {
      extensionData: { type: "archivePath", path },
      "moz:permanent": permanent,
    });
    return { id: result.extension, temporary: !permanent };
  };
  try {
    // Release builds of Firefox keep only signed extensions.
    return await send(true).catch(() => send(false));
  } catch (error) {
    const refusal = /invalid web extension (.*)/.exec(messageOf(error))?.[1];
    throw refusal
      ? new PetError("failed", `Firefox refused the extension: ${refusal.replace(/ \S*@chrome:.*/, "")}`)
      : error;
  }
}

async function archiveOf(extension: Extension, index: number, scratch: string): Promise<string> {
  const { folder, manifest, archive } = extension;
  const escaping = escapingPermission(manifest);
  if (escaping)
    throw new PetError(
      "failed",
      `the extension asks for the "${escaping}" permission, with which it could start a program outside the confinement`,
    );
  if (archive && existsSync(join(folder, "META-INF/mozilla.rsa"))) return archive;

  const zip = new ZipFile();
  for (const entry of await readdir(folder, { recursive: true, withFileTypes: true })) {
    const name = relative(folder, join(entry.parentPath, entry.name));
    // A signature of files that are packed anew would be a broken one.
    if (entry.isFile() && name !== "manifest.json" && !name.startsWith("META-INF/"))
      zip.addFile(join(folder, name), name, { compress: false });
  }
  // Only an extension with an id can stay installed.
  const { applications, browser_specific_settings: settings = applications, ...rest } = manifest;
  const gecko = { id: idOf(extension, index), ...settings?.gecko };
  zip.addBuffer(
    Buffer.from(JSON.stringify({ ...rest, browser_specific_settings: { ...settings, gecko } })),
    "manifest.json",
  );
  zip.end();
  const path = join(scratch, `pet${index}.xpi`);
  await pipeline(zip.outputStream, createWriteStream(path));
  return path;
}

async function readAddOns(profile: string): Promise<AddOn[]> {
  return (JSON.parse(await readFile(join(profile, "extensions.json"), "utf8")) as { addons: AddOn[] }).addons;
}
