import { PUBLIC_ATTRIBUTE_IDS } from "../../../analysis/attributes.ts";
import { type Contribution, hasExpired } from "../../../analysis/schemas/contribution.ts";
import { isEvidence, type Value, valueKey } from "../../../analysis/schemas/value.ts";

/**
 * The contributions that have not expired at `now`, as a population in JSON Lines: one visitor a line,
 * with `pet`, `time` and a key for each attribute. Equal sets of contributions give equal text.
 */
export function populationText(contributions: Iterable<Contribution>, now: number = Date.now()): string {
  return [...contributions]
    .filter((contribution) => !hasExpired(contribution, now))
    .sort((a, b) => (a.id < b.id ? -1 : 1))
    .map((contribution) => `${JSON.stringify(rowOf(contribution))}\n`)
    .join("");
}

function rowOf({ pet, day, values }: Contribution): Record<string, Value> {
  const names = pet.split(/[,;]/).map((name) => name.trim());
  const row: Record<string, Value> = { pet: names.filter(Boolean), time: day };
  for (const id of PUBLIC_ATTRIBUTE_IDS) {
    const value = values[id];
    // A probe that timed out says nothing about the visitor.
    if (isEvidence(value)) row[id] = isObject(value) ? valueKey(value) : value;
  }
  return row;
}

/** Readers take an object's keys for columns, so one visitor's `canvas: { encoded }` could spoil the whole file. */
function isObject(value: Value): boolean {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
