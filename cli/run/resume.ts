import { isDeepStrictEqual } from "node:util";
import { InputError } from "../../analysis/errors.ts";
import { isComplete, recordCells } from "../../analysis/report/coverage.ts";
import { selectObservations } from "../../analysis/report/select.ts";
import { type Suite, settingsSchema } from "../../analysis/schemas/config.ts";
import type { Cell } from "../../analysis/schemas/plan.ts";
import type { Platform } from "../../analysis/schemas/platform.ts";
import { newSecret } from "../../functions/plan/step.ts";
import { setUpOf } from "../../functions/visit/step.ts";
import { findStockBrowser, type Machine } from "../../layers/driver/machine.ts";
import { FolderStore } from "../../layers/stores/folder.ts";
import type { SavedPlan } from "../../layers/stores/folder-files.ts";
import { tell } from "../terminal.ts";

export interface OpenRun {
  readonly store: FolderStore;
  /** The cells that are still to do. */
  readonly cells: readonly Cell[];
}

/** Takes up a stopped run. A cell that is not whole is done again from a fresh profile. */
export async function resumeRun(folder: string, saved: SavedPlan, machine: Machine): Promise<OpenRun> {
  const plan = { ...saved, cells: saved.cells.map((cell) => ({ ...cell, secret: newSecret() })) };
  const store = await FolderStore.resume(folder, plan, tell);
  const records = recordCells(
    [plan],
    store.outcomes,
    selectObservations(store.observations, [plan], store.outcomes),
  );
  const cells = records.filter((record) => !isComplete(record)).map(({ cell }) => cell);

  for (const { cell, outcome } of records.filter(isComplete)) {
    const isStock = !setUpOf(cell, plan.pets)?.executable;
    if (!isStock || !cells.some(({ browser, runner }) => browser === cell.browser && runner === cell.runner))
      continue;
    const version = (await findStockBrowser(machine, cell.browser, cell.runner))?.version;
    // An update between the arms would be credited to the PET.
    if (version !== outcome?.browserVersion) {
      throw new InputError(
        `${folder}: the run began with ${cell.browser} ${outcome?.browserVersion}, and this machine now has ${version ?? "none"}. Run again without --resume.`,
      );
    }
  }
  store.reopen(new Set(cells.map(({ id }) => id)));
  return { store, cells };
}

/** A config given beside `--resume` must describe the run that was stopped. */
export function checkSameSuite(folder: string, plan: SavedPlan, suite: Suite): void {
  // A store's listing may have added `users`, which no visit depends on.
  const pets = plan.pets.map(({ version, sha256, unavailable, users, ...pet }) => pet);
  const isGrid = plan.cells.some(({ round }) => round === undefined);
  const parts = {
    PETs: [pets, suite.pets.map(({ users, ...pet }) => pet)],
    platforms: [
      plan.platforms.filter(
        ({ id }) =>
          plan.cells.length === 0 || plan.cells.some((cell) => cell.pet !== null && cell.platform === id),
      ),
      suite.platforms.map((platform) => asPlanned(platform, plan)),
    ],
    // A plan with a fixed grid comes from when `reloads` had another default.
    settings: [
      plan.settings,
      settingsSchema.parse(
        isGrid && suite.reloads === settingsSchema.parse({}).reloads
          ? { ...suite, reloads: plan.settings.reloads }
          : suite,
      ),
    ],
  };
  for (const [name, [saved, given]] of Object.entries(parts)) {
    if (isDeepStrictEqual(saved, JSON.parse(JSON.stringify(given)))) continue;
    throw new InputError(
      `${folder}: the stopped run has other ${name} than those given now. Leave out --config and --pet to finish it, or --resume to start anew.`,
    );
  }
}

/** The built-in platforms have gained two keys since some plans were made, and such a run goes on without them. */
function asPlanned(platform: Platform, { platforms }: SavedPlan): Platform {
  const { addCores, privacySignals, ...emulate } = platform.emulate ?? {};
  const planned = platforms.find(({ id }) => id === platform.id)?.emulate;
  const isEarlier = addCores && privacySignals && !planned?.addCores && !planned?.privacySignals;
  return isEarlier ? { ...platform, emulate } : platform;
}
