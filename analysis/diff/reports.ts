import { runIdOf } from "../history.ts";
import type { Diff, PetDiff, Regression } from "../schemas/diff.ts";
import { type PetReport, type Report, wasMeasured } from "../schemas/report.ts";
import { changedCircumstances, changedVersions } from "./circumstances.ts";
import { changedCosts } from "./costs.ts";
import { changedFindings } from "./findings.ts";
import { changedVerdicts } from "./verdicts.ts";
import { describeChanges } from "./wording.ts";

/** What changed from one report to the next. Only what both runs could have seen counts as better or worse. */
export function diffReports(older: Report, newer: Report): Diff {
  const oldPets = new Map(older.pets.map((pet) => [keyOf(pet), pet]));
  const newKeys = new Set(newer.pets.map(keyOf));
  const pets = newer.pets.flatMap((pet) => {
    const before = oldPets.get(keyOf(pet));
    return before ? [diffPet(older, before, newer, pet)] : [];
  });
  return {
    schemaVersion: 1,
    old: { run: runIdOf(older), startedAt: older.experiment?.startedAt },
    new: { run: runIdOf(newer), startedAt: newer.experiment?.startedAt },
    circumstances: changedCircumstances(older, newer),
    added: newer.pets.filter((pet) => !oldPets.has(keyOf(pet))).map((pet) => pet.id),
    removed: older.pets.filter((pet) => !newKeys.has(keyOf(pet))).map((pet) => pet.id),
    pets,
    regressions: pets.flatMap(regressionsOf),
  };
}

/** An id that moved to the other browser names another PET. */
function keyOf(pet: PetReport): string {
  return `${pet.browser} ${pet.id}`;
}

function diffPet(older: Report, before: PetReport, newer: Report, after: PetReport): PetDiff {
  const compared = wasMeasured(before) && wasMeasured(after);
  const costs = compared && changedCosts(before.costs, after.costs);
  return {
    id: after.id,
    browser: after.browser,
    status: { from: before.status, to: after.status },
    compared,
    versions: changedVersions(before, after),
    verdicts: compared ? changedVerdicts(before, after) : [],
    findings: compared ? changedFindings({ report: older, pet: before }, { report: newer, pet: after }) : [],
    ...(costs && { costs }),
  };
}

function regressionsOf(pet: PetDiff): Regression[] {
  return describeChanges(pet)
    .filter(({ effect }) => effect === "regression")
    .map(({ attribute, text }) => ({ pet: pet.id, attribute, message: text }));
}
