import { taskNamed } from "../../../../analysis/costs/list.ts";
import { APIS, PAGE_START, type Try, taskContext } from "../../../../analysis/costs/records.ts";
import { type PageSetup, TASK_BEGUN } from "../../protocol.ts";
import { adBlock } from "../probes/blockers.ts";
import { readSettled } from "../read-settled.ts";
import { submit } from "../submit.ts";
import { listApis } from "./apis.ts";
import { timeClock, tryTask } from "./try.ts";

const STUCK: Try = { fault: "the page hung or crashed", hung: true, milliseconds: 0 };

/** Does the tasks in turn, and stores each as it ends. Gives the address of a fresh page if the rest need one. */
export async function doTasks({ base, otherSite, tasks = [] }: PageSetup): Promise<string | undefined> {
  const query = new URLSearchParams(location.search);
  const store = (id: string, values: Try): Promise<void> =>
    submit(`${base}result`, [{ context: taskContext(id), values }]);
  document.documentElement.dataset.otherSite = otherSite;
  await readSettled({}, [], adBlock);
  if (query.has("start")) await submit(`${base}result`, [{ context: APIS, values: { names: listApis() } }]);
  const clockMilliseconds = await timeClock();

  for (const [index, id] of tasks.entries()) {
    const task = taskNamed(id);
    if (id === query.get("stuck")) await store(id, STUCK);
    else if (id === PAGE_START)
      await store(id, { fault: "", hung: false, milliseconds: Number(query.get("start")) });
    else if (typeof task?.run === "function") {
      console.debug(TASK_BEGUN + id);
      const result = await tryTask(task.run, clockMilliseconds);
      if (result) await store(id, result);
      // One that never finished may still be at work.
      const next = tasks[index + 1];
      if (task.spoilsPage || result?.hung) return next && `${base}tasks?from=${next}`;
    }
  }
  return undefined;
}
