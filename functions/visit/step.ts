import { setMaxListeners } from "node:events";
import { mkdtemp } from "node:fs/promises";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { MaskmeterError, PetError } from "../../analysis/errors.ts";
import type { Cell, Outcome, Plan, PlannedPet } from "../../analysis/schemas/plan.ts";
import { platformWith } from "../../layers/driver/genuine.ts";
import { withScratchFolder } from "../../layers/driver/guard.ts";
import { inspectMachine } from "../../layers/driver/machine.ts";
import { platformForSweep } from "../../layers/driver/real-values.ts";
import { preparePet } from "../../layers/pets/prepare.ts";
import type { PreparedPet } from "../../layers/pets/prepared.ts";
import type { Sites, VisitStore } from "../../layers/stores/store.ts";
import { visitCell } from "./cell.ts";
import { openPlaces, type Place } from "./places.ts";

export type VisitEvent =
  | { readonly type: "start" | "load"; readonly cell: Cell }
  | { readonly type: "retry"; readonly cell: Cell; readonly cause: string }
  | { readonly type: "end"; readonly cell: Cell; readonly outcome: Outcome };

export interface VisitRequest {
  readonly plan: Pick<Plan, "run" | "settings" | "platforms" | "pets">;
  readonly cells: readonly Cell[];
  readonly sites: Sites;
  /** Given for sites that this machine serves under names of its own making. */
  readonly siteKeyHash?: string;
  readonly store: VisitStore;
  /** Browsers at once. */
  readonly concurrency: number;
  /** Further browsers that may stay open meanwhile, waiting for their late look. */
  readonly waiting?: number;
  readonly signal?: AbortSignal;
  onEvent?(event: VisitEvent): void;
  /** Asked each time that a cell has ended, for further cells to visit. */
  more?(): readonly Cell[];
}

/**
 * The visit step: drives a browser through each cell and stores its outcome. A cell that fails costs only
 * itself. If `signal` aborts, or the store fails, this rejects, but only once every browser and profile is gone.
 */
export function visitCells(request: VisitRequest): Promise<Outcome[]> {
  const { plan, cells, sites, siteKeyHash, store, onEvent } = request;
  const machine = inspectMachine();
  const newPlace = openPlaces(request.concurrency);
  const newSeat = request.waiting ? openPlaces(request.waiting) : undefined;
  const stop = new AbortController();
  const signal = AbortSignal.any([stop.signal, ...(request.signal ? [request.signal] : [])]);
  // Every running cell listens.
  setMaxListeners(0, signal);

  return withScratchFolder(async (folder) => {
    const prepare = preparer(folder, signal);
    const visit = async (cell: Cell, place: Place, waitsAside: boolean): Promise<Outcome> => {
      await place.take();
      signal.throwIfAborted();
      const platform = plan.platforms.find(({ id }) => id === cell.platform);
      const pet = setUpOf(cell, plan.pets);
      if (!platform || ((cell.pet ?? cell.baselineOf) !== undefined && !pet))
        throw new MaskmeterError(`The plan lacks the platform or the PET of cell ${cell.id}`);
      onEvent?.({ type: "start", cell });
      const outcome = await visitCell({
        run: plan.run,
        settings: plan.settings,
        cell,
        machine,
        platform:
          cell.sweep && cell.browser === "firefox"
            ? platformForSweep(platform, cell.sweep)
            : platformWith(platform, cell.genuine),
        pet,
        sites,
        siteKeyHash,
        signal,
        place,
        waitsAside,
        prepare: async () => pet && prepare(pet),
        claimAttempt: () => store.claimAttempt(plan.run, cell.id),
        onLoad: () => onEvent?.({ type: "load", cell }),
        onRetry: (cause) => onEvent?.({ type: "retry", cell, cause }),
      });
      await store.putOutcome(outcome);
      onEvent?.({ type: "end", cell, outcome });
      return outcome;
    };

    const visits: Promise<Outcome>[] = [];
    const start = async (cell: Cell): Promise<Outcome> => {
      const seat = cell.lateSeconds ? newSeat?.() : undefined;
      // The cells that wait go first, so that the others fill that time.
      const place = newPlace(seat !== undefined);
      try {
        await (seat ? seat.take() : setImmediate());
        const outcome = await visit(cell, place, seat !== undefined);
        visits.push(...(request.more?.() ?? []).map(begin));
        return outcome;
      } finally {
        place.leave();
        seat?.leave();
      }
    };
    const begin = (cell: Cell): Promise<Outcome> => {
      const outcome = start(cell);
      outcome.catch((error: unknown) => stop.abort(error));
      return outcome;
    };
    visits.push(...cells.map(begin));
    // The list grows meanwhile.
    for (const outcome of visits) await outcome.catch(() => {});
    signal.throwIfAborted();
    return Promise.all(visits);
  });
}

/** What a cell's browser is given: its PET, or the PET's own baseline. Undefined for the stock browser. */
export function setUpOf({ pet, baselineOf }: Cell, pets: readonly PlannedPet[]): PlannedPet | undefined {
  const found = pets.find(({ id }) => id === (pet ?? baselineOf));
  return found && pet === null
    ? { id: `${found.id} baseline`, browser: found.browser, ...found.baseline }
    : found;
}

/** Prepares each PET once, however many cells it has. */
function preparer(folder: string, signal: AbortSignal): (pet: PlannedPet) => Promise<PreparedPet> {
  const prepared = new Map<string, Promise<PreparedPet>>();
  const prepare = async (pet: PlannedPet): Promise<PreparedPet> => {
    const result = await preparePet(pet, { folder: await mkdtemp(join(folder, "pet-")), signal });
    if (pet.sha256 && result.sha256 !== pet.sha256)
      throw new PetError("failed", "its files changed after the run was planned");
    return result;
  };
  return (pet) => {
    const result = prepared.get(pet.id) ?? prepare(pet);
    prepared.set(pet.id, result);
    return result;
  };
}
