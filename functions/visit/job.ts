import { cpus } from "node:os";
import { messageOf } from "../../analysis/errors.ts";
import { Bucket } from "../../layers/aws/bucket.ts";
import { dataKeys } from "../../layers/aws/layout.ts";
import { log } from "../../layers/aws/log.ts";
import { RunTable } from "../../layers/aws/run-table.ts";
import { pathsOf, renameFonts, renamePetFiles, restoreFile } from "../../layers/aws/stored-files.ts";
import { openTable } from "../../layers/aws/table.ts";
import { variable } from "../../layers/aws/variables.ts";
import { withScratchFolder } from "../../layers/driver/guard.ts";
import type { VisitStore } from "../../layers/stores/store.ts";
import type { StoredJob } from "../plan/documents.ts";
import { BROWSERS_AT_ONCE } from "../plan/jobs.ts";
import { visitsEndAt } from "../plan/time-limit.ts";
import { type VisitEvent, visitCells } from "./step.ts";

/**
 * Visits those cells of a job that have no outcome yet, so that a retry goes on where the last try stopped. When the
 * run's time for visits is up, the job ends without failing: a retry could do nothing.
 */
export async function runJob(run: string, job: string, signal: AbortSignal): Promise<void> {
  const data = new Bucket(variable("DATA_BUCKET"));
  const table = new RunTable(openTable(variable("RUN_TABLE")));
  const { plan, sites, files } = JSON.parse(await data.read(dataKeys.job(run, job))) as StoredJob;
  const ended = new Set((await table.outcomes(run)).map((outcome) => outcome.cell));
  const cells = plan.cells.filter((cell) => !ended.has(cell.id));
  const processor = cpus()[0]?.model;
  log("INFO", "job started", {
    run,
    job,
    cells: cells.length,
    alreadyEnded: plan.cells.length - cells.length,
    processor,
  });
  const timeLeft = visitsEndAt(plan) - Date.now();
  if (!cells[0] || timeLeft <= 0) return;
  const timeUp = AbortSignal.timeout(timeLeft);
  const concurrency = BROWSERS_AT_ONCE[cells[0].runner];
  const store: VisitStore = {
    claimAttempt: (...cell) => table.claimAttempt(...cell),
    putOutcome: (outcome) => table.putOutcome({ ...outcome, processor }),
  };

  await withScratchFolder(async (folder) => {
    const restored = new Map<string, string>();
    const faults = new Map<string | null, string>();
    for (const file of files) {
      try {
        restored.set(file.path, await restoreFile(data, file, folder));
      } catch (error) {
        const owners = plan.pets.filter((pet) => pathsOf([pet], []).has(file.path));
        if (owners.length === 0) throw error;
        for (const { id } of owners) faults.set(id, `its files could not be staged: ${messageOf(error)}`);
      }
    }
    for (const { id: cell, pet } of cells.filter((cell) => faults.has(cell.pet)))
      await store.putOutcome({ run, cell, attempt: 0, status: "failed", message: faults.get(pet) });

    const locate = (path: string): string => restored.get(path) ?? path;
    const pets = plan.pets.map((pet) => renamePetFiles(pet, locate));
    const platforms = plan.platforms.map((platform) => renameFonts(platform, locate));
    await visitCells({
      plan: { ...plan, pets, platforms },
      cells: cells.filter((cell) => !faults.has(cell.pet)),
      sites,
      store,
      concurrency,
      signal: AbortSignal.any([signal, timeUp]),
      onEvent: (event) => logEvent(run, event),
    }).catch((error: unknown) => {
      if (!timeUp.aborted) throw error;
      log("WARN", "job stopped, since the run's time for visits is up", { run, job });
    });
  });
}

function logEvent(run: string, event: VisitEvent): void {
  // Never the cell itself, which holds its secret.
  const { id: cell, pet, browser, platform } = event.cell;
  const where = { run, cell, pet, browser, platform };
  if (event.type === "retry") log("WARN", "cell retried", { ...where, cause: event.cause });
  if (event.type !== "end") return;
  const { status, seconds, message: cause } = event.outcome;
  log(status === "ok" ? "INFO" : "WARN", "cell ended", { ...where, status, seconds, cause });
}
