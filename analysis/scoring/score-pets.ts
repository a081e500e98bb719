import type { Population } from "../population/population.ts";
import { type Browser, browserSchema } from "../schemas/names.ts";
import { type PetReport, type Report, wasMeasured } from "../schemas/report.ts";
import { verdictOf } from "./exposure.ts";
import { Grouper } from "./grouper.ts";
import { PairCounter } from "./linking/counter.ts";
import { startLinking } from "./linking/link.ts";
import { startWeights } from "./linking/weights.ts";
import { countSets, distributionOf, metricsOf } from "./metrics.ts";
import { compareObserved } from "./observed.ts";
import { partitionOf } from "./partition.ts";
import { startScore } from "./score-pet.ts";

export interface ScoreOptions {
  readonly seed: number;
  /** For each browser, the attributes that the experiment could judge. The base mask removes all others. */
  readonly resolved?: Partial<Record<Browser, readonly string[]>> | undefined;
}

/** Scores each measured PET on the visitors of its own browser family. Any earlier score is replaced. */
export function scorePets(
  population: Population,
  pets: readonly PetReport[],
  { seed, resolved }: ScoreOptions,
): Pick<Report, "population" | "browsers" | "pets"> {
  const scored: PetReport[] = pets.map(({ score: _earlier, ...pet }) => ({
    ...pet,
    ...(pet.causes && { causes: pet.causes.map(({ lookAlikes: _weight, ...cause }) => cause) }),
  }));
  const browsers: Report["browsers"] = {};
  for (const browser of browserSchema.options) {
    const visitors = population.browsers[browser];
    if (!visitors) continue;
    const measured = scored.filter((pet) => pet.browser === browser && wasMeasured(pet));
    const distinct = partitionOf(visitors, [...visitors.columns.values()]);
    const grouper = new Grouper(distinct);
    const judged = baseAttributes(population, measured, resolved?.[browser]);
    const base = grouper.ask(judged.flatMap((attribute) => visitors.columns.get(attribute) ?? []));
    const counter = new PairCounter(visitors, distinct, grouper);
    const views = measured.map((pet) => ({
      pet,
      finish: startScore(population, visitors, pet, grouper),
      linking: startLinking(counter, pet),
      causes: pet.causes && startWeights(counter, pet, pet.causes),
    }));
    grouper.run();

    const sizes = countSets(distinct.sizes);
    const noMask = metricsOf(sizes);
    browsers[browser] = {
      size: visitors.size,
      noMask,
      baseMask: metricsOf(base.tally.sizes()),
      anonymitySets: distributionOf(sizes),
      ...(visitors.pets && { observed: compareObserved(visitors, distinct, seed) }),
    };
    for (const { pet, finish, linking, causes } of views) {
      pet.score = { linking: linking(), ...finish(noMask, seed) };
      if (causes) pet.causes = causes();
    }
  }
  const { summary } = population;
  const notes = [
    ...(summary.notes ?? []),
    ...noteStandIns(population, scored),
    ...noteUnscored(scored),
    ...noteLackingSources(population, scored),
  ];
  return { population: notes.length > 0 ? { ...summary, notes } : summary, browsers, pets: scored };
}

function noteUnscored(pets: readonly PetReport[]): string[] {
  const browsers = new Set(pets.filter((pet) => wasMeasured(pet) && !pet.score).map((pet) => pet.browser));
  return [...browsers].map((browser) => `No visitor uses ${browser}, so its PETs have no score.`);
}

/** A transform cannot be applied to visitors who lack what it reads. The window rule has a way round. */
function noteLackingSources({ summary }: Population, pets: readonly PetReport[]): string[] {
  const notes = pets.flatMap(({ score, attributes }) =>
    (score ? summary.attributes : []).flatMap((attribute) => {
      const { of = [], constant, window } = attributes[attribute]?.transform ?? {};
      const lacking = of
        .filter((source) => !summary.attributes.includes(source))
        .map((source) => source.slice(0, 80));
      return lacking.length > 0 && constant === undefined && !window
        ? `A mask of ${attribute} reads ${lacking.join(" and ")}, which the population lacks, so the estimate takes ${attribute} as visible.`
        : [];
    }),
  );
  return [...new Set(notes)];
}

/** A note for each attribute that some score judged by its older twin. */
function noteStandIns({ judgedAs = {} }: Population, pets: readonly PetReport[]): string[] {
  return Object.entries(judgedAs)
    .filter(([newer, older]) =>
      pets.some(({ score, attributes }) => score && !attributes[newer] && attributes[older]),
    )
    .map(
      ([newer, older]) => `In best, ${newer} takes the verdict of ${older} where a model has none for it.`,
    );
}

/** The attributes that the base mask leaves visible. */
function baseAttributes(
  population: Population,
  pets: readonly PetReport[],
  resolved?: readonly string[],
): string[] {
  return population.summary.attributes.filter((attribute) => {
    if (resolved) return resolved.includes(attribute);
    const verdicts = pets.map((pet) => verdictOf(population, pet.attributes, attribute).verdict);
    return verdicts.includes("unmasked") || !verdicts.includes("inconclusive");
  });
}
