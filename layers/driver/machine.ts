import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { promisify } from "node:util";
import which from "which";
import { InputError, MaskmeterError } from "../../analysis/errors.ts";
import type { Browser, Runner } from "../../analysis/schemas/names.ts";
import { type EmbeddedChromium, findEmbeddedPackage, unpackEmbedded } from "./embedded.ts";

/** The programs that this machine has, by absolute path. */
export interface Machine {
  readonly firefox?: string;
  readonly chromium?: string;
  /** The folder of the embedded Chromium's package. */
  readonly embedded?: string;
  readonly xvfb?: string;
  readonly openbox?: string;
  readonly xrandr?: string;
  readonly xprop?: string;
  readonly taskset?: string;
  /** Stands for the library that comes with it. */
  readonly umockdev?: string;
}

const CANDIDATES: Record<Browser, readonly string[]> = {
  firefox: ["firefox-esr", "firefox", "/Applications/Firefox.app/Contents/MacOS/firefox"],
  chromium: [
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  ],
};

/** Debian's wrapper script adds flags and the system's extensions, which must not reach a baseline. */
const BEHIND_WRAPPER: ReadonlyMap<string, string> = new Map([
  ["/usr/bin/chromium", "/usr/lib/chromium/chromium"],
  ["/bin/chromium", "/usr/lib/chromium/chromium"],
]);

/** Looks on PATH. `MASKMETER_FIREFOX`, `MASKMETER_CHROMIUM` and `MASKMETER_XVFB` name a program instead, or `none`. */
export function inspectMachine(): Machine {
  return {
    firefox: findProgram(CANDIDATES.firefox, "MASKMETER_FIREFOX"),
    chromium: findProgram(CANDIDATES.chromium, "MASKMETER_CHROMIUM"),
    embedded: findEmbeddedPackage(),
    xvfb: findProgram(["Xvfb"], "MASKMETER_XVFB"),
    openbox: findProgram(["openbox"]),
    xrandr: findProgram(["xrandr"]),
    xprop: findProgram(["xprop"]),
    taskset: findProgram(["taskset"]),
    umockdev: findProgram(["umockdev-wrapper"]),
  };
}

export interface StockBrowser {
  readonly executable: string;
  readonly version: string;
  readonly embedded?: EmbeddedChromium;
}

/** The browser that a baseline runs in. */
export async function findStockBrowser(
  machine: Machine,
  browser: Browser,
  runner: Runner,
): Promise<StockBrowser | undefined> {
  const embedded =
    runner === "headless" && machine.embedded ? await unpackEmbedded(machine.embedded) : undefined;
  const executable = runner === "headless" ? embedded?.executable : machine[browser];
  return executable === undefined
    ? undefined
    : { executable, embedded, version: await versionOf(executable, embedded?.libraries) };
}

export function unwrap(executable: string): string {
  const binary = BEHIND_WRAPPER.get(executable);
  return binary && existsSync(binary) ? binary : executable;
}

function findProgram(names: readonly string[], variable?: string): string | undefined {
  const chosen = variable && process.env[variable];
  if (chosen === "none") return undefined;
  const found = (chosen ? [chosen] : names)
    .map((name) => which.sync(name, { nothrow: true }))
    .find((path) => path !== null);
  if (chosen && !found)
    throw new InputError(
      `${variable}: ${chosen} is not a program. Give a path, a command on PATH, or "none".`,
    );
  return found && unwrap(resolve(found));
}

const versions = new Map<string, Promise<string>>();

/** The version number that a browser prints, such as `153.9.0esr`. */
export function versionOf(executable: string, libraries?: string): Promise<string> {
  const known = versions.get(executable);
  if (known) return known;
  const version = promisify(execFile)(executable, ["--version"], {
    timeout: 30_000,
    killSignal: "SIGKILL",
    env: { PATH: "/usr/bin:/bin", LD_LIBRARY_PATH: libraries },
  }).then(({ stdout }) => {
    const [number] = /\d+\.\d\S*/.exec(stdout) ?? [];
    if (!number) throw new MaskmeterError(`${executable} --version printed no version`);
    return number;
  });
  versions.set(executable, version);
  version.catch(() => versions.delete(executable));
  return version;
}
