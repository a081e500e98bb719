import { appendFileSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cellKey, lineKey, selectObservations } from "../../analysis/report/select.ts";
import { type Observation, observationSchema } from "../../analysis/schemas/observation.ts";
import type { Outcome } from "../../analysis/schemas/plan.ts";
import {
  OBSERVATIONS_FILE,
  OUTCOMES_FILE,
  PLAN_FILE,
  readJsonLines,
  readOutcomes,
  type SavedPlan,
  type Warn,
} from "./folder-files.ts";
import { setAside } from "./set-aside.ts";
import type { CollectStore, Grant, Sites, VisitStore } from "./store.ts";
import { appendWhole, replaceWhole } from "./whole-writes.ts";

/** A run's storage on one machine. Every write reaches the file before it returns. */
export class FolderStore implements CollectStore, VisitStore {
  readonly #folder: string;
  #plan: SavedPlan;
  readonly #observations: Map<string, Observation>;
  readonly #outcomes: Outcome[];
  readonly #attempts = new Map<string, number>();
  #sites: Sites | undefined;

  /** Starts a run. An earlier one in the folder moves to `runs/<its id>/`. */
  static async create(folder: string, plan: SavedPlan): Promise<FolderStore> {
    await setAside(folder);
    writeFileSync(join(folder, OBSERVATIONS_FILE), "");
    writeFileSync(join(folder, OUTCOMES_FILE), "");
    const store = new FolderStore(folder, plan, [], []);
    store.plan = plan;
    return store;
  }

  static async resume(folder: string, plan: SavedPlan, warn: Warn): Promise<FolderStore> {
    for (const name of [OBSERVATIONS_FILE, OUTCOMES_FILE]) dropUnfinishedLine(join(folder, name));
    const observations = await readJsonLines(join(folder, OBSERVATIONS_FILE), observationSchema, warn);
    return new FolderStore(folder, plan, observations, await readOutcomes(folder, warn));
  }

  private constructor(folder: string, plan: SavedPlan, observations: Observation[], outcomes: Outcome[]) {
    this.#folder = folder;
    this.#plan = plan;
    this.#observations = new Map(observations.map((line) => [lineKey(line), line]));
    this.#outcomes = outcomes;
    const ids = new Map(plan.cells.map((cell) => [cellKey({ ...cell, run: plan.run }), cell.id]));
    const used = [
      ...outcomes,
      ...observations.map((line) => ({ cell: ids.get(cellKey(line)) ?? "", attempt: line.attempt ?? 0 })),
    ];
    for (const { cell, attempt } of used)
      this.#attempts.set(cell, Math.max(attempt + 1, this.#attempts.get(cell) ?? 0));
  }

  get plan(): SavedPlan {
    return this.#plan;
  }

  /** Each round of follow-ups is stored before it is visited. */
  set plan(plan: SavedPlan) {
    // Secrets are drawn again on resuming, so the folder can be shared.
    const cells = plan.cells.map((cell) => ({ ...cell, secret: "" }));
    replaceWhole(join(this.#folder, PLAN_FILE), `${JSON.stringify({ ...plan, cells }, null, 2)}\n`);
    this.#plan = plan;
  }

  get observations(): Observation[] {
    return [...this.#observations.values()];
  }

  get outcomes(): readonly Outcome[] {
    return this.#outcomes;
  }

  /** Tickets are good from now on, on these sites. */
  admit(sites: Sites): void {
    this.#sites = sites;
  }

  async findGrant(run: string, cellId: string): Promise<Grant | undefined> {
    const cell = run === this.#plan.run ? this.#plan.cells.find(({ id }) => id === cellId) : undefined;
    // The secrets die with this process, which is their expiry.
    return cell && this.#sites && { cell, sites: this.#sites, expiresAt: Number.MAX_SAFE_INTEGER };
  }

  async putObservations(_run: string, _cellId: string, observations: readonly Observation[]): Promise<void> {
    for (const line of observations) {
      if (this.#observations.has(lineKey(line))) continue;
      appendWhole(join(this.#folder, OBSERVATIONS_FILE), jsonLines([line]));
      this.#observations.set(lineKey(line), line);
    }
  }

  async claimAttempt(_run: string, cellId: string): Promise<number> {
    const attempt = this.#attempts.get(cellId) ?? 0;
    this.#attempts.set(cellId, attempt + 1);
    return attempt;
  }

  async putOutcome(outcome: Outcome): Promise<void> {
    appendWhole(join(this.#folder, OUTCOMES_FILE), jsonLines([outcome]));
    this.#outcomes.push(outcome);
  }

  /** Forgets how these cells ended, so that they count as never run. */
  reopen(cellIds: ReadonlySet<string>): void {
    const kept = this.#outcomes.filter((outcome) => !cellIds.has(outcome.cell));
    this.#outcomes.splice(0, Number.POSITIVE_INFINITY, ...kept);
    replaceWhole(join(this.#folder, OUTCOMES_FILE), jsonLines(kept));
  }

  /** Leaves only the observations that count in the file, so that it stands on its own. */
  compact(): Observation[] {
    const selected = selectObservations(this.observations, [this.#plan], this.#outcomes);
    replaceWhole(join(this.#folder, OBSERVATIONS_FILE), jsonLines(selected));
    return selected;
  }
}

function dropUnfinishedLine(path: string): void {
  appendFileSync(path, "");
  truncateSync(path, readFileSync(path).lastIndexOf("\n") + 1);
}

function jsonLines(records: readonly object[]): string {
  return records.map((record) => `${JSON.stringify(record)}\n`).join("");
}
