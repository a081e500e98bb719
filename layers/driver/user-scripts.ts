import type { Browser } from "../../analysis/schemas/names.ts";
import type { Extension } from "../pets/extension.ts";
import type { Manifest } from "../pets/manifest.ts";

export const USER_SCRIPTS = "userScripts";

/** Whether the browser has a toggle for it. Firefox has one only for the optional permission. */
export function needsUserScripts(browser: Browser, manifest: Manifest): boolean {
  const { permissions = [], optional_permissions: optional = [] } = manifest;
  return [...optional, ...(browser === "chromium" ? permissions : [])].includes(USER_SCRIPTS);
}

/** Chromium grants an optional permission only at a prompt, so the copy's manifest requires it. */
export function requiringUserScripts(manifest: Manifest): Manifest {
  return {
    ...manifest,
    permissions: [...new Set([...(manifest.permissions ?? []), USER_SCRIPTS])],
    optional_permissions: manifest.optional_permissions?.filter((name) => name !== USER_SCRIPTS),
  };
}

export function describeUserScripts(browser: Browser, extensions: readonly Extension[]): string[] {
  return extensions
    .filter(({ manifest }) => needsUserScripts(browser, manifest))
    .map(
      ({ partner }) =>
        `User scripts were allowed for ${partner ? `its partner ${partner}` : "its extension"}. A user has to switch that on in the browser.`,
    );
}
