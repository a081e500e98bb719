import { setTimeout } from "node:timers/promises";
import { messageOf, PetError } from "../../analysis/errors.ts";
import type { Outcome } from "../../analysis/schemas/plan.ts";
import { SiteFaultError } from "../../layers/driver/site-faults.ts";
import { SilentPageError } from "../../layers/driver/tab.ts";
import type { PreparedPet } from "../../layers/pets/prepared.ts";
import { reachOf } from "../../layers/pets/reach.ts";
import { type Attempt, type Progress, runAttempt } from "./attempt.ts";

export interface CellVisit extends Omit<Attempt, "number" | "prepared"> {
  /** Undefined for the baseline. */
  prepare(): Promise<PreparedPet | undefined>;
  claimAttempt(): Promise<number>;
  onRetry(cause: string): void;
}

type Ending = Pick<Outcome, "status" | "message">;

/** The pauses before further tries at a cell whose page arrived, but lacked a frame or a script of ours. */
const BACK_OFF_SECONDS = [1, 3, 9];

/** Tries a cell, each time with a fresh profile, until it has an outcome. Rejects only if it is aborted or cannot store. */
export async function visitCell(visit: CellVisit): Promise<Outcome> {
  const { run, cell, settings, signal } = visit;
  const start = performance.now();
  const pauses = [...BACK_OFF_SECONDS];
  let retries = settings.retries;
  for (;;) {
    await visit.place.take();
    signal?.throwIfAborted();
    const number = await visit.claimAttempt();
    const progress: Progress = { loads: 0 };
    let prepared: PreparedPet | undefined;
    let ending: Ending = { status: "ok" };
    let isSpoilt = false;
    try {
      prepared = await visit.prepare();
      await runAttempt({ ...visit, number, prepared }, progress);
    } catch (error) {
      signal?.throwIfAborted();
      ending = classify(error, cell.pet !== null, progress);
      isSpoilt = error instanceof SiteFaultError && error.where !== "page";
    }

    const pause = isSpoilt ? pauses.shift() : undefined;
    const mayPass = !isSpoilt && (ending.status === "lost" || ending.status === "blocked");
    if (pause !== undefined || (mayPass && retries-- > 0)) {
      visit.onRetry(ending.message ?? "");
      await setTimeout((pause ?? 0) * 1000, undefined, { signal });
      continue;
    }
    return {
      run,
      cell: cell.id,
      // A page that lacked something of ours may have stored wrong values. A number with no observations voids them.
      attempt: isSpoilt ? await visit.claimAttempt() : number,
      ...ending,
      ...(await progress.remarks?.()),
      browserVersion: progress.browserVersion,
      ...(prepared?.extension && reachOf(prepared.extension.manifest)),
      watchedSeconds: progress.watchedSeconds,
      hasNoPrivateWindow: progress.hasNoPrivateWindow,
      petVersion: prepared?.version,
      petSha256: prepared?.sha256,
      seconds: Math.round(performance.now() - start) / 1000,
    };
  }
}

function classify(error: unknown, hasPet: boolean, progress: Progress): Ending {
  const message = messageOf(error)
    .replace(/ \S*@chrome:.*/s, "")
    .slice(0, 1000);
  if (error instanceof PetError) return { status: "failed", message };
  return {
    status: error instanceof SilentPageError && hasPet && progress.loads === 0 ? "blocked" : "lost",
    message,
  };
}
