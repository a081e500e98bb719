import type { PetReport } from "../schemas/report.ts";
import { behaveAlike } from "./behaviour.ts";
import type { ListedPet } from "./coverage.ts";
import { NO_EFFECT, SETTINGS_MAY_SILENCE, sayIdleOptions } from "./notes.ts";
import { groupByTool } from "./tools.ts";

export interface Reported {
  readonly listed: ListedPet;
  readonly report: PetReport;
}

const OPTIONS = ["settings", "syncSettings", "prefs", "flags"] as const;

/** What else could make two PETs of one tool differ. */
const CIRCUMSTANCES = [
  "sha256",
  "with",
  "prefsFile",
  "baseline",
  "hosts",
  "settleSeconds",
  "runner",
] as const;

/** The reports, each with its tool's group, and with a note if its settings had no effect. */
export function compareTwins(pets: readonly Reported[]): PetReport[] {
  const groups = groupByTool(pets);
  return pets.map((pet) => {
    const group = groups.find((members) => members.includes(pet)) ?? [];
    const tool = group[0]?.listed.id;
    const notes = notesOf(pet, group);
    return { ...pet.report, ...(tool !== undefined && { tool }), ...(notes.length > 0 && { notes }) };
  });
}

function notesOf(pet: Reported, group: readonly Reported[]): string[] {
  const { listed, report } = pet;
  const notes = report.notes ?? [];
  const twins = group
    .slice(0, group.indexOf(pet))
    .filter((other) => other.report.status === "ok" && areTwins(listed, other.listed));
  const alike = twins.find((other) => behaveAlike(report, other.report));
  if (alike) return [...notes, sayIdleOptions(differences(listed, alike.listed, OPTIONS), alike.listed.id)];
  const hasSettings = Object.keys({ ...listed.settings, ...listed.syncSettings }).length > 0;
  return hasSettings && twins.length === 0 && notes.includes(NO_EFFECT)
    ? [...notes, SETTINGS_MAY_SILENCE]
    : notes;
}

function areTwins(a: ListedPet, b: ListedPet): boolean {
  return differences(a, b, OPTIONS).length > 0 && differences(a, b, CIRCUMSTANCES).length === 0;
}

function differences<Key extends keyof ListedPet>(a: ListedPet, b: ListedPet, keys: readonly Key[]): Key[] {
  return keys.filter((key) => JSON.stringify(a[key]) !== JSON.stringify(b[key]));
}
