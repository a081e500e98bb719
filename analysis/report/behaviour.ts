import type { PetReport } from "../schemas/report.ts";
import { valueKey } from "../schemas/value.ts";
import type { Verdict } from "../schemas/verdict.ts";

/** Whether two PETs showed the same verdicts, masks, findings, survey changes and outcomes of tasks. */
export function behaveAlike(a: PetReport, b: PetReport): boolean {
  return a.status === "ok" && b.status === "ok" && behaviourOf(a) === behaviourOf(b);
}

/** Leaves out what differs by luck: random values, the numbers of draws, and timings. */
function behaviourOf({ attributes, findings, survey, costs }: PetReport): string {
  const draws = Object.values(attributes).some(isDrawn);
  const lists = [
    Object.entries(attributes).map(([id, verdict]) => [id, maskOf(verdict)]),
    findings.map(({ kind, attribute, context, route, cause }) => [kind, attribute, context, route, cause]),
    // The survey does not say which of its values are random.
    survey?.changed.map(({ path, context, pet }) => [path, context, draws || valueKey(pet)]),
    survey && [survey.omitted?.changed ?? 0],
    costs && Object.entries(costs.tasks).map(([id, { outcome }]) => [id, outcome]),
    costs?.removed,
  ];
  return JSON.stringify(lists.map((list) => list?.map((item) => JSON.stringify(item)).sort()));
}

function isDrawn({ reason }: Verdict): boolean {
  return reason === "varies" || reason === "install-tag";
}

function maskOf(whole: Verdict): unknown[] {
  const { verdict, reason, boundary, extent, transform, evidence = [] } = whole;
  const shown =
    isDrawn(whole) || reason === "baseline-varies"
      ? []
      : evidence.map(({ platform, pet }) => JSON.stringify([platform, pet.map(valueKey).sort()]));
  return [verdict, reason, boundary, extent, transform, shown.sort()];
}
