import { existsSync, readdirSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { PetError } from "../../analysis/errors.ts";
import type { Suite } from "../../analysis/schemas/config.ts";
import type { Runner } from "../../analysis/schemas/names.ts";
import type { Pet } from "../../analysis/schemas/pet.ts";
import type { PlannedPet } from "../../analysis/schemas/plan.ts";
import { languageTagOf, type Platform } from "../../analysis/schemas/platform.ts";
import { canRunHeadless } from "../../analysis/suite.ts";
import { makePlan } from "../../functions/plan/step.ts";
import { fontFolders } from "../../layers/driver/environment.ts";
import { withScratchFolder } from "../../layers/driver/guard.ts";
import type { Machine } from "../../layers/driver/machine.ts";
import { installCommand } from "../../layers/driver/system-packages.ts";
import { preparePet } from "../../layers/pets/prepare.ts";
import type { SavedPlan } from "../../layers/stores/folder-files.ts";

/** Plans what this machine can run. A PET that it cannot run stays in the plan, with the reason. */
export async function planLocally(suite: Suite, machine: Machine, signal?: AbortSignal): Promise<SavedPlan> {
  const pets = await withScratchFolder(async (folder) => {
    const inspected: PlannedPet[] = [];
    for (const pet of suite.pets) inspected.push(await inspectPet(pet, machine, folder, signal));
    return inspected;
  });
  const runnable = pets.filter((pet) => !pet.unavailable);
  const plan = makePlan(suite, {
    pets,
    pickRunner: (pet) => runnerOn(machine, pet),
    notes: shortcomings(machine, runnable, suite.platforms),
  });
  return { ...plan, siteDomain: "example", population: suite.population, defaultPets: suite.defaultPets };
}

export function runnerOn(machine: Machine, pet: Pet): Runner {
  return (
    pet.runner ?? (!machine.chromium && canRunHeadless(pet) && machine.embedded ? "headless" : "desktop")
  );
}

/** Why this machine has no browser for a PET, if so. */
export function missingBrowser(machine: Machine, pet: Pet): string | undefined {
  if (runnerOn(machine, pet) === "headless")
    return machine.embedded ? undefined : "the embedded Chromium runs only on x64 Linux";
  if (machine[pet.browser]) return undefined;
  const [name, packageName] =
    pet.browser === "firefox" ? ["Firefox", "firefox-esr"] : ["a full Chromium", "chromium"];
  return `this machine lacks ${name}; to add it: ${installCommand([packageName])}`;
}

async function inspectPet(
  pet: Pet,
  machine: Machine,
  folder: string,
  signal?: AbortSignal,
): Promise<PlannedPet> {
  try {
    const lack = missingBrowser(machine, pet);
    if (lack) throw new PetError("skipped", lack);
    const { version, sha256, users } = await preparePet(pet, { folder, signal });
    return { ...pet, version, sha256, users: pet.users ?? users };
  } catch (error) {
    if (!(error instanceof PetError)) throw error;
    return { ...pet, unavailable: { status: error.status, message: error.message } };
  }
}

/** What this machine cannot simulate. It costs evidence, and bends no verdict. */
export function shortcomings(
  machine: Machine,
  pets: readonly Pet[],
  platforms: readonly Platform[],
): string[] {
  const desktop = pets.filter((pet) => runnerOn(machine, pet) === "desktop");
  const fellBack = pets.some((pet) => !pet.runner && runnerOn(machine, pet) === "headless");
  const lackingFonts = new Set(
    platforms
      .flatMap(fontFolders)
      .filter((path) => !existsSync(path))
      .map((path) => basename(path)),
  );
  const usesFirefox = desktop.some((pet) => pet.browser === "firefox");
  const lackingPacks = usesFirefox
    ? platforms.flatMap((platform) => missingLanguagePack(machine, platform) ?? [])
    : [];
  return [
    fellBack &&
      `There is no full Chromium, so the embedded one runs headless. To add it: ${installCommand(["chromium"])}`,
    desktop.length > 0 &&
      !machine.xvfb &&
      `There is no Xvfb, so browsers run headless and fewer attributes are resolved. To add it: ${installCommand(["xvfb", "openbox"])}`,
    desktop.length > 0 &&
      machine.xvfb &&
      !machine.openbox &&
      `There is no openbox, so work areas are not simulated. To add it: ${installCommand(["openbox"])}`,
    lackingFonts.size > 0 &&
      `These font folders are missing: ${[...lackingFonts].join(", ")}. \`maskmeter doctor\` gives the command that adds the built-in platforms' fonts.`,
    lackingPacks.length > 0 &&
      `Firefox stays in English where its language pack is missing. To add them: ${installCommand([...new Set(lackingPacks)])}`,
  ].filter((note) => typeof note === "string");
}

function missingLanguagePack({ firefox }: Machine, platform: Platform): string | undefined {
  const tag = languageTagOf(platform);
  const language = tag.replace(/-.*/, "");
  if (!firefox || language === "en") return undefined;
  const folder = join(dirname(realpathSync(firefox)), "browser/extensions");
  const packs = existsSync(folder) ? readdirSync(folder) : [];
  if (
    packs.some((name) => name.startsWith(`langpack-${language}@`) || name.startsWith(`langpack-${language}-`))
  )
    return undefined;
  // Debian names the pack after the country only where a language has several.
  return `firefox-esr-l10n-${["es", "pt", "sv", "zh"].includes(language) ? tag.toLowerCase() : language}`;
}
