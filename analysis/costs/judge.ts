// From what each arm made of the tasks to a PET's costs. docs/costs.md has the rules.
import { z } from "zod";
import { type Costs, isCost, type TaskResult } from "../schemas/costs.ts";
import type { Observation } from "../schemas/observation.ts";
import { taskNamed } from "./list.ts";
import { APIS, LONGEST_FAULT, type Try, taskContext } from "./records.ts";
import { snippetOf } from "./snippet.ts";

/** The cost lines of one PET and of its baseline, on one platform in one run. */
export interface CostLines {
  readonly pet: readonly Observation[];
  readonly baseline: readonly Observation[];
}

export interface Judged {
  readonly costs: Costs;
  /** The tasks that another launch would settle. */
  readonly again: readonly string[];
}

type Judgement = Omit<TaskResult, "title" | "reproduce"> & { readonly isOpen?: boolean };

const SLOW = { times: 2, milliseconds: 100 };
/** Far more than a busy machine was seen to make of two arms that are alike. */
const FAR_SLOWER = { times: 4, milliseconds: 250 };
const LAUNCHES = { ifFarSlower: 2, ifSlow: 3, ifHung: 2 };
const QUICK_MILLISECONDS = 1000;
/** A shorter time is lost in the requests that take it. */
const FINEST_MILLISECONDS = 10;

const trySchema = z.object({ fault: z.string(), hung: z.boolean(), milliseconds: z.number().min(0) });
const namesSchema = z.array(z.string());

/**
 * Judges each platform and run by itself, since times compare only there, and keeps each task's worst outcome.
 * `planned` are the tasks that the runs set out to do. Undefined if they neither planned nor did any.
 */
export function judgeCosts(places: readonly CostLines[], planned: readonly string[]): Judged | undefined {
  const prefix = taskContext("");
  const stored = places
    .flatMap(({ pet, baseline }) => [...baseline, ...pet])
    .flatMap(({ context }) => (context.startsWith(prefix) ? context.slice(prefix.length) : []));
  const ids = [...new Set([...planned, ...stored])];
  if (ids.length === 0) return undefined;

  const tried = places.filter(({ pet }) => pet.length > 0);
  const again: string[] = [];
  const tasks = ids.map((id): [string, TaskResult] => {
    const triesIn = (arm: readonly Observation[]): Try[] =>
      arm.flatMap(
        ({ context, values }) => (context === taskContext(id) && trySchema.safeParse(values).data) || [],
      );
    const task = taskNamed(id);
    const [{ isOpen, ...result } = unsettled("It gave no result with the PET")] = tried
      .map(({ pet, baseline }) => judge(triesIn(pet), triesIn(baseline), task?.seen ?? ""))
      .sort((one, other) => gravityOf(other) - gravityOf(one));
    if (isOpen) again.push(id);
    return [
      id,
      { ...result, title: task?.title, ...(task && isCost(result) && { reproduce: snippetOf(task) }) },
    ];
  });
  const removed = [...new Set(tried.flatMap(removedIn))].sort();
  return { costs: { tasks: Object.fromEntries(tasks), removed }, again };
}

function gravityOf({ outcome, unsettled }: Judgement): number {
  return ["untested", "works", "unsettled", "slow", "broken"].indexOf(unsettled ? "unsettled" : outcome);
}

function unsettled(why: string): Judgement {
  return { outcome: "untested", detail: `${why}.`, unsettled: true, isOpen: true };
}

function judge(pet: readonly Try[], baseline: readonly Try[], seen: string): Judgement {
  const [own, usual] = [sorted(pet), sorted(baseline)];
  const say = ({ fault }: Try): string => fault.slice(0, LONGEST_FAULT).replace(/\.$/, "");
  if (usual.right.length === 0) {
    if (usual.wrong[0])
      return { outcome: "untested", detail: `It fails without the PET too: ${say(usual.wrong[0])}.` };
    if (usual.hung.length >= LAUNCHES.ifHung)
      return { outcome: "untested", detail: "It never finishes without the PET either." };
    return unsettled("It gave no result without the PET");
  }
  if (pet.length === 0) return unsettled("It gave no result with the PET");
  if (own.wrong.length === 0 && own.right.length > own.hung.length) return judgeSpeed(own.right, usual.right);

  if (usual.wrong[0]) return unsettled("It failed with the PET, and at times without it too");
  const failure = own.wrong[0] ?? (own.hung[0] as Try);
  const broken: Judgement = { outcome: "broken", detail: `${seen} In the test, ${say(failure)}.`.trim() };
  if (!failure.hung || (own.right.length === 0 && own.hung.length >= LAUNCHES.ifHung)) return broken;
  if (own.right.length > 0) return unsettled("With the PET, it finished in some sessions and not in others");
  // A busy machine can hang a long task, and hardly a quick one.
  return shortestOf(usual.right) < QUICK_MILLISECONDS
    ? { ...broken, isOpen: true }
    : unsettled("It did not finish with the PET, in one session only");
}

function sorted(tries: readonly Try[]): Record<"right" | "wrong" | "hung", Try[]> {
  return {
    right: tries.filter(({ fault }) => !fault),
    wrong: tries.filter(({ fault, hung }) => fault && !hung),
    hung: tries.filter(({ fault, hung }) => fault && hung),
  };
}

/** Whatever else a machine does can only add to a time, so the shortest is the truest. */
function shortestOf(tries: readonly Try[]): number {
  return Math.min(...tries.map(({ milliseconds }) => milliseconds));
}

function judgeSpeed(pet: readonly Try[], baseline: readonly Try[]): Judgement {
  const [own, usual] = [shortestOf(pet), shortestOf(baseline)];
  const slowdown = Number(
    (Math.max(own, FINEST_MILLISECONDS) / Math.max(usual, FINEST_MILLISECONDS)).toPrecision(2),
  );
  const reaches = ({ times, milliseconds }: typeof SLOW): boolean =>
    own >= times * usual && own >= usual + milliseconds;
  if (!reaches(SLOW)) {
    // A busy moment in the baseline's only launch could hide so large a difference.
    const isOpen = baseline.length === 1 && own >= usual + FAR_SLOWER.milliseconds;
    return { outcome: "works", slowdown, isOpen };
  }

  const times = `It took ${Math.round(own)} ms, against ${Math.round(usual)} ms without the PET`;
  const isOpen = pet.length < (reaches(FAR_SLOWER) ? LAUNCHES.ifFarSlower : LAUNCHES.ifSlow);
  // Each launch has tried it three times already. With no further one, that must do for a large difference.
  if (reaches(FAR_SLOWER) || pet.length > 1)
    return { outcome: "slow", detail: `${times}.`, slowdown, isOpen };
  return { ...unsettled(`${times}, in one session only`), slowdown };
}

/** What every list of the baseline has, and none of the PET's. A removed interface stands for its members. */
function removedIn({ pet, baseline }: CostLines): string[] {
  const listsIn = (arm: readonly Observation[]): string[][] =>
    arm.flatMap(({ context, values }) =>
      context === APIS ? [namesSchema.safeParse(values.names).data ?? []] : [],
    );
  const [[usual = [], ...others], own] = [listsIn(baseline), listsIn(pet)];
  const kept = new Set(own.flat());
  const gone = usual.filter(
    (name) => own.length > 0 && !kept.has(name) && others.every((list) => list.includes(name)),
  );
  return gone.filter((name) => !gone.some((other) => name.startsWith(`${other}.`)));
}
