import { messageOf } from "../../analysis/errors.ts";
import { BUILT_IN_PLATFORMS } from "../../analysis/platforms.ts";
import type { Browser, Runner } from "../../analysis/schemas/names.ts";
import { resolveSuite } from "../../analysis/suite.ts";
import { serveCollector } from "../../functions/collect/loopback.ts";
import { within } from "../../layers/driver/deadline.ts";
import { withScratchFolder } from "../../layers/driver/guard.ts";
import { inspectMachine, type Machine } from "../../layers/driver/machine.ts";
import { createProfile } from "../../layers/driver/profile.ts";
import { installCommand, missingPackages } from "../../layers/driver/system-packages.ts";
import { missingBrowser, planLocally } from "../run/local-plan.ts";
import { obstaclesTo } from "./obstacles.ts";

export interface Check {
  readonly name: string;
  readonly ready: boolean;
  readonly detail: string;
}

export interface Examination {
  readonly browsers: Check[];
  readonly pets: Check[];
  readonly notes: string[];
  /** The command that adds the missing packages. */
  readonly install?: string;
}

const BROWSERS = [
  ["Firefox", "firefox", "desktop"],
  ["Chromium", "chromium", "desktop"],
  ["embedded Chromium", "chromium", "headless"],
] as const;

/** What `doctor` reports. A browser counts as ready only if it gets through the page on both sites. */
export async function examineMachine(): Promise<Examination> {
  const machine = inspectMachine();
  const browsers = await Promise.all(
    BROWSERS.map(async ([name, browser, runner]) => ({
      name,
      ...(await tryBrowser(machine, browser, runner)),
    })),
  );
  const plan = await planLocally({ ...resolveSuite({}), platforms: BUILT_IN_PLATFORMS }, machine);
  const pets = plan.pets.map(({ id, version, unavailable }) => {
    const cell = plan.cells.find((other) => other.pet === id);
    const check =
      browsers[
        BROWSERS.findIndex(([, browser, runner]) => browser === cell?.browser && runner === cell.runner)
      ];
    const ready = check?.ready ?? false;
    return {
      name: id,
      ready,
      detail: unavailable?.message ?? (ready ? (version ?? "") : `${check?.name} is not ready`),
    };
  });
  const missing = missingPackages() ?? [];
  return {
    browsers,
    pets,
    notes: plan.notes,
    install: missing.length > 0 ? installCommand(missing) : undefined,
  };
}

async function tryBrowser(machine: Machine, browser: Browser, runner: Runner): Promise<Omit<Check, "name">> {
  const lack = missingBrowser(machine, { id: "trial", browser, runner });
  if (lack) return { ready: false, detail: lack };
  const server = await serveCollector({
    store: { findGrant: async () => undefined, putObservations: async () => {} },
    domain: "example",
  });
  try {
    return await withScratchFolder(async (folder) => {
      const profile = await createProfile({
        machine,
        browser,
        runner,
        platform: { id: "trial" },
        sites: server.sites,
        siteKeyHash: server.siteKeyHash,
        folder,
      });
      const asksForWebGl = 'document.createElement("canvas").getContext("webgl") !== null';
      const hasWebGl = await profile.session(async (tab) => {
        for (const site of server.sites.slice(0, 2)) await tab.load(`${site}/`, 60);
        return within(60, "asking for WebGL", tab.page.evaluate(asksForWebGl));
      });
      return { ready: true, detail: `${profile.browserVersion}, ${hasWebGl ? "with" : "without"} WebGL` };
    });
  } catch (error) {
    const obstacles = obstaclesTo(runner === "desktop" ? machine[browser] : undefined);
    return { ready: false, detail: [messageOf(error), ...obstacles].join("\n") };
  } finally {
    await server.close();
  }
}
