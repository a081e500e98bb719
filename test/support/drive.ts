import { afterAll } from "vitest";
import type { Pet } from "../../analysis/schemas/pet.ts";
import { serveCollector } from "../../functions/collect/loopback.ts";
import { inspectMachine } from "../../layers/driver/machine.ts";
import { createProfile, type ProfileOptions } from "../../layers/driver/profile.ts";
import { preparePet } from "../../layers/pets/prepare.ts";
import { scratch } from "./run-cli.ts";

const store = { findGrant: async () => undefined, putObservations: async () => {} };
const server = await serveCollector({ store, domain: "example" });
afterAll(() => server.close());

/** A profile with a PET, without a run around it. `ask` starts the browser, and evaluates on the fingerprinting page or at `path`. */
export async function drive(pet: Omit<Pet, "id">, options: Partial<ProfileOptions> = {}) {
  const folder = scratch();
  const profile = await createProfile({
    machine: inspectMachine(),
    browser: pet.browser,
    runner: "desktop",
    platform: { id: "plain" },
    pet,
    prepared: await preparePet({ id: "fixture", ...pet }, { folder: scratch() }),
    sites: server.sites,
    siteKeyHash: server.siteKeyHash,
    folder,
    ...options,
  });
  const ask = (expression: string, path?: string) =>
    profile.session(async (tab) => {
      for (const site of server.sites.slice(0, 2)) await tab.load(`${site}/warm`, 120);
      if (path) await tab.page.goto(server.sites[0] + path);
      return tab.page.evaluate(expression);
    });
  return { ...profile, folder, sites: server.sites, ask };
}
