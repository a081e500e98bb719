import { isAttributeId } from "./attributes.ts";
import { CATALOGUE } from "./catalogue/index.ts";
import { combine } from "./combination.ts";
import { InputError } from "./errors.ts";
import { partsOf } from "./pet-parts.ts";
import { BUILT_IN_PLATFORMS, DEFAULT_PLATFORMS, filledIn } from "./platforms.ts";
import { type Config, configSchema, type Suite } from "./schemas/config.ts";
import { parseInput } from "./schemas/parse.ts";
import type { Pet } from "./schemas/pet.ts";
import type { Platform } from "./schemas/platform.ts";
import { DEFAULT_POPULATION, isBuiltInPopulation } from "./schemas/population-config.ts";

export interface SuiteOrigin {
  /** Names the config in errors. */
  readonly source?: string;
  /** Makes a path of the config absolute. */
  readonly resolvePath?: (path: string) => string;
}

type PetEntry = NonNullable<Config["pets"]>[number];
type Refuse = (key: string, problem: string) => never;

/** These would take over the profile, the driver's connection or the confinement, or load a PET unchecked. */
const RESERVED_FLAG =
  /^--?(load-extension|disable-extensions\S*|user-data-dir|profile|remote-debugging-\S*|(no-)?proxy-\S*|host-(resolver-)?rules)(=|$)/;

/** Checks a parsed config, fills in its defaults and looks up its names. */
export function resolveSuite(
  document: unknown,
  { source = "config", resolvePath = (path) => path }: SuiteOrigin = {},
): Suite {
  const {
    pets: petEntries,
    platforms: platformEntries,
    population,
    ...rest
  } = parseInput(configSchema, document ?? {}, source);
  const refuse: Refuse = (key, problem) => {
    throw new InputError(`${source}: ${key}: ${problem}`);
  };
  const listed =
    petEntries?.map((entry, index) => resolvePet(entry, `pets[${index}]`, resolvePath, refuse)) ??
    CATALOGUE.filter((entry) => entry.default).map((entry) => entry.pet);
  const platforms =
    platformEntries?.map((entry, index) =>
      typeof entry === "string"
        ? builtInPlatform(entry, `platforms[${index}]`, refuse)
        : filledIn(entry, index),
    ) ?? DEFAULT_PLATFORMS;
  refuseRepeats("pets", listed, refuse);
  const find = (id: string): Pet | undefined => listed.find((pet) => pet.id === id) ?? cataloguePet(id);
  const pets = listed.map((own, index) => {
    const pet = combine(own, find, (problem) => refuse(`pets[${index}].with`, problem));
    if (pet.runner === "headless" && !canRunHeadless(pet)) {
      refuse(
        `pets[${index}].runner`,
        '"headless" is allowed only for Chromium PETs that are flags or a script',
      );
    }
    return pet;
  });
  refuseRepeats("platforms", platforms, refuse);
  const options =
    typeof population === "string"
      ? { path: population }
      : population && { ...population, path: population.path ?? DEFAULT_POPULATION };
  return {
    ...rest,
    pets,
    platforms,
    population: options && {
      ...options,
      path: isBuiltInPopulation(options.path) ? options.path : resolvePath(options.path),
    },
    defaultPets: petEntries === undefined,
  };
}

export function cataloguePet(id: string): Pet | undefined {
  return CATALOGUE.find((entry) => entry.pet.id === id)?.pet;
}

export function catalogueIds(): string {
  return CATALOGUE.map((entry) => entry.pet.id).join(", ");
}

function builtInPlatform(entry: string, key: string, refuse: Refuse): Platform {
  const allowed = BUILT_IN_PLATFORMS.map((platform) => platform.id).join(", ");
  return (
    BUILT_IN_PLATFORMS.find((platform) => platform.id === entry) ??
    refuse(key, `no built-in platform is called "${entry}"; allowed: ${allowed}`)
  );
}

function resolvePet(
  entry: PetEntry,
  key: string,
  resolvePath: (path: string) => string,
  refuse: Refuse,
): Pet {
  if (typeof entry === "string") {
    return cataloguePet(entry) ?? refuse(key, `the catalogue has no "${entry}"; allowed: ${catalogueIds()}`);
  }
  const { browser, ...own } = entry;
  // Without a browser of its own, an entry adds to the catalogue's PET of that id.
  const base = browser ? { browser } : cataloguePet(entry.id);
  if (!base) return refuse(`${key}.browser`, 'missing; allowed: "firefox", "chromium"');
  const pet: Pet = { ...base, ...own };
  if (typeof own.extension === "string" && !/^https?:\/\//i.test(own.extension))
    pet.extension = resolvePath(own.extension);
  for (const name of ["script", "prefsFile", "profile"] as const) {
    if (own[name]) pet[name] = resolvePath(own[name]);
  }
  if (own.baseline?.executable?.includes("/"))
    pet.baseline = { ...own.baseline, executable: resolvePath(own.baseline.executable) };
  if (own.executable?.includes("/")) pet.executable = resolvePath(own.executable);
  checkPet(pet, key, refuse);
  return pet;
}

function checkPet(pet: Pet, key: string, refuse: Refuse): void {
  for (const claim of pet.claims ?? []) {
    if (!isAttributeId(claim))
      refuse(
        `${key}.claims`,
        `"${claim}" is not an attribute; allowed: the ids that \`maskmeter list attributes\` shows`,
      );
  }
  for (const flag of [...(pet.flags ?? []), ...(pet.baseline?.flags ?? [])]) {
    if (RESERVED_FLAG.test(flag))
      refuse(
        `${key}.flags`,
        `${flag} is not allowed: maskmeter sets the profile and the proxy itself, and loads an extension from the key "extension"`,
      );
  }
  for (const [name, value] of [pet.prefs, pet.baseline?.prefs].flatMap((prefs) =>
    Object.entries(prefs ?? {}),
  )) {
    // Firefox would drop such a line without a word.
    if (pet.browser === "firefox" && typeof value === "number" && value !== (value | 0)) {
      refuse(`${key}.prefs`, `${name}: Firefox takes 32-bit whole numbers; write any other number in quotes`);
    }
  }
  if (pet.prefsFile && pet.browser !== "firefox") refuse(`${key}.prefsFile`, "allowed only for Firefox");
  for (const name of ["settings", "syncSettings"] as const) {
    if (pet[name] && !pet.extension) refuse(`${key}.${name}`, 'allowed only beside "extension"');
  }
}

/** The embedded Chromium loads no extensions and reads no preferences. */
export function canRunHeadless(pet: Pet): boolean {
  return (
    pet.browser === "chromium" &&
    partsOf(pet).every((part) => !part.extension && !part.profile) &&
    [...partsOf(pet), pet.baseline].every(
      (arm) => !arm?.executable && Object.keys(arm?.prefs ?? {}).length === 0,
    )
  );
}

function refuseRepeats(key: string, entries: readonly { readonly id: string }[], refuse: Refuse): void {
  const repeated = entries.findIndex(
    (entry, index) => entries.findIndex((other) => other.id === entry.id) !== index,
  );
  if (repeated >= 0)
    refuse(`${key}[${repeated}].id`, `"${entries[repeated]?.id}" is used twice; each id is allowed once`);
}
