import type { Observation } from "../../analysis/schemas/observation.ts";
import type { Cell, Outcome } from "../../analysis/schemas/plan.ts";

/**
 * The origins of the two sites, with no slash at the end, and of a third party that both embed. Without a third,
 * each site embeds the other.
 */
export type Sites = readonly [string, string] | readonly [string, string, string];

/** A place in `Sites`. */
export type Site = 0 | 1 | 2;

/** What the collector needs to accept a cell's tickets. */
export interface Grant {
  readonly cell: Cell;
  readonly sites: Sites;
  /** Milliseconds since the epoch. */
  readonly expiresAt: number;
}

/** The collector's view of a run's storage. */
export interface CollectStore {
  findGrant(run: string, cellId: string): Promise<Grant | undefined>;
  /** The first write for a cell's attempt, session, site, load and context wins. Later ones change nothing. */
  putObservations(run: string, cellId: string, observations: readonly Observation[]): Promise<void>;
}

/** A runner's view of a run's storage. */
export interface VisitStore {
  /** A number that no other try at this cell has had or will have. Later tries get higher ones. */
  claimAttempt(run: string, cellId: string): Promise<number>;
  /** The first `ok` outcome of a cell is final. Any other gives way to a later one. */
  putOutcome(outcome: Outcome): Promise<void>;
}
