import { lineKey } from "../../analysis/report/select.ts";
import type { Observation } from "../../analysis/schemas/observation.ts";
import type { Cell, Outcome } from "../../analysis/schemas/plan.ts";
import type { CollectStore, Grant, Sites, VisitStore } from "./store.ts";

/** Storage for some cells of one run, which leaves nothing on disk. */
export class MemoryStore implements CollectStore, VisitStore {
  readonly outcomes: Outcome[] = [];
  readonly #run: string;
  readonly #cells: readonly Cell[];
  readonly #observations = new Map<string, Observation>();
  readonly #attempts = new Map<string, number>();
  #sites: Sites | undefined;

  constructor(run: string, cells: readonly Cell[]) {
    this.#run = run;
    this.#cells = cells;
  }

  get observations(): Observation[] {
    return [...this.#observations.values()];
  }

  /** Tickets are good from now on, on these sites. */
  admit(sites: Sites): void {
    this.#sites = sites;
  }

  async findGrant(run: string, cellId: string): Promise<Grant | undefined> {
    const cell = run === this.#run ? this.#cells.find(({ id }) => id === cellId) : undefined;
    return cell && this.#sites && { cell, sites: this.#sites, expiresAt: Number.MAX_SAFE_INTEGER };
  }

  async putObservations(_run: string, _cellId: string, observations: readonly Observation[]): Promise<void> {
    for (const line of observations)
      if (!this.#observations.has(lineKey(line))) this.#observations.set(lineKey(line), line);
  }

  async claimAttempt(_run: string, cellId: string): Promise<number> {
    const attempt = this.#attempts.get(cellId) ?? 0;
    this.#attempts.set(cellId, attempt + 1);
    return attempt;
  }

  async putOutcome(outcome: Outcome): Promise<void> {
    this.outcomes.push(outcome);
  }
}
