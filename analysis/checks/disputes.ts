import type { Cause } from "../schemas/cause.ts";
import { type PetReport, wasMeasured } from "../schemas/report.ts";
import { claimDisputed, claimsOf, findDisputes } from "./claims.ts";
import { KINDS } from "./list.ts";
import { summarize } from "./run.ts";

/** Adds the disputed claims that a PET's findings lack. They follow from the verdicts, and need no run. */
export function withDisputes(pet: PetReport): PetReport {
  const { id: check, kind } = claimDisputed;
  const disputes = wasMeasured(pet) ? findDisputes(pet.attributes, claimsOf(pet)) : [];
  const raised = pet.findings.filter((finding) => finding.kind === kind).map(({ attribute }) => attribute);
  const added = disputes.filter(({ attribute }) => !raised.includes(attribute));
  const [first] = added;
  if (!first) return pet;

  const findings = [...pet.findings, ...added.map(({ remedy: _, ...found }) => ({ kind, ...found, check }))];
  const { causes = [] } = pet;
  const cause: Cause = {
    ...causes.find(({ id }) => id === first.cause),
    id: first.cause,
    kind,
    attributes: disputes.flatMap(({ attribute }) => attribute ?? []),
    findings: findings.flatMap((finding, place) => (finding.kind === kind ? place : [])),
    summary: summarize(first, disputes),
    remedy: first.remedy,
  };
  const rank = (one: Cause): number => KINDS.indexOf(one.kind);
  const others = causes.filter(({ id }) => id !== cause.id);
  return { ...pet, findings, causes: [...others, cause].sort((a, b) => rank(a) - rank(b)) };
}
