import type { Evidence } from "../evidence/evidence.ts";
import { isRefusal } from "../evidence/series.ts";
import { TRAIT_ATTRIBUTES } from "../masks/traits.ts";
import { type Population, visitorsOf } from "../population/population.ts";
import { type CellRecord, cellsOf, isComplete, recordCells } from "../report/coverage.ts";
import { type Measured, measurePet } from "../report/measure.ts";
import { selectObservations } from "../report/select.ts";
import type { Settings } from "../schemas/config.ts";
import type { Observation } from "../schemas/observation.ts";
import type { Outcome, Plan } from "../schemas/plan.ts";
import { wasMeasured } from "../schemas/report.ts";
import { nextSweep } from "../sweeps/steps.ts";
import { genuineVisits, likeliest, secondLook, type Visit, visitsFor } from "./visits.ts";

/** A run so far. */
export interface RunSoFar {
  readonly plan: Plan;
  readonly observations: readonly Observation[];
  readonly outcomes: readonly Outcome[];
}

/** The visits that would settle what is still open about one PET. */
export interface Review {
  readonly pet: string;
  readonly visits: readonly Visit[];
}

/** The most launches of one PET in follow-ups, besides its sweeps. It grows with `draws`. */
export function mostLaunches({ draws }: Pick<Settings, "draws">): number {
  return 24 + Math.max(8, draws);
}

/** A PET that has cost so many follow-ups would cost the next ones too. */
const MOST_LOSSES = 2;
const MOST_TASK_LAUNCHES = 3;

/** The review step. It decides from the evidence alone, so a resumed run and a run in AWS decide alike. */
export function review(
  { plan, outcomes, observations: all }: RunSoFar,
  population?: Population,
  only?: readonly string[],
): Review[] {
  const observations = selectObservations(all, [plan], outcomes);
  const records = recordCells([plan], outcomes, observations);
  return plan.pets
    .filter(({ id }) => only?.includes(id) ?? true)
    .flatMap((pet) => {
      const own = cellsOf(pet, records).filter(({ cell }) => cell.pet !== null);
      const lost = own.filter((record) => record.cell.round && !isComplete(record));
      if (own.length === 0 || lost.length >= MOST_LOSSES) return [];
      const measured = measurePet(pet, observations, records, plan.settings, population);
      if (!wasMeasured(measured.status)) return [];
      const platforms = [...new Set(own.map(({ cell }) => cell.platform))].filter((id) =>
        measured.evidence.comparisons.some(({ platform }) => platform === id),
      );
      const visitors = visitorsOf(population, pet.browser);
      const sweeps = own.flatMap(({ cell }) => (cell.sweep ? [cell.sweep] : []));
      const sweep =
        visitors && sweeps.length < plan.settings.sweepLaunches
          ? nextSweep({
              ...measured,
              browser: pet.browser,
              majorVersion: versionIn(own),
              earlier: own.filter(isComplete).flatMap(({ cell }) => cell.sweep ?? []),
              visitors,
            })
          : [];
      const [platform = ""] = platforms;
      const sweeping =
        sweep.length > 0 ? [{ question: "sweep" as const, platform, reloads: [sweep.length], sweep }] : [];
      const settling = withTasks(
        followUp(measured, own, platforms, plan.settings, sweeping.length),
        measured,
        own,
      );
      const visits = [
        ...[...sweeping, ...settling].map((visit) => readingOnly(measured.evidence, visit)),
        ...genuineVisits(measured.open, plan.settings),
      ];
      return visits.length > 0 ? { pet: pet.id, visits } : [];
    });
}

/** A visit that is only there for more draws reads what the PET changes, and the traits that go with it. */
function readingOnly({ changed }: Evidence, visit: Visit): Visit {
  const looksFurther = visit.deep || visit.survey || visit.asksLibraries || visit.tasks;
  const only = [...new Set([...changed.map(({ attribute }) => attribute), ...TRAIT_ATTRIBUTES])];
  return looksFurther ? visit : { ...visit, only };
}

/** Tasks are done again where they were first done, at the end of a visit that goes there anyway if there is one. */
function withTasks(
  visits: readonly Visit[],
  { tasks: judged }: Measured,
  own: readonly CellRecord[],
): Visit[] {
  const earlier = own.filter(({ cell }) => cell.tasks);
  const platform = earlier[0]?.cell.platform;
  if (!judged?.again.length || platform === undefined || earlier.length >= MOST_TASK_LAUNCHES)
    return [...visits];
  const carrier = visits.findLast((visit) => visit.platform === platform);
  const tasks = [...judged.again];
  return carrier
    ? visits.with(visits.lastIndexOf(carrier), { ...carrier, tasks })
    : [...visits, { question: "costs", platform, reloads: [1], tasks }];
}

/** Unknown, a version is taken for a recent one. */
function versionIn(own: readonly CellRecord[]): number {
  const version = own.find(({ outcome }) => outcome?.browserVersion)?.outcome?.browserVersion;
  return Number.parseInt(version ?? "", 10) || Number.MAX_SAFE_INTEGER;
}

function followUp(
  { evidence: { changed, surveys }, open }: Measured,
  own: readonly CellRecord[],
  platforms: readonly string[],
  settings: Settings,
  sweeps: number,
): Visit[] {
  const reloads =
    1 + Math.max(0, ...changed.map(({ firstLoads }) => (firstLoads ? firstLoads.loads + 1 : 0)));
  const needsLook = open.some(({ question }) => question === "second-look");
  const wasRetried = own.some(({ cell }) => cell.question === "unread");
  const questions = open.filter(({ question }) =>
    // Most of what varies is drawn again at each start, which the second look shows at once.
    needsLook ? ["standard", "first-loads"].includes(question) : !(question === "unread" && wasRetried),
  );
  const masking = changed.flatMap(({ masked }) => masked.map(({ platform }) => platform));
  const touching = surveys.suspects.flatMap(({ sightings }) =>
    sightings.map(({ comparison }) => comparison.platform),
  );
  const changing = masking.length > 0 ? masking : touching;
  const changesOn = (platform: string): number => changing.filter((id) => id === platform).length;
  const preferred = platforms.toSorted((a, b) => changesOn(b) - changesOn(a));
  const lookOn = needsLook ? likeliest(changing, [], preferred) : undefined;
  // A private window could share a draw with the ordinary ones. It takes no baseline to see that.
  const mayDraw =
    settings.deepChecks && changed.some(({ attribute, paired }) => !isRefusal(attribute, paired));
  // Where nothing is drawn, and the first round found the sites alike, one of them will do for the further places.
  const isAlikeOnBoth = changed.every(({ variation, firstLoads }) => !variation.finest && !firstLoads);
  const look =
    lookOn === undefined
      ? []
      : [
          {
            ...secondLook(lookOn, reloads, settings),
            ...(mayDraw && { privateWindow: true }),
            ...(isAlikeOnBoth && { onOneSite: true }),
          },
        ];

  let launches = own.reduce(
    (sum, { cell }) => sum + (cell.round && !cell.sweep ? cell.reloads.length : 0),
    0,
  );
  return visitsFor(questions, look, { platforms, reloads, sweeps }).filter((visit) => {
    launches += visit.reloads.length;
    return launches <= mostLaunches(settings);
  });
}
