import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../analysis/errors.ts";
import { selectObservations } from "../../analysis/report/select.ts";
import type { RunSoFar } from "../../analysis/review/review.ts";
import { type Report, wasMeasured } from "../../analysis/schemas/report.ts";
import { readReport } from "../../layers/reports.ts";
import { PLAN_FILE, readRuns } from "../../layers/stores/folder-files.ts";
import { tell } from "../terminal.ts";

/** The finished run in a folder. It refuses one whose visits this machine cannot make again. */
export async function readStoredRun(folder: string): Promise<RunSoFar & { readonly report: Report }> {
  const refusal = (why: string): InputError => new InputError(`${folder}: ${why}`);
  if (!existsSync(join(folder, PLAN_FILE)))
    throw refusal("there is no run here. Start with `maskmeter run`, or name its folder with --out.");
  if (!existsSync(join(folder, "report.json")))
    throw refusal("the run here has not ended. Finish it with `maskmeter run --resume`.");
  const [{ plans, observations, outcomes }, report] = await Promise.all([
    readRuns([folder], tell),
    readReport(folder),
  ]);
  const [plan] = plans;
  if (plan?.cells.some(({ byHand }) => byHand))
    throw refusal(
      "this is a run of `maskmeter check`, in a browser that only you can open. Run `maskmeter check` again.",
    );
  if (!plan || report.pets.some(({ id }) => !plan.pets.some((pet) => pet.id === id)))
    throw refusal("the plan, the observations and the report are not of one run. Run `maskmeter run` again.");
  const isOld =
    plan.cells.some(({ round }) => round === undefined) ||
    report.pets.some((pet) => wasMeasured(pet) && (!pet.causes || pet.findings.some(({ check }) => !check)));
  if (isOld)
    throw refusal(
      "the run is of an earlier release, which lacks what a recheck needs. Run `maskmeter run` again.",
    );
  if (!plan.siteDomain)
    throw refusal(
      "the run was made in AWS, or on other sites than this release serves. Run `maskmeter run` on this machine.",
    );
  return { plan, outcomes, report, observations: selectObservations(observations, [plan], outcomes) };
}
