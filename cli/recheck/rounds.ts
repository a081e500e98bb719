import { kindOf } from "../../analysis/checks/list.ts";
import { EDITION } from "../../analysis/contexts/places.ts";
import { groupBy } from "../../analysis/group.ts";
import { refuseDrift } from "../../analysis/recheck/drift.ts";
import { type Inquiry, inquireInto } from "../../analysis/recheck/inquiry.ts";
import { judge } from "../../analysis/recheck/judge.ts";
import { type Earlier, openEarlier } from "../../analysis/recheck/scope.ts";
import { baselinesWith, measureIn } from "../../analysis/recheck/stored.ts";
import type { Target } from "../../analysis/recheck/targets.ts";
import { firstVisits, furtherVisits, type RecheckVisit } from "../../analysis/recheck/visits.ts";
import { recordCells } from "../../analysis/report/coverage.ts";
import { selectObservations } from "../../analysis/report/select.ts";
import { mostLaunches, type RunSoFar } from "../../analysis/review/review.ts";
import type { Cell, Plan } from "../../analysis/schemas/plan.ts";
import type { Recheck } from "../../analysis/schemas/recheck.ts";
import { sum } from "../../analysis/sum.ts";
import { newSecret } from "../../functions/plan/step.ts";

/** Takes browsers through some cells of a plan, and gives what they stored. */
export type VisitAll = (plan: Plan, cells: readonly Cell[]) => Promise<Omit<RunSoFar, "plan">>;

/** What is asked about one PET. */
export interface Subject {
  readonly earlier: Earlier;
  readonly inquiries: readonly Inquiry[];
}

type Draft = Omit<Cell, "id" | "install" | "secret">;

const LEAST_ROUNDS = 4;

export function subjectsOf(stored: RunSoFar, targets: readonly Target[]): Subject[] {
  return stored.plan.pets.flatMap((pet) => {
    const own = targets.filter((target) => target.pet === pet.id);
    if (own.length === 0) return [];
    const earlier = openEarlier(stored, pet);
    return { earlier, inquiries: own.map((target) => inquireInto(target, earlier)) };
  });
}

/** Visits and judges, beside the stored baseline, until no further visit would change an answer. */
export async function recheck(
  stored: RunSoFar,
  subjects: readonly Subject[],
  visitAll: VisitAll,
): Promise<Recheck> {
  const start = baselinesWith(stored, () => false);
  const pets = stored.plan.pets.map(({ sha256, version, ...pet }) => pet);
  let run: RunSoFar = { ...start, plan: { ...start.plan, pets } };
  let drafts = subjects.flatMap(({ earlier, inquiries }) =>
    draftsOf(firstVisits(inquiries, earlier), earlier, 0),
  );

  for (let round = 1; ; round += 1) {
    const probes = probesFor(drafts, stored.plan, round === 1);
    const known = run.plan.cells.length;
    const plan = withCells(run.plan, [...drafts, ...probes]);
    const added = plan.cells.slice(known);
    const fresh = await visitAll(plan, added);
    run = {
      plan,
      observations: [...run.observations, ...fresh.observations],
      outcomes: [...run.outcomes, ...fresh.outcomes],
    };
    if (round === 1) for (const probe of added.slice(drafts.length)) refuseDrift(stored, run, probe);

    const answers = subjects.map((subject) => answer(subject, run, round));
    drafts = answers.flatMap(({ further }) => further);
    if (drafts.length > 0 && round <= Math.max(LEAST_ROUNDS, plan.settings.rounds)) continue;
    const causes = answers.flatMap((one) => one.causes);
    return {
      schemaVersion: 1,
      run: plan.run,
      mended: causes.every(({ status }) => status === "mended"),
      causes,
      newCauses: answers.flatMap(({ newCauses }) => newCauses),
      visits: plan.cells.length - start.plan.cells.length,
    };
  }
}

function answer({ earlier, inquiries }: Subject, run: RunSoFar, round: number) {
  const { plan, observations, outcomes } = run;
  const pet = earlier.pet.id;
  const now = measureIn(run, earlier.pet);
  const visits = recordCells([plan], outcomes, selectObservations(observations, [plan], outcomes)).filter(
    ({ cell }) => cell.pet === pet,
  );
  const judged = inquiries.map((inquiry) => [inquiry, judge(inquiry, now, visits)] as const);
  let launches = sum(visits.map(({ cell }) => (cell.round ? cell.reloads.length : 0)));
  const further = furtherVisits(judged, earlier, round).filter(({ reloads }) => {
    launches += reloads.length;
    return launches <= mostLaunches(plan.settings);
  });
  // What the run's own visits to so few platforms would have shown is not new.
  const platforms = [...new Set(visits.map(({ cell }) => cell.platform))];
  const isKnown = (id: string): boolean =>
    earlier.whole.causes.some((cause) => cause.id === id) ||
    earlier.part(platforms, true).causes.some((cause) => cause.id === id);
  return {
    further: draftsOf(further, earlier, round),
    causes: judged.map(([{ id }, { open, short, ...result }]) => ({ pet, id, ...result })),
    newCauses: now.causes
      .filter((cause) => kindOf(cause).gives !== "nothing" && !isKnown(cause.id))
      .map(({ id, summary }) => ({ pet, id, summary })),
  };
}

function draftsOf(visits: readonly RecheckVisit[], { run, pet }: Earlier, round: number): Draft[] {
  return visits.flatMap((visit) => {
    const like = run.plan.cells.find((cell) => cell.pet === pet.id && cell.platform === visit.platform);
    if (!like) return [];
    const { browser, runner, emulated } = like;
    const arm = visit.genuine ? { pet: null, ...(pet.baseline && { baselineOf: pet.id }) } : { pet: pet.id };
    const own = visit.question ? Math.max(1, round) : 0;
    return { ...arm, browser, runner, emulated, ...visit, round: own, edition: EDITION };
  });
}

/** The baseline's visits: one to see that the machine is as it was, and those that do the tasks beside the PETs. */
function probesFor(drafts: readonly Draft[], { pets }: Plan, isFirst: boolean): Draft[] {
  const baselineFor = ({ pet }: Draft): string | undefined =>
    pets.find(({ id, baseline }) => baseline && id === pet)?.id;
  const arms = groupBy(
    drafts.filter(({ pet, tasks }) => pet !== null && (isFirst || tasks)),
    (draft) => JSON.stringify([draft.browser, draft.runner, baselineFor(draft)]),
  );
  return [...arms.values()].map((own) => {
    const like = own.find(({ tasks }) => tasks) ?? (own[0] as Draft);
    const { browser, runner, platform, emulated, edition } = like;
    const baselineOf = baselineFor(like);
    const tasks = [...new Set(own.flatMap((draft) => draft.tasks ?? []))];
    return {
      ...{ pet: null, browser, runner, platform, emulated, edition, reloads: [1], round: 1 },
      ...(baselineOf && { baselineOf }),
      ...(tasks.length > 0 && { tasks }),
    };
  });
}

function withCells(plan: Plan, drafts: readonly Draft[]): Plan {
  const cells = [...plan.cells];
  for (const draft of drafts) {
    const alike = cells.filter((cell) =>
      (["pet", "browser", "runner", "baselineOf", "platform"] as const).every(
        (key) => cell[key] === draft[key],
      ),
    );
    cells.push({ ...draft, id: `r${cells.length}`, install: alike.length, secret: newSecret() });
  }
  return { ...plan, cells };
}
