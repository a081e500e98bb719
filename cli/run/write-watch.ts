import { messageOf } from "../../analysis/errors.ts";
import type { VisitEvent } from "../../functions/visit/step.ts";
import { findFullDisk, WriteError } from "../../layers/full-disk.ts";
import { tell } from "../terminal.ts";

export interface WriteWatch {
  /** Aborts, with the reason, once the run cannot write. */
  readonly signal: AbortSignal;
  /** For the collector's failures. */
  onError(error: unknown): void;
  /** Throws at a failed visit if a disk is full, so that neither the PET nor the site gets the blame. */
  onEvent(event: VisitEvent): void;
}

/** Stops a run that cannot write to these folders, since every further try would fail too. */
export function watchWrites(folders: readonly string[], find = findFullDisk): WriteWatch {
  const stop = new AbortController();
  return {
    signal: stop.signal,
    onError(error) {
      if (error instanceof WriteError) stop.abort(error);
      else tell(`maskmeter: ${messageOf(error)}`);
    },
    onEvent(event) {
      if (event.type !== "retry" && (event.type !== "end" || event.outcome.status === "ok")) return;
      const full = folders.map((folder) => find(folder)).find(Boolean);
      if (full) stop.abort(full);
      stop.signal.throwIfAborted();
    },
  };
}
