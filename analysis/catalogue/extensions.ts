import type { CatalogueEntry } from "./entry.ts";

/**
 * Chameleon spoofs nothing until told to, and takes its stored settings whole, with no defaults for what is missing.
 * These turn on a random desktop profile, and the spoofing of screen, time zone, audio and rectangles.
 */
const CHAMELEON_SETTINGS = {
  config: { enabled: true, notificationsEnabled: false },
  profile: { selected: "randomDesktop", interval: { option: 0, min: 1, max: 1 } },
  options: {
    screenSize: "1920x1080",
    timeZone: "UTC",
    spoofAudioContext: true,
    spoofClientRects: true,
    protectKBFingerprint: { enabled: false, delay: 1 },
    webSockets: "allow_all",
  },
  headers: {
    referer: { disabled: false, xorigin: 0, trimming: 0 },
    spoofAcceptLang: { enabled: false, value: "default" },
    spoofIP: { enabled: false, option: 0, rangeFrom: "", rangeTo: "" },
  },
  whitelist: { defaultProfile: "none", rules: [] },
  excluded: [],
  ipRules: [],
};

/** Extensions whose purpose is to resist fingerprinting. */
export const EXTENSIONS: readonly CatalogueEntry[] = [
  {
    pet: {
      id: "canvasblocker",
      name: "CanvasBlocker",
      browser: "firefox",
      extension: { amo: "canvasblocker" },
      // It also lists "screen", without saying which of the screen's values change by default.
      claims: ["canvas", "canvas.encoded", "webgl.image", "audio", "domRect", "textMetrics"],
    },
    description: "Fakes what canvas, WebGL, audio and layout APIs read.",
    tried: true,
    documentation: "https://github.com/kkapsner/CanvasBlocker",
  },
  {
    pet: {
      id: "jshelter",
      name: "JShelter",
      browser: "firefox",
      extension: { amo: "javascript-restrictor" },
      // It also lowers the count of cores at random, but not below two: a small machine would show no change.
      claims: ["canvas", "canvas.encoded", "webgl.image", "audio"],
    },
    description: "Adds noise in Brave's manner, at its recommended level.",
    tried: true,
    documentation: "https://jshelter.org/farbling",
  },
  {
    pet: {
      id: "chameleon",
      name: "Chameleon",
      browser: "firefox",
      extension: { amo: "chameleon-ext" },
      settings: CHAMELEON_SETTINGS,
      claims: [
        "userAgent",
        "header.userAgent",
        "screen.width",
        "screen.height",
        "timezone.offset",
        "audio",
        "domRect",
      ],
    },
    description: "Poses as another browser. Its spoofing is off by default, and turned on here.",
    tried: true,
    documentation: "https://github.com/sereneblue/chameleon",
  },
];
