// Gives a browser its platform's position, beneath any PET, and lets pages ask for it.
import { createHash } from "node:crypto";
import type { Page } from "puppeteer-core";
import type { Prefs } from "../../analysis/schemas/pet.ts";
import type { Platform } from "../../analysis/schemas/platform.ts";

const ACCURACY_METRES = 20;

/** A PET's own prefs come after these, so it can refuse. */
export const ALLOW_POSITION = {
  firefox: { "permissions.default.geo": 1 },
  chromium: { "profile.default_content_setting_values.geolocation": 1 },
} as const satisfies Record<string, Prefs>;

/** Somewhere between the polar circles, by the platform's id, to a millionth of a degree. */
export function positionOf({ id }: Platform): { latitude: number; longitude: number } {
  const digest = createHash("sha256").update(id).digest();
  const degrees = (at: number, most: number): number =>
    ((digest.readUInt32BE(at) % (2e6 * most)) - 1e6 * most) / 1e6;
  return { latitude: degrees(0, 60), longitude: degrees(4, 180) };
}

/** These come after a PET's prefs: to choose another provider is not to hide the position. */
export function firefoxProvider(platform: Platform): Prefs {
  const { latitude: lat, longitude: lng } = positionOf(platform);
  const answer = JSON.stringify({ location: { lat, lng }, accuracy: ACCURACY_METRES });
  return {
    "geo.provider.network.url": `data:application/json,${answer}`,
    "geo.provider.network.scan": false,
    "geo.provider.network.timeToWaitBeforeSending": 1,
    "geo.provider.use_geoclue": false,
    "geo.provider.use_gpsd": false,
  };
}

/** For each new tab. The embedded build reads no preferences, so it is given the permission here. */
export async function placeChromium(page: Page, platform: Platform, isEmbedded: boolean): Promise<void> {
  await page.setGeolocation({ ...positionOf(platform), accuracy: ACCURACY_METRES });
  if (isEmbedded)
    await page.browserContext().setPermission("*", { permission: { name: "geolocation" }, state: "granted" });
}
