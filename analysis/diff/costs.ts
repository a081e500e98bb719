import type { Costs, TaskResult } from "../schemas/costs.ts";
import type { CostsChange, Effect, TaskChange } from "../schemas/diff.ts";

const HARM = { works: 0, slow: 1, broken: 2 };

export function changedCosts(before: Costs | undefined, after: Costs | undefined): CostsChange | undefined {
  if (!before && !after) return undefined;
  if (!before || !after) return { onlyIn: before ? "old" : "new", tasks: [], removed: [], restored: [] };
  const [earlier, later] = [new Map(Object.entries(before.tasks)), new Map(Object.entries(after.tasks))];
  return {
    tasks: [...new Set([...later.keys(), ...earlier.keys()])].flatMap((task) =>
      changedTask(task, earlier.get(task), later.get(task)),
    ),
    removed: after.removed.filter((api) => !before.removed.includes(api)),
    restored: before.removed.filter((api) => !after.removed.includes(api)),
  };
}

function changedTask(task: string, before?: TaskResult, after?: TaskResult): TaskChange[] {
  const effect = effectOf(before, after);
  if (!effect) return [];
  const title = after?.title ?? before?.title;
  return [{ task, title, from: before?.outcome, to: after?.outcome, detail: after?.detail, effect }];
}

function effectOf(before?: TaskResult, after?: TaskResult): Effect | undefined {
  const [from, to] = [before?.outcome ?? "untested", after?.outcome ?? "untested"];
  if (from === to) return undefined;
  if (to === "untested") return "evidence-lost";
  if (from === "untested") return "evidence-gained";
  if (HARM[to] < HARM[from]) return "improvement";
  return after?.accepted ? "changed" : "regression";
}
