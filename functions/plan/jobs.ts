import { randomBytes } from "node:crypto";
import { TASK_IDS } from "../../analysis/costs/list.ts";
import { InputError } from "../../analysis/errors.ts";
import { groupBy } from "../../analysis/group.ts";
import { hasSettings } from "../../analysis/pet-parts.ts";
import { loadsPlanned } from "../../analysis/report/coverage.ts";
import type { AwsOptions } from "../../analysis/schemas/cloud-config.ts";
import type { Settings, Suite } from "../../analysis/schemas/config.ts";
import type { Runner } from "../../analysis/schemas/names.ts";
import { type Cell, isBaseline, type Plan, type PlannedPet } from "../../analysis/schemas/plan.ts";
import { canRunHeadless } from "../../analysis/suite.ts";
import { sum } from "../../analysis/sum.ts";
import { makePlan, newSecret, type PlanOptions } from "./step.ts";
import { OUT_OF_TIME, visitsEndAt } from "./time-limit.ts";

/** The cells that one Lambda invocation or one Fargate task visits. */
export interface Job {
  /** Random, because knowing it is what lets a runner read the job's secrets. */
  readonly id: string;
  readonly runner: Runner;
  readonly cells: readonly string[];
  /** A generous guess at how long it takes. */
  readonly seconds: number;
}

export const LAMBDA_SECONDS = 900;
export const BROWSERS_AT_ONCE: Record<Runner, number> = { headless: 1, desktop: 2 };

/** With every retry spent, a job leaves 44 events in a history that holds 25,000. */
export const MOST_JOBS = 500;
/** The report step holds all observations in memory, and a cell's deep load weighs as much as ten others. */
export const MOST_LOADS = 25_000;
const MOST_CELLS = 2500;
/** It also holds two reports, which grow with each PET. test/bench/night measures what fits. */
const MOST_PETS = 300;
const MOST_HOURS = 20;

/** The guessed work in one job, in seconds of one browser. */
const JOB_SECONDS: Record<Runner, number> = { headless: 600, desktop: 2400 };
const LAUNCH_SECONDS: Record<Runner, number> = { headless: 4, desktop: 12 };
const LOAD_SECONDS = 2;
const TASK_SECONDS = 0.5;
const BRIEF_SECONDS = LAUNCH_SECONDS.headless + 2 * LOAD_SECONDS + TASK_IDS.length * TASK_SECONDS;
/** Beside it, a baseline's cell still fits the job. */
const LONGEST_LAMBDA_CELL = JOB_SECONDS.headless / 2;
/** Lambda bills waiting like work. */
const LONGEST_LAMBDA_IDLE_MINUTES = 2;

const TOO_MANY =
  "The follow-ups would have passed the page loads or jobs that a run in AWS can have. What was not followed up is inconclusive for that reason. Use fewer PETs or platforms, or deploy two stacks.";

/** Plans a run in AWS and deals its cells into jobs. Throws an InputError if the run could not finish. */
export function planJobs(
  suite: Suite,
  options: Omit<PlanOptions, "pickRunner"> = {},
): { plan: Plan; jobs: Job[] } {
  const draft = makePlan(suite, { ...options, pickRunner: (pet) => pickRunner(pet, suite) });
  const pets = new Map(draft.pets.map((pet) => [pet.id, pet]));
  const tooLong = draft.cells.findLast(
    ({ runner, pet }) => runner === "headless" && !fitsLambda(pets.get(pet ?? ""), suite),
  );
  if (tooLong) {
    throw new InputError(
      `${tooLong.pet} has "runner: headless", but with these reloads and pauses one of its profiles could outlast a Lambda. Remove that key.`,
    );
  }

  const { cells, jobs } = dealJobs(draft, draft.cells);
  checkLimits(cells, jobs, suite);
  return { plan: { ...draft, cells }, jobs };
}

/**
 * Deals the cells that `next` adds to a run into jobs. Those that would take the run past its limits or its time are
 * left out, and what they were to settle stays inconclusive.
 */
export function planRoundJobs(
  { plan, jobs: earlier }: { readonly plan: Plan; readonly jobs: readonly Job[] },
  next: Plan,
  aws: AwsOptions,
  now = Date.now(),
): { plan: Plan; jobs: Job[]; isCut: boolean } {
  const dealt = dealJobs(next, next.cells.slice(plan.cells.length));
  const cellsIn = (job: Job): Cell[] => dealt.cells.filter(({ id }) => job.cells.includes(id));
  let loads = sum(plan.cells.map(loadsPlanned));
  // All jobs after the first that does not fit go too, since they may need a baseline's cell that is in it.
  for (const [index, job] of dealt.jobs.entries()) {
    loads += sum(cellsIn(job).map(loadsPlanned));
    const isLate = now + 1000 * roundSeconds(dealt.jobs.slice(0, index + 1), aws) > visitsEndAt(plan);
    if (!isLate && loads <= MOST_LOADS && earlier.length + index < MOST_JOBS) continue;
    const jobs = dealt.jobs.slice(0, index);
    const cells = [...plan.cells, ...jobs.flatMap(cellsIn)];
    const notes = [...plan.notes, isLate ? OUT_OF_TIME : TOO_MANY];
    return { plan: { ...plan, cells, notes }, jobs, isCut: true };
  }
  return { plan: { ...plan, cells: dealt.cells }, jobs: dealt.jobs, isCut: false };
}

/** A guess. The runners take turns, and each job starts as soon as there is room for it. */
export function roundSeconds(jobs: readonly Job[], { lambdas, tasks }: AwsOptions): number {
  const secondsOn = (runner: Runner, atOnce: number): number => {
    const busy: number[] = Array(atOnce).fill(0);
    for (const { seconds } of jobs.filter((job) => job.runner === runner)) {
      const soonest = Math.min(...busy);
      busy[busy.indexOf(soonest)] = soonest + seconds;
    }
    return Math.max(...busy);
  };
  return secondsOn("headless", lambdas) + secondsOn("desktop", tasks);
}

/** Also gives the plan's cells, with the brief baselines that the jobs need. */
function dealJobs(plan: Plan, fresh: readonly Cell[]): { cells: Cell[]; jobs: Job[] } {
  const cells = [...plan.cells];
  const secondsOf = (cell: Cell): number =>
    guessSeconds(
      cell,
      plan.pets.find(({ id }) => id === cell.pet),
      plan.settings,
    );
  const jobs = [...groupBy(fresh, (cell) => cell.runner)].flatMap(([runner, own]) => {
    // Processors differ between machines, and may round pixels or audio differently. So that a PET is never
    // credited with that, every job has a baseline for each of its platforms.
    const units = [...groupBy(own, (cell) => comparisonOf(plan, cell)).values()].flatMap((arms) =>
      (runner === "headless" ? pack(arms, secondsOf, JOB_SECONDS.headless - BRIEF_SECONDS) : [arms]).map(
        (part) => withBaseline(part, { ...plan, cells }),
      ),
    );
    return pack(units, (unit) => sum(unit.map(secondsOf)), JOB_SECONDS[runner]).map((group) => {
      const members = group.flat();
      const idles = runner === "desktop" && members.some((cell) => cell.reloads.length > 1);
      const idle = idles ? plan.settings.idleMinutes * 60 : 0;
      const seconds = Math.ceil(sum(members.map(secondsOf)) / BROWSERS_AT_ONCE[runner] + idle);
      return { id: randomBytes(12).toString("hex"), runner, cells: members.map((cell) => cell.id), seconds };
    });
  });
  return { cells, jobs };
}

/** The same for a cell and for the baseline cells that it is compared with. */
export function comparisonOf({ pets }: Pick<Plan, "pets">, cell: Cell): string {
  const own = cell.baselineOf ?? pets.find(({ id, baseline }) => baseline && id === cell.pet)?.id;
  return JSON.stringify([cell.browser, cell.runner, cell.platform, own]);
}

function pickRunner(pet: PlannedPet, settings: Settings): Runner {
  const isBrief = settings.idleMinutes <= LONGEST_LAMBDA_IDLE_MINUTES && fitsLambda(pet, settings);
  return canRunHeadless(pet) && isBrief ? "headless" : "desktop";
}

function fitsLambda(pet: PlannedPet | undefined, settings: Settings): boolean {
  const restarted = { runner: "headless", reloads: [settings.reloads, 2] } satisfies Partial<Cell>;
  return guessSeconds(restarted, pet, settings) <= LONGEST_LAMBDA_CELL;
}

function guessSeconds(
  {
    runner,
    reloads,
    lateSeconds = 0,
    tasks = [],
  }: Pick<Cell, "runner" | "reloads" | "lateSeconds" | "tasks">,
  pet: PlannedPet | undefined,
  { idleMinutes }: Settings,
): number {
  const launches = reloads.length + (pet && hasSettings(pet) ? 2 : 0);
  // On Fargate, idle profiles wait side by side, so the pause counts once for the job.
  const idle = runner === "headless" && reloads.length > 1 ? idleMinutes * 60 : 0;
  return (
    launches * (LAUNCH_SECONDS[runner] + (pet?.settleSeconds ?? 0)) +
    2 * sum(reloads) * LOAD_SECONDS +
    tasks.length * TASK_SECONDS +
    idle +
    lateSeconds
  );
}

/** Adds a brief baseline to cells that have none, and to the plan. What differs between machines then shows there. */
function withBaseline(part: readonly Cell[], plan: Plan): readonly Cell[] {
  const [first] = part;
  if (!first || part.some(isBaseline)) return part;
  const comparison = comparisonOf(plan, first);
  const earlier = plan.cells.filter((cell) => cell.pet === null && comparisonOf(plan, cell) === comparison);
  const control = {
    ...(earlier[0] as Cell),
    id: `c${plan.cells.length}`,
    install: earlier.length,
    round: first.round,
    reloads: [1],
    asksLibraries: undefined,
    tasks: part.find((cell) => cell.tasks)?.tasks,
    survey: part.find((cell) => cell.survey)?.survey,
    secret: newSecret(),
  };
  plan.cells.push(control);
  return [control, ...part];
}

/** Fills one group after another, in order. An item larger than `capacity` gets a group to itself. */
function pack<Item>(items: readonly Item[], sizeOf: (item: Item) => number, capacity: number): Item[][] {
  const groups: Item[][] = [];
  let filled = Number.POSITIVE_INFINITY;
  for (const item of items) {
    if (filled + sizeOf(item) > capacity) {
      groups.push([]);
      filled = 0;
    }
    groups.at(-1)?.push(item);
    filled += sizeOf(item);
  }
  return groups;
}

function checkLimits(cells: readonly Cell[], jobs: readonly Job[], { aws, idleMinutes, pets }: Suite): void {
  const advice = "Use fewer PETs, platforms or reloads, or deploy two stacks.";
  const sizes = [
    ["page loads", sum(cells.map(loadsPlanned)), MOST_LOADS],
    ["jobs", jobs.length, MOST_JOBS],
    ["cells", cells.length, MOST_CELLS],
    ["PETs", pets.length, MOST_PETS],
  ] as const;
  for (const [what, count, most] of sizes) {
    if (count > most)
      throw new InputError(`The suite has ${count} ${what}, and a run in AWS can have ${most}. ${advice}`);
  }
  // The follow-ups restart profiles, and so have the pause.
  const hours = roundSeconds(jobs, aws) / 3600 + idleMinutes / 60;
  if (hours > MOST_HOURS) {
    throw new InputError(
      `The suite could take ${Math.ceil(hours)} hours, and a nightly run can take ${MOST_HOURS}. Shorten its pauses, or raise aws.tasks or aws.lambdas.`,
    );
  }
}
