import { partsOf } from "../pet-parts.ts";
import { sum } from "../sum.ts";
import type { ListedPet } from "./coverage.ts";

/** The groups of two or more PETs that are one tool, each with its plainest PET first. */
export function groupByTool<Item extends { readonly listed: ListedPet }>(items: readonly Item[]): Item[][] {
  const groups: Item[][] = [];
  for (const item of items) {
    const group = groups.find((members) =>
      members.some(({ listed }) => isSameTool(toolOf(listed), toolOf(item.listed))),
    );
    if (group) group.push(item);
    else groups.push([item]);
  }
  return groups
    .filter((group) => group.length > 1)
    .map((group) => group.sort((a, b) => plainerFirst(a.listed, b.listed)));
}

/** A PET that is made of others alone is a choice of the first of them. */
function toolOf(pet: ListedPet): ListedPet {
  const first = partsOf(pet).find(({ extension, script }) => extension ?? script);
  return !first || first === pet ? pet : { ...pet, ...first, sha256: undefined };
}

/** Prefs and flags alone make no tool, or all the stock browser's own protections would be one. */
function isSameTool(a: ListedPet, b: ListedPet): boolean {
  const isSame = (...keys: (keyof ListedPet)[]): boolean =>
    keys.every((key) => JSON.stringify(a[key]) === JSON.stringify(b[key]));
  if (!(a.extension ?? a.script ?? a.executable ?? a.profile)) return false;
  if (!isSame("browser", "executable", "profile")) return false;
  const hasSameFiles = a.sha256 !== undefined && isSame("sha256") && !a.script === !b.script;
  return hasSameFiles || (isSame("extension", "script") && (isSame("version") || !a.sha256 || !b.sha256));
}

function plainerFirst(a: ListedPet, b: ListedPet): number {
  return (a.with?.length ?? 0) - (b.with?.length ?? 0) || countOptions(a) - countOptions(b);
}

function countOptions({ settings, syncSettings, prefs, flags, prefsFile }: ListedPet): number {
  const counts = [settings, syncSettings, prefs, flags].map((options) => Object.keys(options ?? {}).length);
  return sum(counts) + (prefsFile ? 1 : 0);
}
