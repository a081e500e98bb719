import type { CatalogueEntry } from "./entry.ts";

const FIREFOX_TARGETS =
  "https://github.com/mozilla-firefox/firefox/blob/6957fa673646e5e2c6c6238d718e5b57c61ed06d/toolkit/components/resistfingerprinting/RFPTargets.inc";
const CHROMIUM_SWITCHES =
  "https://github.com/chromium/chromium/blob/00ed9c9b53d5d4d544cdaf4f4f4a912502929704/content/public/common/content_switches.cc";

const RESIST_FINGERPRINTING = {
  "privacy.resistFingerprinting": true,
  // Under any other language than English, Firefox holds the page and asks whether to request English. 1 declines.
  "privacy.spoof_english": 1,
};

// Mozilla also lists the language, which needs a yes to that question; the fonts, which Firefox restricts only on
// systems whose stock fonts it knows, and Debian is not one; and the user agent, which keeps the real system.
const RESISTED = [
  "canvas",
  "hardwareConcurrency",
  "media.colorScheme",
  "media.contrast",
  "media.reducedMotion",
  "mediaDevices",
  "screen.availHeight",
  "screen.availWidth",
  "screen.depth",
  "screen.height",
  "screen.orientation",
  "screen.pixelRatio",
  "screen.width",
  "systemColors",
  "timerPrecision",
  "timezone.name",
  "timezone.offset",
  "touch.maxPoints",
  "voices",
  "webgl.extensions",
  "webgl.image",
  "webgl.parameters",
  "webgl.renderer",
  "webgl.vendor",
  "window.innerSize",
  "window.outerSize",
  "window.position",
] as const;

/** The targets that Firefox ESR 153 turns on for fingerprintingProtection, and not for everyone. */
const PROTECTED = ["canvas", "hardwareConcurrency"] as const;

/** Protections that stock Firefox and Chromium have, behind a setting. */
export const SETTINGS: readonly CatalogueEntry[] = [
  {
    pet: {
      id: "firefox-rfp",
      name: "Firefox resistFingerprinting",
      browser: "firefox",
      prefs: RESIST_FINGERPRINTING,
      claims: [...RESISTED],
    },
    description: "Firefox's strongest setting, which came from Tor Browser.",
    default: true,
    tried: true,
    documentation: FIREFOX_TARGETS,
  },
  {
    pet: {
      id: "firefox-letterboxing",
      name: "Firefox resistFingerprinting with letterboxing",
      browser: "firefox",
      prefs: { ...RESIST_FINGERPRINTING, "privacy.resistFingerprinting.letterboxing": true },
      claims: [...RESISTED],
    },
    description: "firefox-rfp, with margins that round the viewport of any window.",
    tried: true,
    documentation: FIREFOX_TARGETS,
  },
  {
    pet: {
      id: "firefox-fpp",
      name: "Firefox fingerprintingProtection",
      browser: "firefox",
      prefs: { "privacy.fingerprintingProtection": true },
      claims: [...PROTECTED],
    },
    description: "The milder protection that private windows and strict mode turn on.",
    default: true,
    tried: true,
    documentation: FIREFOX_TARGETS,
  },
  {
    pet: {
      id: "firefox-strict",
      name: "Firefox strict mode",
      browser: "firefox",
      // Firefox itself sets the many prefs of the category as it starts, so the entry follows each release.
      prefs: { "browser.contentblocking.category": "strict" },
      claims: [...PROTECTED],
    },
    description: "Enhanced Tracking Protection at Strict, which includes firefox-fpp.",
    tried: true,
    documentation: FIREFOX_TARGETS,
  },
  {
    pet: {
      id: "chromium-no-canvas",
      name: "Chromium without canvas reads",
      browser: "chromium",
      flags: ["--disable-reading-from-canvas"],
      claims: ["canvas", "canvas.encoded"],
    },
    description: "Reading a canvas throws.",
    default: true,
    tried: true,
    documentation: CHROMIUM_SWITCHES,
  },
  {
    pet: {
      id: "chromium-no-3d",
      name: "Chromium without 3D APIs",
      browser: "chromium",
      flags: ["--disable-3d-apis"],
      claims: ["webgl.image", "webgl.vendor", "webgl.renderer", "webgl.extensions", "webgl.parameters"],
    },
    description: "Turns WebGL off.",
    default: true,
    tried: true,
    documentation: CHROMIUM_SWITCHES,
  },
];
