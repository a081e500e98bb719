import { InputError } from "../errors.ts";
import { compareArms } from "../evidence/comparison.ts";
import { Evidence } from "../evidence/evidence.ts";
import { groupBy } from "../group.ts";
import { attributeLike, attributeNamed } from "../population/attribute-names.ts";
import type { Population } from "../population/population.ts";
import { rankPets } from "../ranking.ts";
import { type Settings, settingsSchema } from "../schemas/config.ts";
import type { Family } from "../schemas/names.ts";
import type { Observation } from "../schemas/observation.ts";
import type { Pet } from "../schemas/pet.ts";
import type { Outcome, Plan } from "../schemas/plan.ts";
import { isBaseline } from "../schemas/plan.ts";
import {
  type Baseline,
  type Experiment,
  type PetReport,
  type Report,
  wasMeasured,
} from "../schemas/report.ts";
import { scorePets } from "../scoring/score-pets.ts";
import { cataloguePet } from "../suite.ts";
import { isSurveyContext } from "../survey/records.ts";
import { inferMaskModel } from "../verdicts/mask-model.ts";
import type { Thresholds } from "../verdicts/rules.ts";
import { describeChecks } from "./by-hand.ts";
import { type CellRecord, isComplete, type ListedPet, recordCells } from "./coverage.ts";
import { reportPet } from "./pet.ts";
import { cellKey, selectObservations } from "./select.ts";
import { compareTwins } from "./twins.ts";
import { describeUnread } from "./unread.ts";

/** What one or more runs left behind. Observations alone are enough; plans and outcomes add what went wrong. */
export interface Measurements {
  readonly observations: readonly Observation[];
  readonly plans?: readonly Plan[];
  readonly outcomes?: readonly Outcome[];
  /** Overrides the first plan's. */
  readonly settings?: Partial<Pick<Settings, "f" | "alpha" | "seed">>;
  /** Their names, claims, users and shares override the plans'. */
  readonly pets?: readonly Pet[];
  readonly maskmeterVersion?: string;
}

export function buildReport(measurements: Measurements, population: Population): Report {
  const { plans = [], outcomes = [] } = measurements;
  const given = measurements.settings ?? {};
  const base = plans[0]?.settings ?? settingsSchema.parse({});
  const analysis = { f: given.f ?? base.f, alpha: given.alpha ?? base.alpha, seed: given.seed ?? base.seed };

  const observations = selectObservations(measurements.observations, plans, outcomes);
  const records = recordCells(plans, outcomes, observations);
  const pets = compareTwins(
    listPets(measurements, observations).map((listed) => ({
      listed,
      report: reportPet(listed, observations, records, { ...base, ...analysis }, population),
    })),
  );
  const baselines = describeBaselines(observations, records, analysis);
  const scored = scorePets(population, pets, { seed: analysis.seed, resolved: resolvedByBrowser(baselines) });

  const experiment: Experiment = {
    runs: [...new Set([...plans.map((plan) => plan.run), ...observations.flatMap((line) => line.run ?? [])])],
    startedAt: plans.map((plan) => plan.createdAt).sort()[0],
    maskmeterVersion: measurements.maskmeterVersion,
    siteDomain: plans[0]?.siteDomain,
    settings: { ...(plans[0] && settingsUsed(plans[0])), ...analysis },
    platforms: listPlatforms(plans, observations),
    baselines,
    notes: [
      ...new Set(plans.flatMap((plan) => plan.notes)),
      ...describeUnread(deepCells(plans, records, observations)),
      ...describeChecks(observations),
      ...describeMisspelt(pets),
    ],
  };
  return {
    schemaVersion: 1,
    status: pets.every((pet) => pet.status === "ok") ? "ok" : "partial",
    experiment,
    ...scored,
    ranking: rankPets(pets.filter(wasMeasured)),
  };
}

/** Reading a plan fills in the defaults of settings that came after it, which that run never had. */
function settingsUsed({ settings: { costs, survey, ...others }, cells }: Plan): Partial<Settings> {
  const isUsed = (isOn: boolean, mark: "tasks" | "survey"): boolean =>
    !isOn || cells.length === 0 || cells.some((cell) => cell[mark]);
  const settings = {
    ...others,
    ...(isUsed(costs, "tasks") && { costs }),
    ...(isUsed(survey, "survey") && { survey }),
  };
  const {
    libraries: _libraries,
    rounds: _rounds,
    draws: _draws,
    sweepLaunches: _sweeps,
    lateSeconds: _late,
    ...older
  } = settings;
  return cells.length > 0 && cells.every(({ round }) => round === undefined) ? older : settings;
}

/** A mistyped id leaves the real attribute inconclusive, and `best` then counts it as masked. */
function describeMisspelt(pets: readonly PetReport[]): string[] {
  const names = new Set(pets.flatMap((pet) => Object.keys(pet.attributes)));
  return [...names].flatMap((name) => {
    const meant = attributeNamed(name) ?? attributeLike(name);
    return meant === undefined || names.has(meant)
      ? []
      : `The observations name ${JSON.stringify(name)}, which is no attribute, so scores ignore its verdict. Did you mean ${meant}?`;
  });
}

/** The observations of each whole cell that had a deep load. Other cells' gaps show in a PET's status. */
function deepCells(
  plans: readonly Plan[],
  records: readonly CellRecord[],
  observations: readonly Observation[],
): Observation[][] {
  const deepRuns = new Set(plans.filter((plan) => plan.settings.deepChecks).map((plan) => plan.run));
  const lines = groupBy(observations, cellKey);
  return records
    .filter((record) => deepRuns.has(record.run) && record.cell.install === 0 && isComplete(record))
    .map(({ run, cell }) => lines.get(cellKey({ ...cell, run })) ?? []);
}

function listPets(
  { plans = [], pets: described = [] }: Measurements,
  observations: readonly Observation[],
): ListedPet[] {
  const keyOf = (pet: Pick<ListedPet, "id" | "browser">): string => `${pet.browser}/${pet.id}`;
  const pets = new Map<string, ListedPet>();
  for (const pet of plans.flatMap((plan) => plan.pets)) {
    const earlier = pets.get(keyOf(pet));
    if (!earlier || earlier.unavailable) pets.set(keyOf(pet), pet);
    else if (!pet.unavailable && mechanismOf(pet) !== mechanismOf(earlier)) {
      throw new InputError(
        `The runs measured different PETs under the id "${pet.id}": its files, prefs, flags or settings differ. Analyze them apart.`,
      );
    }
  }
  for (const pet of described) {
    const planned = pets.get(keyOf(pet));
    const {
      name = planned?.name,
      claims = planned?.claims,
      users = planned?.users,
      share = planned?.share,
      accept = planned?.accept,
    } = pet;
    pets.set(keyOf(pet), { ...(planned ?? pet), name, claims, users, share, accept });
  }
  for (const { pet: id, browser } of observations) {
    if (id === null || pets.has(keyOf({ id, browser }))) continue;
    const known = cataloguePet(id);
    pets.set(keyOf({ id, browser }), known?.browser === browser ? known : { id, browser });
  }
  return [...pets.values()];
}

function mechanismOf({
  sha256,
  prefs,
  flags,
  settings,
  syncSettings,
  baseline,
  partners,
}: ListedPet): string {
  const others = partners?.map((partner) => [partner.prefs, partner.settings, partner.syncSettings]);
  return JSON.stringify([sha256, prefs, flags, settings, syncSettings, baseline, others]);
}

function listPlatforms(
  plans: readonly Plan[],
  observations: readonly Observation[],
): Experiment["platforms"] {
  const all = [
    ...plans.flatMap((plan) => plan.platforms),
    ...observations.map((line) => ({ id: line.platform })),
  ];
  return [...groupBy(all, (platform) => platform.id).values()].flatMap((same) => same.slice(0, 1));
}

function describeBaselines(
  observations: readonly Observation[],
  records: readonly CellRecord[],
  thresholds: Thresholds,
): Baseline[] {
  const lines = observations.filter(
    (line) => isBaseline(line) && line.baselineOf === undefined && !isSurveyContext(line.context),
  );
  return [...groupBy(lines, (line) => `${line.browser}/${line.runner}`).values()].flatMap((group) => {
    const [first] = group;
    if (!first) return [];
    const { browser, runner } = first;
    const model = inferMaskModel(new Evidence(compareArms(group, null, browser)), thresholds);
    const own = records.filter(
      ({ cell }) =>
        cell.pet === null && !cell.baselineOf && cell.browser === browser && cell.runner === runner,
    );
    const versions = new Set(own.flatMap(({ outcome }) => outcome?.browserVersion ?? []));
    return {
      browser,
      runner,
      version: [...versions].join(", ") || undefined,
      platforms: [...new Set(group.map((line) => line.platform))],
      resolved: Object.keys(model).filter((attribute) => model[attribute]?.verdict === "unmasked"),
    };
  });
}

function resolvedByBrowser(baselines: readonly Baseline[]): Partial<Record<Family, string[]>> {
  const groups = groupBy(baselines, (baseline) => baseline.browser);
  return Object.fromEntries(
    [...groups].map(([browser, group]) => [browser, [...new Set(group.flatMap(({ resolved }) => resolved))]]),
  );
}
