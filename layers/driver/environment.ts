import { existsSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import type { Browser } from "../../analysis/schemas/names.ts";
import { languageTagOf, type Platform } from "../../analysis/schemas/platform.ts";
import type { Environment } from "./child.ts";
import { simulateCores } from "./cores.ts";
import type { EmbeddedChromium } from "./embedded.ts";
import type { Machine } from "./machine.ts";

const FONT_ROOT = "/usr/share/fonts/truetype";
const GTK_THEMES = { light: "Adwaita", dark: "Adwaita:dark", "high-contrast": "HighContrast" } as const;

export interface Surroundings {
  readonly machine: Machine;
  readonly browser: Browser;
  readonly platform: Platform;
  /** Becomes the browser's home. */
  readonly folder: string;
  readonly display?: string;
  readonly embedded?: EmbeddedChromium;
}

/** Simulates a platform in the operating system. The environment is built from nothing, so no secret is inherited. */
export async function simulatePlatform({
  machine,
  browser,
  platform,
  folder,
  display,
  embedded,
}: Surroundings): Promise<Environment> {
  const variables: Record<string, string | undefined> = {
    PATH: "/usr/local/bin:/usr/bin:/bin",
    HOME: folder,
    TMPDIR: folder,
    DISPLAY: display,
    LD_LIBRARY_PATH: embedded?.libraries,
    TZ: platform.timezone ?? "UTC",
    LANG: `${languageTagOf(platform).replace("-", "_")}.UTF-8`,
    FONTCONFIG_PATH: await configureFonts(platform, folder, embedded),
    GDK_SCALE: display && platform.pixelRatio?.toString(),
    GTK_THEME: platform.theme && GTK_THEMES[platform.theme],
    ...glVariables(browser, platform),
    ...(browser === "firefox" && (await simulateCores(machine, platform, folder))),
    // With no session bus to find, GTK would start one, and it would outlive the browser.
    DBUS_SESSION_BUS_ADDRESS: "disabled:",
    NO_AT_BRIDGE: "1",
    MOZ_CRASHREPORTER_DISABLE: "1",
  };
  await configureGtk(platform, folder);
  return Object.fromEntries(
    Object.entries(variables).filter((entry): entry is [string, string] => Boolean(entry[1])),
  );
}

export function fontFolders(platform: Platform): string[] {
  return (platform.fonts ?? []).map((name) => {
    const folder = resolve(FONT_ROOT, name);
    // Debian 13 has these fonts in the folder where Debian 12 has their older version.
    return name === "liberation2" && !existsSync(folder) ? resolve(FONT_ROOT, "liberation") : folder;
  });
}

async function configureFonts(
  platform: Platform,
  folder: string,
  embedded?: EmbeddedChromium,
): Promise<string | undefined> {
  const present = fontFolders(platform).filter((path) => existsSync(path));
  const folders = present.length === 0 && embedded ? [embedded.fonts] : present;
  if (folders.length === 0) return undefined;
  const escaped = (path: string): string => path.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  const lines = [
    ...folders.map((path) => `<dir>${escaped(path)}</dir>`),
    '<cachedir prefix="xdg">fontconfig</cachedir>',
    "<cachedir>/var/cache/fontconfig</cachedir>",
  ];
  await writeFile(join(folder, "fonts.conf"), `<fontconfig>${lines.join("")}</fontconfig>`);
  return folder;
}

async function configureGtk(platform: Platform, folder: string): Promise<void> {
  const settings = join(folder, ".config/gtk-3.0");
  await mkdir(settings, { recursive: true });
  const lines = [
    "[Settings]",
    `gtk-enable-animations=${!platform.reducedMotion}`,
    ...(platform.desktopFont ? [`gtk-font-name=${platform.desktopFont}`] : []),
    // Browsers tell a high-contrast desktop by the theme's name.
    ...(platform.theme === "high-contrast" ? [`gtk-theme-name=${GTK_THEMES[platform.theme]}`] : []),
  ];
  await writeFile(join(settings, "settings.ini"), `${lines.join("\n")}\n`);
}

function glVariables(browser: Browser, { gl = {} }: Platform): Record<string, string | undefined> {
  return {
    LIBGL_ALWAYS_SOFTWARE: "1",
    MESA_GL_VERSION_OVERRIDE: gl.version && `${gl.version}COMPAT`,
    force_gl_vendor: gl.vendor,
    force_gl_renderer: gl.renderer,
    MESA_EXTENSION_OVERRIDE: gl.withoutExtensions?.map((name) => `-${name}`).join(" "),
    // Chromium loses WebGL on softpipe, and is given its own SwiftShader instead.
    GALLIUM_DRIVER: gl.rasterizer === "alternate" && browser === "firefox" ? "softpipe" : undefined,
  };
}
