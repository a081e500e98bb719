import { WORK_AREA } from "../../analysis/masks/dimensions.ts";
import type { Browser } from "../../analysis/schemas/names.ts";
import type { Prefs } from "../../analysis/schemas/pet.ts";
import type { Emulation } from "../../analysis/schemas/platform.ts";
import type { SweepStep } from "../../analysis/schemas/sweep.ts";

/** A launch-time browser setting, with every attribute that it moves. */
export interface BrowserSetting {
  readonly moves: readonly string[];
  readonly prefs?: Prefs;
  readonly flags?: readonly string[];
  /** Set in the tab, as a sweep does. */
  readonly step?: SweepStep;
}

const SYSTEMS = {
  windows: {
    comment: "Windows NT 10.0; Win64; x64",
    chromiumComment: "Windows NT 10.0; Win64; x64",
    platform: "Win32",
    oscpu: "Windows NT 10.0; Win64; x64",
    family: "Windows",
  },
  macos: {
    comment: "Macintosh; Intel Mac OS X 10.15",
    chromiumComment: "Macintosh; Intel Mac OS X 10_15_7",
    platform: "MacIntel",
    oscpu: "Intel Mac OS X 10.15",
    family: "Macintosh",
  },
} as const;

/** Every machine that runs browsers has so many. */
const MOST_PINNED_CORES = 2;
const USER_AGENT = ["userAgent", "header.userAgent", "appVersion"];
const TOUCH = ["touch.event", "touch.start", "touch.maxPoints", "media.pointer", "media.hover"];
const PDF = ["plugins", "mimeTypes", "pdfViewerEnabled"];
const DO_NOT_TRACK = ["doNotTrack", "header.dnt", "header.order"];

/** The settings that emulate a platform in a browser of this major version. Both arms get the same ones. */
export function emulationSettings(browser: Browser, emulation: Emulation, major: number): BrowserSetting[] {
  const settings =
    browser === "firefox" ? firefoxSettings(emulation, major) : chromiumSettings(emulation, major);
  return settings.filter((setting) => typeof setting === "object");
}

export function emulatedAttributes(browser: Browser, emulation: Emulation = {}): string[] {
  // The version shapes the values, not which attributes move.
  return [...new Set(emulationSettings(browser, emulation, 0).flatMap((setting) => setting.moves))].sort();
}

/** What a browser must start with, so that these steps can be set in it. */
export function sweepSettings(browser: Browser, steps: readonly SweepStep[]): BrowserSetting[] {
  const sets = (attribute: string): boolean =>
    browser === "firefox" && steps.some((step) => attribute in step);
  const settings: MaybeSetting[] = [
    // Stock Firefox shows a page the whole screen as the work area, which would pass for the PET's doing.
    sets("screen.availHeight") && {
      moves: WORK_AREA,
      prefs: { "privacy.baselineFingerprintingProtection.overrides": "-ScreenAvailToResolution" },
    },
    // Lets us change prefs while it runs.
    sets("webgl.renderer") && { moves: [], flags: ["--remote-allow-system-access"] },
  ];
  return settings.filter((setting) => typeof setting === "object");
}

type MaybeSetting = BrowserSetting | false | undefined;

function firefoxSettings(emulation: Emulation, major: number): MaybeSetting[] {
  const system = emulation.os && SYSTEMS[emulation.os];
  return [
    system && {
      moves: [...USER_AGENT, "platform", "cpuClass"],
      prefs: {
        "general.useragent.override": `Mozilla/5.0 (${system.comment}; rv:${major}.0) Gecko/20100101 Firefox/${major}.0`,
        "general.appversion.override": `5.0 (${system.family})`,
        "general.platform.override": system.platform,
        "general.oscpu.override": system.oscpu,
      },
    },
    // The pref can only take cores away. Added ones come from beneath the browser, where no PET can discard them.
    emulation.cores !== undefined &&
      !emulation.addCores && {
        moves: ["hardwareConcurrency"],
        prefs: { "dom.maxHardwareConcurrency": emulation.cores },
      },
    emulation.touch && {
      moves: TOUCH,
      prefs: {
        "dom.w3c_touch_events.enabled": 1,
        "dom.w3c_touch_events.legacy_apis.enabled": true,
        "dom.maxtouchpoints.testing.value": 10,
        "ui.primaryPointerCapabilities": 1,
        "ui.allPointerCapabilities": 1,
      },
    },
    emulation.pdfViewer === false && { moves: PDF, prefs: { "pdfjs.disabled": true } },
    emulation.mediaDevices && { moves: ["mediaDevices"], prefs: { "media.navigator.streams.fake": true } },
    emulation.fewerCodecs && {
      moves: ["codecs"],
      prefs: { "media.av1.enabled": false, "media.ogg.enabled": false },
    },
    emulation.privacySignals && {
      moves: [...DO_NOT_TRACK, "globalPrivacyControl", "header.secGpc"],
      prefs: { "privacy.donottrackheader.enabled": true, "privacy.globalprivacycontrol.enabled": true },
    },
  ];
}

function chromiumSettings(emulation: Emulation, major: number): MaybeSetting[] {
  const system = emulation.os && SYSTEMS[emulation.os];
  return [
    system && {
      moves: [...USER_AGENT, "clientHints", "header.clientHints"],
      flags: [
        `--user-agent=Mozilla/5.0 (${system.chromiumComment}) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/${major}.0.0.0 Safari/537.36`,
      ],
    },
    emulation.touch && {
      moves: TOUCH,
      flags: [
        "--touch-events=enabled",
        "--blink-settings=maxTouchPoints=10,primaryPointerType=2,availablePointerTypes=2,primaryHoverType=1,availableHoverTypes=1",
      ],
    },
    emulation.pdfViewer === false && { moves: PDF, prefs: { "plugins.always_open_pdf_externally": true } },
    // Chromium counts the cores that it is pinned to. Only an override can add to those.
    (emulation.cores ?? 0) > MOST_PINNED_CORES && {
      moves: ["hardwareConcurrency"],
      step: { hardwareConcurrency: emulation.cores ?? 0 },
    },
    emulation.lowMemory && { moves: ["deviceMemory"], flags: ["--enable-low-end-device-mode"] },
    emulation.wideGamut && { moves: ["media.colorGamut"], flags: ["--force-color-profile=display-p3-d65"] },
    emulation.mediaDevices && { moves: ["mediaDevices"], flags: ["--use-fake-device-for-media-stream"] },
    emulation.slowNetwork && { moves: ["connection"], flags: ["--force-effective-connection-type=3G"] },
    emulation.privacySignals && { moves: DO_NOT_TRACK, prefs: { enable_do_not_track: true } },
  ];
}
