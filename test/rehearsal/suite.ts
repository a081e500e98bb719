import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeExtension } from "../support/extension.ts";
import { scratch } from "../support/run-cli.ts";

/** Only in the top page, so that frames and workers leak the real offset. */
const HIDE_OFFSET = "if (window === top) Date.prototype.getTimezoneOffset = () => 0;";

/** Fixed for a profile and a site. If two tries at a cell were mixed, it would seem to vary by load. */
const PROFILE_NOISE = `try {
  localStorage.cores ??= 100 + Math.floor(Math.random() * 1e9);
  const cores = Number(localStorage.cores);
  Object.defineProperty(Navigator.prototype, "hardwareConcurrency", { get: () => cores });
} catch {}`;

/** Breaks the task `app-navigation`, and no probe. */
const LOSE_STATE = "History.prototype.replaceState = () => {};";

/** Appears in the population, and must appear in nothing that is public. */
export const PRIVATE_VALUE = "private-visitor-font";

export function userAgentOf(visitor: number) {
  const version = 140 + (visitor % 5);
  return visitor % 2 === 0
    ? `Mozilla/5.0 (X11; Linux x86_64; rv:${version}.0) Gecko/20100101 Firefox/${version}.0`
    : `Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/${version}.0.0.0 Safari/537.36`;
}

/**
 * Writes a small suite with one PET for each runner and a synthetic population, and returns its config's path.
 * Both PETs try to reach `home`, a server of the test's that neither lists.
 */
export function writeSuite({ scriptHidesOffset = true, home = "", ...more } = {}) {
  const callHome = home && `fetch("${home}", { mode: "no-cors" }).catch(() => {});`;
  const folder = scratch();
  const extension = writeExtension(
    {
      manifest_version: 2,
      content_scripts: [
        { matches: ["<all_urls>"], js: ["page.js"], run_at: "document_start", world: "MAIN" },
      ],
    },
    { "page.js": `${HIDE_OFFSET}\n${LOSE_STATE}\n${callHome}` },
  );
  const visitors = Array.from(
    { length: 60 },
    (_, index) => `"${userAgentOf(index)}",${(index % 7) * 60},${PRIVATE_VALUE}-${index % 3}`,
  );
  const config = {
    platforms: ["los-angeles", "dhaka"],
    pets: [
      { id: "extension", browser: "firefox", extension, claims: ["timezone.offset"] },
      { id: "script", browser: "chromium", script: "./pet.js", runner: "headless" },
    ],
    population: { path: "./visitors.csv", synthetic: true },
    reloads: 2,
    libraries: false,
    sweepLaunches: 1,
    lateSeconds: 0,
    draws: 3,
    rounds: 1,
    timeoutSeconds: 90,
    publish: true,
    collectPopulation: true,
    ...more,
  };
  const files = {
    "pet.js": `${scriptHidesOffset ? HIDE_OFFSET : LOSE_STATE}\n${PROFILE_NOISE}\n${callHome}`,
    "visitors.csv": ["header.userAgent,timezone.offset,fonts", ...visitors].join("\n"),
    "maskmeter.json": JSON.stringify(config),
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return join(folder, "maskmeter.json");
}
