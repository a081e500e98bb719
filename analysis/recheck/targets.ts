import { kindOf } from "../checks/list.ts";
import { InputError } from "../errors.ts";
import { acceptanceOf, isCost } from "../schemas/costs.ts";
import type { Finding } from "../schemas/finding.ts";
import type { PetReport } from "../schemas/report.ts";

/** One cause of one PET, or one task that it breaks or slows. */
export interface Target {
  readonly pet: string;
  readonly id: string;
  /** The first is of the cause's own kind. A task has none. */
  readonly findings: readonly Finding[];
  readonly task?: string;
  readonly accepted?: boolean;
}

/** The causes with these ids. With no id, all that are not accepted and that give a tracker something. */
export function pickTargets(pets: readonly PetReport[], ids: readonly string[]): Target[] {
  const all = pets.flatMap(targetsOf);
  const known = [...new Set(all.map(({ id }) => id))];
  const unknown = ids.find((id) => !known.includes(id));
  if (unknown !== undefined) {
    const has = known.length > 0 ? `Its causes are: ${known.join(", ")}` : "It has no causes";
    throw new InputError(`The run has no cause ${JSON.stringify(unknown)}. ${has}.`);
  }
  const picked = all.filter((one) => (ids.length > 0 ? ids.includes(one.id) : isWorthMending(one)));
  const ofClaims = picked.find(givesNothing);
  if (ofClaims)
    throw new InputError(
      `${ofClaims.id} compares the claims with the verdicts, which takes a whole run. Use \`maskmeter run\`.`,
    );
  return picked;
}

export function isWorthMending(target: Target): boolean {
  return !target.accepted && !givesNothing(target);
}

export function targetsOf({ id: pet, causes = [], findings, costs }: PetReport): Target[] {
  return [
    ...causes.map(({ id, accepted, findings: places }) => ({
      pet,
      id,
      accepted,
      findings: places.flatMap((place) => findings[place] ?? []),
    })),
    ...Object.entries(costs?.tasks ?? {})
      .filter(([, result]) => isCost(result))
      .map(([task, { accepted }]) => ({ pet, id: acceptanceOf(task), accepted, findings: [], task })),
  ];
}

/** Two checks may find a kind in one place, and the survey's signs differ only by their cause. */
export function isSameFinding(a: Finding, b: Finding): boolean {
  return (
    (["kind", "check", "attribute", "context", "route"] as const).every((key) => a[key] === b[key]) &&
    (a.attribute !== undefined || a.cause === b.cause)
  );
}

function givesNothing({ findings: [first] }: Target): boolean {
  return first !== undefined && kindOf(first).gives === "nothing";
}
