import { describePopulation } from "../history.ts";
import type { Circumstance } from "../schemas/diff.ts";
import { type Platform, platformSchema } from "../schemas/platform.ts";
import type { PetReport, Report } from "../schemas/report.ts";
import { type Value, valueKey } from "../schemas/value.ts";

type Facts = Record<string, string | undefined>;

export function changedVersions(before: PetReport, after: PetReport): Circumstance[] {
  return differences(factsOfPet(before), factsOfPet(after));
}

export function changedCircumstances(older: Report, newer: Report): Circumstance[] {
  return differences(factsOfRun(older), factsOfRun(newer));
}

function factsOfPet(pet: PetReport): Facts {
  return {
    "PET version": pet.version,
    "PET SHA-256": pet.sha256?.slice(0, 12),
    partners: pet.with?.toSorted().join(", ") ?? "none",
    "browser version": pet.browserVersion,
    runner: pet.runner,
  };
}

function factsOfRun(report: Report): Facts {
  const { maskmeterVersion, settings = {}, platforms } = report.experiment ?? {};
  return {
    "maskmeter version": maskmeterVersion,
    sites: describeSites(report),
    platforms: platforms
      ?.map(({ id }) => id)
      .sort()
      .join(", "),
    ...Object.fromEntries((platforms ?? []).flatMap(factsOfPlatform)),
    ...Object.fromEntries(Object.entries(settings).map(([key, value]) => [key, value?.toString()])),
    "firefox population": describePopulation(report, "firefox"),
    "chromium population": describePopulation(report, "chromium"),
  };
}

/** A PET may spare local names, and so do more on one kind of site than on another. */
function describeSites({ experiment }: Report): string | undefined {
  if (experiment?.siteDomain) return `under .${experiment.siteDomain}`;
  // Observations that came without their plan may be from any sites.
  return experiment?.settings.reloads === undefined ? undefined : "under .localhost or in AWS";
}

function factsOfPlatform(platform: Platform): [string, string][] {
  return platformSchema
    .keyof()
    .options.map((key) => [
      `${key} of platform ${platform.id}`,
      platform[key] === undefined ? "not set" : valueKey(JSON.parse(JSON.stringify(platform[key])) as Value),
    ]);
}

/** A fact that one report does not record is not known to have changed. */
function differences(before: Facts, after: Facts): Circumstance[] {
  return Object.entries(after).flatMap(([what, to]) => {
    const from = before[what];
    return from === undefined || to === undefined || from === to ? [] : [{ what, from, to }];
  });
}
