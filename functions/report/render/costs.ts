import { PAGE_START } from "../../../analysis/costs/records.ts";
import { acceptanceOf, type Costs, isCost, type TaskResult } from "../../../analysis/schemas/costs.ts";
import type { PetReport } from "../../../analysis/schemas/report.ts";
import { listOf } from "./format.ts";

export type Task = TaskResult & { readonly id: string; readonly title: string };

const MOST_APIS = 20;

/** The page's start comes first, since every visit pays for it. */
export function tasksOf(costs: Costs | undefined): Task[] {
  return Object.entries(costs?.tasks ?? {})
    .map(([id, task]) => ({ ...task, id, title: task.title || `the task ${id}` }))
    .sort((a, b) => Number(b.id === PAGE_START) - Number(a.id === PAGE_START));
}

/** The broken tasks, then the slow ones. An accepted one counts, because a user still meets it. */
export function costlyTasks(costs: Costs | undefined): Task[] {
  return tasksOf(costs)
    .filter(isCost)
    .sort((a, b) => Number(b.outcome === "broken") - Number(a.outcome === "broken"));
}

export function unsettledTasks(costs: Costs | undefined): Task[] {
  return tasksOf(costs).filter(({ unsettled }) => unsettled);
}

export function testedTasks(costs: Costs | undefined): Task[] {
  return tasksOf(costs).filter(({ outcome }) => outcome !== "untested");
}

export function times(ratio: number): string {
  return `${ratio.toLocaleString("en", { minimumSignificantDigits: 2, maximumSignificantDigits: 2 })} times`;
}

/** Only of a slow task: the others' times are noise, or the time that it took to fail. */
export function describeSlowdown({ outcome, slowdown }: TaskResult): string | undefined {
  return outcome === "slow" && slowdown !== undefined ? `It takes ${times(slowdown)} as long.` : undefined;
}

/** A line for each broken or slow task, one for the unsettled ones, and one for the removed APIs. Untrusted text. */
export function listCosts({ costs }: Pick<PetReport, "costs">): string[] {
  const open = unsettledTasks(costs).map(({ id }) => id);
  const describe = (task: Task): string =>
    [
      `[${acceptanceOf(task.id)}${task.accepted ? ", accepted" : ""}]`,
      `${task.outcome === "slow" ? "Slow" : "Broken"}: ${task.title}.`,
      task.detail ?? describeSlowdown(task),
    ]
      .filter(Boolean)
      .join(" ");
  return [
    ...costlyTasks(costs).map(describe),
    ...(open.length > 0 ? [`tasks with no clear result: ${listOf(open, 5, "more")}`] : []),
    ...(costs?.removed.length ? [`removed APIs: ${listOf(costs.removed, MOST_APIS, "more")}`] : []),
  ];
}
