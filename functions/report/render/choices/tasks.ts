import type { Costs, TaskOutcome } from "../../../../analysis/schemas/costs.ts";
import { tasksOf } from "../costs.ts";
import { type Difference, gather, type Kind } from "./difference.ts";

const KINDS = {
  works: { side: "gain", label: "no longer broken or slow" },
  onlySlow: { side: "gain", label: "no longer broken, but slow" },
  restored: { side: "gain", label: "APIs no longer removed" },
  broken: { side: "loss", label: "newly broken" },
  slow: { side: "loss", label: "newly slow" },
  removed: { side: "loss", label: "APIs newly removed" },
  unsure: { side: "unknown", label: "broken or slow with it, and untested with the other" },
  open: { side: "unknown", label: "tasks with no clear result with one or both" },
} satisfies Record<string, Kind>;

export function compareTasks(plainest: Costs | undefined, own: Costs | undefined): Difference[] {
  if (!plainest || !own)
    return [{ side: "unknown", label: "not measured", items: ["what it breaks and slows"] }];
  const byId = (costs: Costs) => new Map(tasksOf(costs).map((task) => [task.id, task]));
  const [before, after] = [byId(plainest), byId(own)];
  const tasks = [...new Map([...before, ...after]).values()].map(({ id, title }) => {
    const [from, to] = [before.get(id), after.get(id)];
    const kind = kindOfChange(from?.outcome ?? "untested", to?.outcome ?? "untested");
    return [title, kind ?? (from?.unsettled || to?.unsettled ? KINDS.open : undefined)] as const;
  });
  const onlyIn = (one: Costs, other: Costs, kind: Kind) =>
    one.removed.filter((api) => !other.removed.includes(api)).map((api) => [api, kind] as const);
  return gather(KINDS, [
    ...tasks,
    ...onlyIn(own, plainest, KINDS.removed),
    ...onlyIn(plainest, own, KINDS.restored),
  ]);
}

function kindOfChange(from: TaskOutcome, to: TaskOutcome): Kind | undefined {
  if (from === to) return undefined;
  if (to === "untested") return KINDS.open;
  if (from === "untested") return to === "works" ? KINDS.open : KINDS.unsure;
  return to === "slow" && from === "broken" ? KINDS.onlySlow : KINDS[to];
}
