import type { Page } from "puppeteer-core";
import { MaskmeterError } from "../../analysis/errors.ts";
import type { Platform } from "../../analysis/schemas/platform.ts";
import type { SweepStep } from "../../analysis/schemas/sweep.ts";
import type { Size } from "../../analysis/schemas/tradeoff.ts";
import { RENAMED_ZONES } from "../../analysis/time-zones.ts";
import { listCores } from "./cores.ts";
import type { Display } from "./display.ts";
import { setPrefs } from "./firefox-prefs.ts";
import type { BidiRemote } from "./launch.ts";
import type { Machine } from "./machine.ts";
import { missingProgram } from "./system-packages.ts";

/** What a running browser stands on. */
export interface Device {
  readonly machine: Machine;
  readonly display: Display | undefined;
  readonly home: string;
}

/** Gives a running browser other real values, beneath any PET. Resolves to the page that has them. */
export type SetRealValues = (page: Page, step: SweepStep, device: Device) => Promise<Page>;

/** A platform on which Firefox can take these steps: without panels or scaling, and with the most that any step has. */
export function platformForSweep(platform: Platform, steps: readonly SweepStep[]): Platform {
  const most = (attribute: string): number => Math.max(...steps.map((step) => Number(step[attribute] ?? 0)));
  const [width, height, cores] = [most("screen.width"), most("screen.height"), most("hardwareConcurrency")];
  return {
    ...platform,
    ...(width > 0 && { screen: `${width}x${height}x24`, pixelRatio: undefined, margins: undefined }),
    ...(cores > 0 && { emulate: { ...platform.emulate, cores, addCores: true } }),
  };
}

/** An override lasts as long as the session that made it. */
const sessions = new WeakMap<Page, ReturnType<Page["createCDPSession"]>>();

export const setInChromium: SetRealValues = async (page, step) => {
  if (!sessions.has(page)) sessions.set(page, page.createCDPSession());
  const session = await (sessions.get(page) as ReturnType<Page["createCDPSession"]>);
  const { hardwareConcurrency, languages, "timezone.name": timezoneId, "screen.pixelRatio": ratio } = step;
  const [screenWidth, screenHeight] = screenIn(step) ?? [];
  if (screenWidth || ratio) {
    await session.send("Emulation.setDeviceMetricsOverride", {
      ...{ width: 0, height: 0, mobile: false, screenWidth, screenHeight },
      deviceScaleFactor: Number(ratio ?? 0),
    });
  }
  if (typeof hardwareConcurrency === "number")
    await session.send("Emulation.setHardwareConcurrencyOverride", { hardwareConcurrency });
  if (typeof timezoneId === "string") await session.send("Emulation.setTimezoneOverride", { timezoneId });
  if (Array.isArray(languages))
    await session.send("Emulation.setUserAgentOverride", { userAgent: "", acceptLanguage: languages.join() });
  return page;
};

export const setInFirefox: SetRealValues = async (earlier, step, { machine, display, home }) => {
  const browser = earlier.browser();
  const { hardwareConcurrency: cores, "webgl.renderer": renderer, "webgl.vendor": vendor } = step;
  const size = screenIn(step);
  if (size) {
    if (!display) throw new MaskmeterError("Firefox's screen can be swept only on Xvfb");
    await display.resize(size, [Number(step["screen.availWidth"]), Number(step["screen.availHeight"])]);
  }
  if (cores) {
    if (!machine.umockdev) throw missingProgram("umockdev", "umockdev");
    await listCores(home, Number(cores));
  }
  if (renderer)
    await setPrefs(browser, {
      "webgl.override-unmasked-renderer": asDriversName(String(renderer)),
      "webgl.override-unmasked-vendor": String(vendor),
    });
  let page = earlier;
  if (size || cores) {
    // A browser sizes a window as it opens it, and gives each container processes of its own.
    const container = cores ? await browser.createBrowserContext() : browser.defaultBrowserContext();
    page = await container.newPage({ type: "window" });
    await earlier.close();
  }
  const { "timezone.name": timezone, "screen.pixelRatio": devicePixelRatio } = step;
  const { browsingContext } = page.mainFrame() as unknown as { browsingContext: { id: string } };
  const { connection } = browser as unknown as BidiRemote;
  const context = browsingContext.id;
  if (timezone)
    await connection.send("emulation.setTimezoneOverride", {
      timezone: RENAMED_ZONES[String(timezone)] ?? timezone,
      contexts: [context],
    });
  if (devicePixelRatio) await connection.send("browsingContext.setViewport", { context, devicePixelRatio });
  return page;
};

/** Firefox adds an ending to the name that a driver gives its card, and drops the driver's own on Windows. */
function asDriversName(renderer: string): string {
  return renderer.replace(/, or similar$/, "").replace(/( Direct3D[^,]*)\)$/, "$1, D3D)");
}

function screenIn(step: SweepStep): Size | undefined {
  return "screen.width" in step ? [Number(step["screen.width"]), Number(step["screen.height"])] : undefined;
}
