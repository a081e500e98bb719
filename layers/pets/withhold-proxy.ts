import { readFile, writeFile } from "node:fs/promises";
import { dirname, join, posix, relative } from "node:path";
import type { Browser } from "../../analysis/schemas/names.ts";
import { locate } from "./check-extension.ts";
import type { Extension } from "./extension.ts";
import type { Manifest } from "./manifest.ts";
import { PROXY_STAND_IN } from "./proxy-stand-in.ts";
import { decodeScript } from "./script.ts";

type Background = NonNullable<Manifest["background"]>;

const STAND_IN = "maskmeter-proxy.js";
const WORKER = "maskmeter-worker.js";
/** What must stay at the top of a page. */
const PROLOGUE = /^(?:\s|<!--.*?-->)*(?:<!doctype[^>]*>)?/is;

/**
 * In both browsers an extension's proxy overrules the one that confines it. So our copy loses the permission, which
 * the browser enforces. The stand-in only keeps its code running, and the confinement does not rest on it.
 */
export async function withholdProxy(extension: Extension, browser: Browser): Promise<Extension> {
  // The archive still asks for the permission.
  const { archive: _, ...unpacked } = extension;
  const { folder, manifest: original } = unpacked;
  if (!original.permissions?.some(isProxy)) return extension;

  const addStandIn = browser === "firefox" ? addToPage : addToWorker;
  const manifest = {
    ...original,
    permissions: original.permissions.filter((permission) => !isProxy(permission)),
    optional_permissions: original.optional_permissions?.filter((permission) => !isProxy(permission)),
    background: original.background && (await addStandIn(folder, original.background)),
  };
  await writeFile(join(folder, STAND_IN), PROXY_STAND_IN);
  await writeFile(join(folder, "manifest.json"), JSON.stringify(manifest));
  return { ...unpacked, manifest, lostProxy: true };
}

/** Chromium also takes a permission as the key of an object. */
function isProxy(permission: unknown): boolean {
  return permission === "proxy" || Object.hasOwn(Object(permission), "proxy");
}

async function addToPage(folder: string, background: Background): Promise<Background> {
  const { page, scripts } = background;
  const path = page && (await locate(folder, page));
  if (path && /\.html?$/i.test(path)) {
    const text = decodeScript(await readFile(path));
    // The byte-order mark overrules any other encoding that the page declares.
    await writeFile(path, `\uFEFF${text.replace(PROLOGUE, `$&<script src="/${STAND_IN}"></script>`)}`);
  }
  return scripts?.length ? { ...background, scripts: [STAND_IN, ...scripts] } : background;
}

/** The new worker lies beside the old one, since relative addresses are resolved against it. */
async function addToWorker(folder: string, background: Background): Promise<Background> {
  const { service_worker: name, type } = background;
  const path = name && (await locate(folder, name));
  if (!name || !path) return background;
  const imports = [STAND_IN, name]
    .map((script) => JSON.stringify(posix.join("/", script)))
    .map((address) => (type === "module" ? `import ${address};\n` : `importScripts(${address});\n`));
  const worker = join(dirname(path), WORKER);
  await writeFile(worker, imports.join(""));
  return { ...background, service_worker: relative(folder, worker) };
}
