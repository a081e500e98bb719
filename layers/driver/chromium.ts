import { readFileSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { Readable, Writable } from "node:stream";
import puppeteer from "puppeteer-core";
import { MaskmeterError } from "../../analysis/errors.ts";
import type { Prefs } from "../../analysis/schemas/pet.ts";
import { languageTagOf, type Platform, screenOf } from "../../analysis/schemas/platform.ts";
import { startChild } from "./child.ts";
import { succeedsWithin, within } from "./deadline.ts";
import {
  areSelfSigned,
  HANDS_OFF,
  hostAndPort,
  hostnamesOf,
  LAUNCH_SECONDS,
  type Launch,
  type RunningBrowser,
} from "./launch.ts";
import { pipeTransport } from "./pipe-transport.ts";
import { ALLOW_POSITION } from "./position.ts";

/** What a quiet, unattended start needs. Puppeteer's defaults would fix the colour profile and hide scrollbars. */
const UNATTENDED = [
  "--remote-debugging-pipe",
  // The log has the errors that extensions throw.
  "--enable-logging=stderr",
  "--no-first-run",
  "--no-default-browser-check",
  "--password-store=basic",
  "--use-mock-keychain",
  "--disable-background-networking",
  "--disable-breakpad",
  "--disable-component-update",
  "--disable-component-extensions-with-background-pages",
  "--disable-default-apps",
  "--disable-dev-shm-usage",
  "--disable-sync",
  // A page that the user has clicked on may open a window.
  "--disable-popup-blocking",
  "--disable-features=Translate,MediaRouter,OptimizationHints,WebUIReloadButton,WebUIOmniboxPopup,WebUIOmniboxAimPopup",
  // Hides the bar that warns of flags. It slides in, and would resize the viewport between loads.
  "--test-type",
  // Keeps a site's process while the other site has its turn, as reloading one site would.
  "--process-per-site",
  // WebGL runs on the simulated graphics card, and nothing else does.
  "--ignore-gpu-blocklist",
  "--enable-unsafe-swiftshader",
  // Linux has an adapter only with this, where other systems have one anyway.
  "--enable-unsafe-webgpu",
  "--disable-gpu-compositing",
  "--disable-gpu-rasterization",
  "--disable-accelerated-2d-canvas",
];

/** Chromium keeps only the last of a repeated flag, so these lists have to be joined. */
const LIST_FLAGS = [
  "--enable-features",
  "--disable-features",
  "--enable-blink-features",
  "--disable-blink-features",
  "--blink-settings",
  "--ignore-certificate-errors-spki-list",
];

export async function launchChromium(launch: Launch): Promise<RunningBrowser> {
  if (launch.fresh)
    await writePreferences(launch.profile, {
      ...ALLOW_POSITION.chromium,
      ...launch.prefs,
      "webrtc.ip_handling_policy": "disable_non_proxied_udp",
    });
  const flags = joinLists([
    ...UNATTENDED,
    ...sandboxFlags(launch),
    ...(launch.embedded || launch.platform.gl?.rasterizer === "alternate" ? ["--use-angle=swiftshader"] : []),
    ...(launch.env.DISPLAY ? [] : headlessFlags(launch.platform)),
    ...launch.flags,
    ...confinement(launch),
    ...trust(launch),
    `--user-data-dir=${launch.profile}`,
  ]);
  const child = startChild([...pinToCores(launch), launch.executable, ...flags, "about:blank"], launch.env, {
    extraPipes: 2,
    onLog: launch.onLog,
  });
  try {
    const [, , , toBrowser, fromBrowser] = child.process.stdio;
    const connecting = puppeteer.connect({
      ...HANDS_OFF,
      transport: pipeTransport(toBrowser as Writable, fromBrowser as Readable),
    });
    return {
      child,
      remote: await within(LAUNCH_SECONDS, "connecting to Chromium", connecting, launch.signal),
    };
  } catch (error) {
    const crashed = !launch.signal?.aborted && (await succeedsWithin(2, child.exited));
    await child.stop();
    throw crashed ? new MaskmeterError(child.describeExit()) : error;
  }
}

export function joinLists(flags: readonly string[]): string[] {
  const lists = LIST_FLAGS.flatMap((name) => {
    const items = flags
      .filter((flag) => flag.startsWith(`${name}=`))
      .map((flag) => flag.slice(name.length + 1));
    return items.length > 0 ? [`${name}=${items.join(",")}`] : [];
  });
  return [...flags.filter((flag) => !LIST_FLAGS.some((name) => flag.startsWith(`${name}=`))), ...lists];
}

function sandboxFlags({ embedded }: Launch): string[] {
  // The embedded build has no sandbox helper, and Lambda lets no process fork from a zygote.
  if (embedded) return ["--no-sandbox", "--no-zygote"];
  // The sandbox refuses root, and needs kernel features that a container such as Fargate's withholds.
  return process.getuid?.() === 0 || process.env.MASKMETER_NO_SANDBOX ? ["--no-sandbox"] : [];
}

/** Without a display, flags stand in for the screen, the desktop's theme and `LANG`. */
function headlessFlags(platform: Platform): string[] {
  const { width, height, depth } = screenOf(platform);
  const ratio = platform.pixelRatio ?? 1;
  const margins = Object.entries(platform.margins ?? {}).map(
    ([side, pixels]) => `workArea${side[0]?.toUpperCase()}${side.slice(1)}=${pixels ?? 0}`,
  );
  const language = languageTagOf(platform);
  return [
    "--headless",
    `--screen-info={${[`${width}x${height}`, `colorDepth=${depth}`, `devicePixelRatio=${ratio}`, ...margins].join(" ")}}`,
    `--window-size=${Math.min(Math.floor((0.8 * width) / ratio), 1280)},${Math.min(Math.floor((0.8 * height) / ratio), 1000)}`,
    `--lang=${language}`,
    `--accept-lang=${language},${language.split("-")[0]}`,
    ...(platform.theme === "dark" ? ["--blink-settings=preferredColorScheme=0"] : []),
    ...(platform.theme === "high-contrast" ? ["--force-high-contrast"] : []),
    ...(platform.reducedMotion ? ["--force-prefers-reduced-motion"] : []),
  ];
}

function trust({ sites, siteKeyHash }: Launch): string[] {
  if (siteKeyHash) return [`--ignore-certificate-errors-spki-list=${siteKeyHash}`];
  return areSelfSigned(sites) ? ["--ignore-certificate-errors"] : [];
}

function confinement({ proxyPort, sites, siteKeyHash }: Launch): string[] {
  const siteRules = hostnamesOf(sites).map((name) =>
    siteKeyHash ? `MAP ${name} 127.0.0.1` : `EXCLUDE ${name}`,
  );
  return [
    `--proxy-server=http://127.0.0.1:${proxyPort}`,
    // `<-loopback>` sends even this machine's other ports to the proxy.
    `--proxy-bypass-list=${["<-loopback>", ...sites.map(hostAndPort)].join(";")}`,
    `--host-resolver-rules=${[...siteRules, "MAP * ~NOTFOUND", "EXCLUDE 127.0.0.1"].join(", ")}`,
    "--force-webrtc-ip-handling-policy=disable_non_proxied_udp",
  ];
}

/** Chromium counts the cores that it may run on. */
function pinToCores({ machine, platform }: Launch): string[] {
  const cores = platform.emulate?.cores;
  if (cores === undefined || !machine.taskset) return [];
  const [, list = ""] = /^Cpus_allowed_list:\s*(\S+)/m.exec(readFileSync("/proc/self/status", "utf8")) ?? [];
  const allowed = list.split(",").flatMap((range) => {
    const [first = 0, last = first] = range.split("-").map(Number);
    return Array.from({ length: last - first + 1 }, (_, index) => first + index);
  });
  return [machine.taskset, "--cpu-list", allowed.slice(-cores).join(",")];
}

async function writePreferences(profile: string, prefs: Prefs): Promise<void> {
  const tree: Record<string, unknown> = Object.create(null);
  for (const [name, value] of Object.entries(prefs)) {
    const path = name.split(".");
    const leaf = path.pop() ?? name;
    let branch = tree;
    for (const key of path) {
      if (typeof branch[key] !== "object") branch[key] = Object.create(null);
      branch = branch[key] as Record<string, unknown>;
    }
    branch[leaf] = value;
  }
  await mkdir(join(profile, "Default"), { recursive: true });
  await writeFile(join(profile, "Default/Preferences"), JSON.stringify(tree));
}
