import { isAbsolute } from "node:path";
import { InputError } from "../../analysis/errors.ts";
import { partsOf } from "../../analysis/pet-parts.ts";
import { pickTargets } from "../../analysis/recheck/targets.ts";
import type { PlannedPet } from "../../analysis/schemas/plan.ts";
import { interruptible } from "../run/interrupt.ts";
import { print, printJson, tell } from "../terminal.ts";
import { recheck, subjectsOf } from "./rounds.ts";
import { readStoredRun } from "./stored-run.ts";
import { visitHere } from "./visit.ts";
import { watchFiles } from "./watch.ts";
import { formatRecheck } from "./wording.ts";

export interface RecheckOptions {
  readonly out: string;
  readonly watch?: boolean;
  readonly json?: boolean;
}

/** Rechecks once, or until it is stopped. It gives whether all is mended. */
export async function recheckFolder(
  ids: readonly string[],
  { out, watch, json }: RecheckOptions,
): Promise<boolean> {
  const stored = await readStoredRun(out);
  const subjects = subjectsOf(stored, pickTargets(stored.report.pets, ids));
  if (subjects.length === 0)
    throw new InputError(
      `${out}: the run has no cause to recheck. Name an accepted one, or use \`maskmeter run\`.`,
    );
  const files = subjects.flatMap(({ earlier }) => filesOf(earlier.pet));
  if (watch && files.length === 0) throw new InputError("--watch: these PETs have no files on this machine.");

  return interruptible(async (signal) => {
    const once = async (): Promise<boolean> => {
      const start = performance.now();
      const result = await recheck(stored, subjects, visitHere(stored, signal));
      if (json) printJson(result);
      else print(`\n${formatRecheck(result, (performance.now() - start) / 1000)}`);
      return result.mended;
    };
    const onceAndWait = async (): Promise<void> => {
      await once();
      tell("\nWaiting for the PET's files to change. Ctrl-C stops.");
    };
    return watch ? watchFiles(files, out, onceAndWait, signal) : once();
  });
}

function filesOf(pet: PlannedPet): string[] {
  return partsOf(pet)
    .flatMap(({ extension, script, prefsFile, profile }) => [extension, script, prefsFile, profile])
    .flatMap((path) => (typeof path === "string" && isAbsolute(path) ? path : []));
}
