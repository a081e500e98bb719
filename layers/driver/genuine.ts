// A genuine browser is started with its values. A sweep's overrides would be quicker, but one that missed XSLT's
// clock or a form's labels would leave the real value there, and hide a leak.
import type { Browser } from "../../analysis/schemas/names.ts";
import { type Platform, screenOf } from "../../analysis/schemas/platform.ts";
import type { Traits } from "../../analysis/schemas/survey.ts";
import type { BrowserSetting } from "./emulation.ts";

/** The platform with these traits in place of its own. */
export function platformWith(platform: Platform, traits: Traits = {}): Platform {
  const { language, "time zone": timezone, theme, cores, screen, "pixel ratio": ratio } = traits;
  return {
    ...platform,
    ...(typeof language === "string" && { locale: localeOf(language) }),
    ...(typeof timezone === "string" && { timezone }),
    ...(typeof theme === "string" && { theme: theme as Platform["theme"] }),
    ...(typeof cores === "number" && { emulate: { ...platform.emulate, cores, addCores: true } }),
    ...((screen || ratio) && resized(platform, screen as number[] | undefined, ratio as number | undefined)),
  };
}

/** For what the desktop cannot give: a fractional ratio, and a language that the browser is not translated into. */
export function genuineSettings(
  browser: Browser,
  { language, "pixel ratio": ratio }: Traits = {},
): BrowserSetting[] {
  const scale = typeof ratio === "number" && !Number.isInteger(ratio) && `${ratio}`;
  const tags = typeof language === "string" && [...new Set([language, language.split("-")[0]])].join();
  const scaling =
    browser === "chromium"
      ? { flags: [`--force-device-scale-factor=${scale}`] }
      : { prefs: { "layout.css.devPixelsPerPx": `${scale}` } };
  const listName = browser === "chromium" ? "intl.selected_languages" : "intl.accept_languages";
  return [
    ...(scale ? [{ moves: [], ...scaling }] : []),
    ...(tags ? [{ moves: [], prefs: { [listName]: tags } }] : []),
  ];
}

function localeOf(tag: string): string {
  const { language, region = "US" } = new Intl.Locale(tag).maximize();
  return `${language}_${region}`;
}

/** A page measures the screen in CSS pixels, and a platform in the device's. */
function resized(platform: Platform, sides?: readonly number[], ratio?: number): Partial<Platform> {
  const { width, height, depth } = screenOf(platform);
  const before = platform.pixelRatio ?? 1;
  const pixelRatio = ratio ?? before;
  const scaled = (pixels: number): number => Math.round((pixels * pixelRatio) / before);
  const size = sides ? sides.map((side) => Math.round(side * pixelRatio)) : [width, height].map(scaled);
  const margins = Object.entries(platform.margins ?? {}).map(([side, pixels = 0]) => [side, scaled(pixels)]);
  return { screen: [...size, depth].join("x"), pixelRatio, margins: Object.fromEntries(margins) };
}
