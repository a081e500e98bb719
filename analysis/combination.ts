import { type Pet, type Prefs, partnerSchema } from "./schemas/pet.ts";

type Find = (id: string) => Pet | undefined;
type Refuse = (problem: string) => never;

/** Chromium's lists, which the driver joins. Of any other repeated flag the browser keeps only the last. */
const LIST_FLAG = /^--((en|dis)able-(blink-)?features|blink-settings)=/;

/** Gives a PET all that its `with` leads to, so that it can be measured without the config. */
export function combine(pet: Pet, find: Find, refuse: Refuse): Pet {
  const partners = [...new Set(partnersOf(pet, [pet.id], find, refuse))];
  if (partners.length === 0) return pet;
  const parts = [pet, ...partners];
  const single = <Key extends "executable" | "profile" | "baseline">(key: Key): Pet[Key] => {
    const [first, ...others] = parts.filter((part) => part[key] !== undefined);
    const other = others.find((part) => JSON.stringify(part[key]) !== JSON.stringify(first?.[key]));
    if (other) refuse(`"${first?.id}" and "${other.id}" each have their own ${key}; only one is allowed`);
    return first?.[key];
  };
  const all = (key: "flags" | "hosts" | "claims"): string[] => [
    ...new Set(parts.flatMap((part) => part[key] ?? [])),
  ];
  const [executable, baseline] = [single("executable"), single("baseline"), single("profile")];
  const conflict = conflictOfPrefs(parts) ?? conflictOfFlags(parts);
  if (conflict) refuse(conflict);
  const [flags, hosts] = [all("flags"), all("hosts")];
  const settleSeconds = Math.max(...parts.map((part) => part.settleSeconds ?? 0));
  return {
    ...pet,
    ...(executable && { executable }),
    ...(baseline && { baseline }),
    ...(flags.length > 0 && { flags }),
    ...(hosts.length > 0 && { hosts }),
    // What a partner documents must not read as undocumented.
    ...(pet.claims && { claims: all("claims") }),
    ...(settleSeconds > 0 && { settleSeconds }),
    ...(!pet.runner && partners.some(({ runner }) => runner === "desktop") && { runner: "desktop" }),
    partners: partners.map((partner) => partnerSchema.strip().parse(partner)),
  };
}

function partnersOf(pet: Pet, trail: readonly string[], find: Find, refuse: Refuse): Pet[] {
  return (pet.with ?? []).flatMap((id) => {
    if (id === pet.id) refuse(`"${id}" names itself; allowed: the ids of other PETs`);
    if (trail.includes(id)) refuse(`these PETs name each other in a cycle: ${[...trail, id].join(", ")}`);
    const partner =
      find(id) ??
      refuse(
        `no PET is called "${id}"; allowed: an id in this config, or one that \`maskmeter list pets\` shows`,
      );
    if (partner.browser !== pet.browser)
      refuse(`"${id}" is for ${partner.browser}, and "${pet.id}" for ${pet.browser}`);
    return [partner, ...partnersOf(partner, [...trail, id], find, refuse)];
  });
}

/** Says which two PETs give one pref different values, if any do. */
export function conflictOfPrefs(
  parts: readonly { readonly id: string; readonly prefs?: Prefs }[],
  noun = "pref",
): string | undefined {
  const seen = new Map<string, { id: string; value: unknown }>();
  for (const { id, prefs = {} } of parts) {
    for (const [name, value] of Object.entries(prefs)) {
      const earlier = seen.get(name);
      if (earlier && earlier.value !== value)
        return `"${earlier.id}" and "${id}" give the ${noun} ${name} different values`;
      seen.set(name, { id, value });
    }
  }
  return undefined;
}

function conflictOfFlags(parts: readonly Pet[]): string | undefined {
  const valuesOf = (flags: readonly string[]): Prefs =>
    Object.fromEntries(
      flags.filter((flag) => !LIST_FLAG.test(flag)).map((flag) => [flag.replace(/=.*/s, ""), flag]),
    );
  return conflictOfPrefs(
    parts.map(({ id, flags = [] }) => ({ id, prefs: valuesOf(flags) })),
    "flag",
  );
}
