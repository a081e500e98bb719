import type { Subject } from "../checks/check.ts";
import { type Checked, runChecks } from "../checks/run.ts";
import { AFTER_ROUTES, furtherPlacesOf, PLACES, TRACES } from "../contexts/places.ts";
import { type Judged, judgeCosts } from "../costs/judge.ts";
import { BOUNDARIES, type Boundary } from "../evidence/boundaries.ts";
import { compareArms } from "../evidence/comparison.ts";
import type { Design } from "../evidence/design.ts";
import { Evidence } from "../evidence/evidence.ts";
import { partsOf } from "../pet-parts.ts";
import { type Population, visitorsOf } from "../population/population.ts";
import type { Settings } from "../schemas/config.ts";
import type { Observation } from "../schemas/observation.ts";
import type { Cell } from "../schemas/plan.ts";
import { wasMeasured } from "../schemas/report.ts";
import type { MaskModel } from "../schemas/verdict.ts";
import { learnMasks } from "../sweeps/learn.ts";
import { inferMaskModel } from "../verdicts/mask-model.ts";
import { verdictQuestions } from "../verdicts/questions.ts";
import {
  type CellRecord,
  cellsOf,
  isComplete,
  type ListedPet,
  type PetStatus,
  statusOf,
} from "./coverage.ts";

export type MeasureSettings = Pick<Settings, "f" | "alpha" | "draws" | "deepChecks">;

/** What both a report and a review start from. All but the first two are empty if the PET was not measured. */
export interface Measured extends Checked {
  readonly status: PetStatus;
  readonly evidence: Evidence;
  readonly model: MaskModel;
  /** Absent if the run did no tasks. */
  readonly tasks?: Judged;
}

const CROSSES: Readonly<Record<Boundary, (cell: Cell) => boolean>> = {
  load: (cell) => cell.reloads.some((reloads) => reloads > 1),
  site: () => true,
  session: (cell) => cell.reloads.length > 1,
  install: (cell) => cell.install > 0,
};

/** From observations to evidence, verdicts, findings and what is still open. */
export function measurePet(
  pet: ListedPet,
  observations: readonly Observation[],
  allRecords: readonly CellRecord[],
  settings: MeasureSettings,
  population?: Population,
): Measured {
  // A sweep counts for a learned mask alone, and a genuine browser for leaks, so one that is lost costs no verdict.
  const cells = cellsOf(pet, allRecords);
  const records = cells.filter(({ cell }) => !cell.sweep && !cell.genuine);
  const lines = observations.filter((line) => line.pet === pet.id && line.browser === pet.browser);
  const own = lines.filter((line) => !line.sweep);
  const comparisons = compareArms(observations, pet.id, pet.browser, pet.baseline && true);
  const genuine = cells.flatMap(({ cell, outcome }) =>
    cell.genuine && outcome ? { platform: cell.platform, given: cell.genuine } : [],
  );
  const design = { ...designOf(pet, records, own, settings), genuine };
  const evidence = new Evidence(
    comparisons,
    design,
    lines.filter((line) => line.sweep),
  );
  const status = statusOf(pet, records, own, comparisons);
  if (!wasMeasured(status)) return { status, evidence, model: {}, findings: [], causes: [], open: [] };

  const model = learnMasks(inferMaskModel(evidence, settings), evidence, visitorsOf(population, pet.browser));
  const checked = runChecks(evidence, model, subjectOf(pet, records));
  const hasLooked = records.some(
    (record) => record.cell.pet && record.cell.question === "second-look" && isComplete(record),
  );
  const needsLook =
    design.followsUp && evidence.changed.length + evidence.surveys.suspects.length > 0 && !hasLooked;
  const open = [
    ...(needsLook ? [{ question: "second-look" } as const] : []),
    ...verdictQuestions(evidence, model),
    ...checked.open,
  ];
  return { status, evidence, model, ...checked, open, tasks: tasksOf(evidence, records) };
}

function tasksOf({ comparisons }: Evidence, records: readonly CellRecord[]): Judged | undefined {
  const planned = records.flatMap(({ cell }) => (cell.pet === null ? [] : (cell.tasks ?? [])));
  return judgeCosts(
    comparisons.map(({ costLines }) => costLines),
    planned,
  );
}

function designOf(
  pet: ListedPet,
  records: readonly CellRecord[],
  own: readonly Observation[],
  { draws, deepChecks }: MeasureSettings,
): Design {
  const runsWithRounds = new Set(records.flatMap(({ run, cell }) => (cell.round === undefined ? [] : run)));
  // The baseline's follow-ups may be for another PET.
  const cells = records.map(({ cell }) => cell).filter((cell) => cell.pet !== null || !cell.round);
  const watched = records.flatMap(({ cell, outcome }) =>
    cell.pet === null ? [] : (outcome?.watchedSeconds ?? []),
  );
  return {
    followsUp: own.every(({ run = "" }) => runsWithRounds.has(run)),
    draws,
    boundaries: BOUNDARIES.filter((boundary) => cells.some(CROSSES[boundary])),
    contexts: [
      ...(deepChecks && cells.length > 0 ? [TRACES, ...Object.keys(PLACES)] : []),
      ...(cells.some(({ deep }) => deep)
        ? [
            AFTER_ROUTES,
            ...furtherPlacesOf(Math.min(...cells.flatMap(({ deep, edition = 1 }) => (deep ? edition : [])))),
          ]
        : []),
    ],
    surveys: cells.some(({ survey }) => survey),
    opensPrivateWindow:
      cells.some(({ privateWindow }) => privateWindow) &&
      !records.some(({ outcome }) => outcome?.hasNoPrivateWindow),
    otherBuild: (pet.executable === undefined) !== (pet.baseline?.executable === undefined),
    watchedSeconds: watched.length > 0 ? Math.max(...watched) : undefined,
  };
}

function subjectOf(pet: ListedPet, records: readonly CellRecord[]): Omit<Subject, "earlier"> {
  const { lacks = [], injection } =
    records.find(({ cell, outcome }) => cell.pet !== null && outcome?.lacks)?.outcome ?? {};
  const isSettings =
    (pet.flags ?? partsOf(pet).some((part) => part.prefs ?? part.prefsFile)) &&
    !partsOf(pet).some((part) => part.extension ?? part.script ?? part.profile ?? part.executable);
  return {
    claims: pet.claims,
    // In a combination, no one manifest is known to be behind a leak.
    form: pet.extension && !pet.partners ? "extension" : isSettings ? "settings" : "other",
    lacks,
    injection,
  };
}
