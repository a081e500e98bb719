import type { Platform } from "./schemas/platform.ts";

/**
 * Chosen to differ in as many attributes as they can, with extreme values among them, since a PET that
 * standardizes only partly gives itself away at the extremes. The first emulates nothing, so it shows the
 * machine's own values.
 */
export const BUILT_IN_PLATFORMS: readonly Platform[] = [
  {
    id: "los-angeles",
    timezone: "America/Los_Angeles",
    locale: "en_US",
    screen: "1920x1080x24",
    margins: { bottom: 40 },
    fonts: ["liberation2", "dejavu"],
    theme: "light",
    gl: { vendor: "Intel", renderer: "Mesa Intel(R) UHD Graphics 620 (KBL GT2)" },
  },
  {
    id: "berlin",
    timezone: "Europe/Berlin",
    locale: "de_DE",
    screen: "2880x1800x24",
    pixelRatio: 2,
    margins: { top: 50, left: 128 },
    fonts: ["open-sans", "noto"],
    theme: "dark",
    gl: {
      vendor: "AMD",
      renderer: "AMD Radeon RX 580 Series",
      withoutExtensions: ["GL_EXT_texture_filter_anisotropic", "GL_ARB_texture_filter_anisotropic"],
    },
    emulate: {
      os: "macos",
      cores: 24,
      addCores: true,
      wideGamut: true,
      mediaDevices: true,
      fewerCodecs: true,
      privacySignals: true,
    },
  },
  {
    id: "dhaka",
    timezone: "Asia/Dhaka",
    locale: "ru_RU",
    // Firefox paints slowly at this depth, so it goes with a small screen.
    screen: "721x1024x30",
    margins: { top: 24, right: 48 },
    fonts: ["freefont"],
    theme: "high-contrast",
    desktopFont: "FreeSerif 14",
    reducedMotion: true,
    gl: {
      vendor: "NVIDIA Corporation",
      renderer: "NVIDIA GeForce GTX 1060/PCIe/SSE2",
      version: "3.3",
      rasterizer: "alternate",
    },
    emulate: { os: "windows", cores: 1, lowMemory: true, touch: true, pdfViewer: false, slowNetwork: true },
  },
  {
    id: "pago-pago",
    timezone: "Pacific/Pago_Pago",
    locale: "ar_SA",
    screen: "6000x3000x24",
    margins: { left: 64 },
    fonts: ["dejavu", "crosextra"],
    theme: "light",
    gl: {
      vendor: "AMD",
      renderer: "AMD Radeon R9 200 Series",
      withoutExtensions: ["GL_EXT_texture_compression_s3tc"],
    },
    emulate: { os: "windows" },
  },
  {
    id: "kiritimati",
    timezone: "Pacific/Kiritimati",
    locale: "ja_JP",
    screen: "450x721x16",
    fonts: ["crosextra", "noto"],
    theme: "dark",
    reducedMotion: true,
  },
  {
    id: "st-johns",
    timezone: "America/St_Johns",
    locale: "pt_BR",
    screen: "1366x768x24",
    margins: { top: 27, bottom: 48 },
    fonts: ["liberation2", "open-sans", "freefont"],
    theme: "light",
    gl: { vendor: "Intel", renderer: "Mesa Intel(R) HD Graphics 4000 (IVB GT2)" },
    emulate: { touch: true },
  },
];

export const DEFAULT_PLATFORMS: readonly Platform[] = BUILT_IN_PLATFORMS.slice(0, 3);

const PLACE_KEYS: readonly string[] = ["id", "timezone", "locale", "screen"];

/**
 * Platforms that differ only in place and screen would leave most attributes inconclusive. So one that says no more
 * takes the rest from a built-in platform, each from the next. Any further key makes a platform exactly what it says.
 */
export function filledIn(platform: Platform, index: number): Platform {
  const keys = Object.keys(platform);
  if (keys.length === 1 || !keys.every((key) => PLACE_KEYS.includes(key))) return platform;
  // A pixel ratio would change the screen that was asked for.
  const { timezone, locale, screen, pixelRatio, ...rest } = BUILT_IN_PLATFORMS[
    index % BUILT_IN_PLATFORMS.length
  ] as Platform;
  return { ...rest, ...platform };
}
