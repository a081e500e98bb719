import { availableParallelism, tmpdir, totalmem } from "node:os";
import type { Population } from "../../analysis/population/population.ts";
import { recordCells } from "../../analysis/report/coverage.ts";
import { reportPet } from "../../analysis/report/pet.ts";
import { selectObservations } from "../../analysis/report/select.ts";
import type { Suite } from "../../analysis/schemas/config.ts";
import { browserSchema } from "../../analysis/schemas/names.ts";
import type { Cell } from "../../analysis/schemas/plan.ts";
import type { Report } from "../../analysis/schemas/report.ts";
import { serveCollector } from "../../functions/collect/loopback.ts";
import { reportOn } from "../../functions/report/step.ts";
import { visitCells } from "../../functions/visit/step.ts";
import { inspectMachine, type Machine } from "../../layers/driver/machine.ts";
import { loadPopulation } from "../../layers/populations/load.ts";
import { FolderStore } from "../../layers/stores/folder.ts";
import type { SavedPlan } from "../../layers/stores/folder-files.ts";
import { formatSoFar } from "../tables/so-far.ts";
import { tell } from "../terminal.ts";
import { planLocally } from "./local-plan.ts";
import { showProgress } from "./progress.ts";
import { type OpenRun, resumeRun } from "./resume.ts";
import { openTurns } from "./turns.ts";
import { watchWrites } from "./write-watch.ts";

export interface Evaluation {
  readonly suite: Suite;
  readonly folder: string;
  /** The plan of the stopped run to finish. */
  readonly stopped?: SavedPlan;
  readonly concurrency?: number;
  readonly signal: AbortSignal;
}

const BYTES_PER_BROWSER = 1.5 * 2 ** 30;

/** The steps on one machine: plan, then visit, collect and review until nothing is open, then report. */
export async function evaluate({ suite, folder, stopped, concurrency, signal }: Evaluation): Promise<Report> {
  const machine = inspectMachine();
  const population = await loadPopulation(suite.population ?? stopped?.population);
  const run = stopped
    ? await resumeRun(folder, stopped, machine)
    : await startRun(folder, suite, machine, signal);
  const { store } = run;
  for (const note of store.plan.notes) tell(note);
  for (const { id, unavailable } of store.plan.pets) {
    if (unavailable) tell(`${id}: ${unavailable.status}, ${unavailable.message}`);
  }
  await visitAll(run, folder, population, concurrency ?? suite.concurrency ?? defaultConcurrency(), signal);
  return reportOn(population, {
    plans: [store.plan],
    outcomes: store.outcomes,
    observations: store.compact(),
  });
}

/** More browsers than cores, since each spends part of a load waiting for its PET to settle. */
export function defaultConcurrency(): number {
  return Math.max(1, Math.min(availableParallelism() + 1, browsersInMemory(), 8));
}

async function startRun(
  folder: string,
  suite: Suite,
  machine: Machine,
  signal: AbortSignal,
): Promise<OpenRun> {
  const plan = await planLocally(suite, machine, signal);
  return { store: await FolderStore.create(folder, plan), cells: plan.cells };
}

async function visitAll(
  { store, cells: first }: OpenRun,
  folder: string,
  population: Population,
  concurrency: number,
  signal: AbortSignal,
): Promise<void> {
  const writes = watchWrites([folder, tmpdir()]);
  // A resumed run stays on the sites that it began on, or a PET that spares local names would seem to vary.
  const collector = await serveCollector({ store, domain: store.plan.siteDomain, onError: writes.onError });
  const progress = showProgress(concurrency);
  try {
    store.admit(collector.sites);
    const nextTurns = openTurns(store, population);
    const more = (): Cell[] =>
      nextTurns().flatMap((cells) => {
        tellFirstCauses(store, cells);
        progress.add(cells, store.plan);
        return cells;
      });
    if (first.length > 0) progress.add(first, store.plan);
    await visitCells({
      plan: store.plan,
      cells: [...first, ...more()],
      sites: collector.sites,
      siteKeyHash: collector.siteKeyHash,
      store,
      concurrency,
      waiting: Math.max(1, browsersInMemory() - concurrency),
      signal: AbortSignal.any([signal, writes.signal]),
      onEvent: (event) => {
        writes.onEvent(event);
        progress.onEvent(event);
      },
      more,
    });
  } finally {
    progress.close();
    await collector.close();
  }
}

/** An author can start on these while the follow-ups run. Their extension is a PET in each browser that takes it. */
function tellFirstCauses({ plan, observations: all, outcomes }: FolderStore, next: readonly Cell[]): void {
  const pets = plan.pets.filter(({ id }) => next.some(({ pet, round }) => pet === id && round === 1));
  if (pets.length === 0 || plan.pets.length > browserSchema.options.length) return;
  const observations = selectObservations(all, [plan], outcomes);
  const records = recordCells([plan], outcomes, observations);
  for (const pet of pets) {
    const lines = formatSoFar(reportPet(pet, observations, records, plan.settings));
    if (lines.length > 0) tell([`\nSo far, before the follow-ups, ${pet.id} has:`, ...lines, ""].join("\n"));
  }
}

function browsersInMemory(): number {
  return Math.floor(totalmem() / BYTES_PER_BROWSER);
}
