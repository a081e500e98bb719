// From what each arm made of the tasks to a PET's costs. docs/costs.md has the rules.
import { z } from "zod";
import { type Costs, isCost, type TaskResult } from "../schemas/costs.ts";
import type { Observation } from "../schemas/observation.ts";
import { taskNamed } from "./list.ts";
import { APIS, LONGEST_FAULT, type Try, taskContext } from "./records.ts";
import { snippetOf } from "./snippet.ts";

/** The cost lines of one PET and of its baseline, from the platforms that have both arms. */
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

const trySchema = z.object({ fault: z.string(), hung: z.boolean(), milliseconds: z.number().min(0) });
const namesSchema = z.array(z.string());

/** `planned` are the tasks that the run set out to do. Undefined if it neither planned nor did any. */
export function judgeCosts(lines: CostLines, planned: readonly string[]): Judged | undefined {
  const prefix = taskContext("");
  const stored = lines.pet.flatMap(({ context }) =>
    context.startsWith(prefix) ? context.slice(prefix.length) : [],
  );
  const ids = [...new Set([...planned, ...stored])];
  if (ids.length === 0) return undefined;

  const again: string[] = [];
  const tasks = ids.map((id): [string, TaskResult] => {
    const triesIn = (arm: readonly Observation[]): Try[] =>
      arm.flatMap(
        ({ context, values }) => (context === taskContext(id) && trySchema.safeParse(values).data) || [],
      );
    const task = taskNamed(id);
    const { isOpen, ...result } = judge(triesIn(lines.pet), triesIn(lines.baseline), task?.seen ?? "");
    if (isOpen) again.push(id);
    return [
      id,
      { ...result, title: task?.title, ...(task && isCost(result) && { reproduce: snippetOf(task) }) },
    ];
  });
  return { costs: { tasks: Object.fromEntries(tasks), removed: removedIn(lines) }, again };
}

function judge(pet: readonly Try[], baseline: readonly Try[], seen: string): Judgement {
  const [usual, own] = [baseline, pet].map((tries) => tries.filter(({ fault }) => !fault)) as [Try[], Try[]];
  // An answer outweighs a try that gave none.
  const failureIn = (tries: readonly Try[]): Try | undefined =>
    tries.find(({ fault, hung }) => fault && !hung) ??
    (tries.every(({ hung }) => hung) ? tries[0] : undefined);
  const [stock, failure] = [failureIn(baseline), failureIn(pet)];
  const say = ({ fault }: Try): string => fault.slice(0, LONGEST_FAULT).replace(/\.$/, "");

  if (stock && !stock.hung)
    return { outcome: "untested", detail: `It fails without the PET too: ${say(stock)}.` };
  if (stock && baseline.length >= LAUNCHES.ifHung)
    return { outcome: "untested", detail: "It never finishes without the PET either." };
  if (usual.length === 0 || pet.length === 0) {
    const detail = `It gave no result ${pet.length === 0 ? "with" : "without"} the PET.`;
    return { outcome: "untested", detail, unsettled: true, isOpen: true };
  }
  if (failure) {
    const isOpen = failure.hung && pet.length < LAUNCHES.ifHung;
    return { outcome: "broken", detail: `${seen} In the test, ${say(failure)}.`.trim(), isOpen };
  }
  return judgeSpeed(own, usual);
}

/** Whatever else a machine does can only add to a time, so each arm's shortest is its truest. */
function judgeSpeed(pet: readonly Try[], baseline: readonly Try[]): Judgement {
  const [own, usual] = [pet, baseline].map((tries) =>
    Math.max(1, Math.min(...tries.map(({ milliseconds }) => milliseconds))),
  ) as [number, number];
  const slowdown = Number((own / usual).toPrecision(2));
  const reaches = ({ times, milliseconds }: typeof SLOW): boolean =>
    own >= times * usual && own >= usual + milliseconds;
  if (!reaches(SLOW)) return { outcome: "works", slowdown };

  const times = `It took ${Math.round(own)} ms, against ${Math.round(usual)} ms without the PET`;
  const isOpen = pet.length < (reaches(FAR_SLOWER) ? LAUNCHES.ifFarSlower : LAUNCHES.ifSlow);
  // Each launch has tried it three times already. With no further one, that must do for a large difference.
  if (reaches(FAR_SLOWER) || pet.length > 1)
    return { outcome: "slow", detail: `${times}.`, slowdown, isOpen };
  return { outcome: "untested", detail: `${times}, in one launch only.`, slowdown, unsettled: true, isOpen };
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
  return gone.filter((name) => !gone.some((other) => name.startsWith(`${other}.`))).sort();
}
