import type { ConsoleMessage } from "puppeteer-core";
import { SiteFaultError } from "../../layers/driver/site-faults.ts";
import type { Tab } from "../../layers/driver/tab.ts";
import { TASK_BEGUN, tasksPathOf } from "../collect/protocol.ts";

export interface TaskVisit {
  readonly site: string;
  readonly ticket: string;
  /** A tab with the PET ready in it, in place of one that hangs. */
  replaceTab(): Promise<Tab>;
  readonly timeoutSeconds: number;
}

/** The page gives up on a task well before this, unless the task keeps its thread. */
const LEAST_PATIENCE_SECONDS = 30;
const MOST_STUCK = 8;
const LONGEST_VISIT_SECONDS = 900;

/** Takes a tab through a cell's tasks. One that hangs or crashes it costs only itself: a fresh tab goes on with the next. */
export async function visitTasks(
  first: Tab,
  { site, ticket, replaceTab, timeoutSeconds }: TaskVisit,
): Promise<void> {
  const seconds = Math.max(timeoutSeconds, LEAST_PATIENCE_SECONDS);
  let [tab, stuck]: [Tab, string | undefined] = [first, undefined];
  for (let times = 0; times <= MOST_STUCK; times++) {
    const task = await loadUntilStuck(tab, site + tasksPathOf(ticket, stuck, true), seconds);
    if (task === undefined) return;
    [tab, stuck] = [await replaceTab(), task];
  }
}

/** Resolves to the task at which the page stopped, if it did. Rejects if no task is to blame. */
async function loadUntilStuck(tab: Tab, url: string, seconds: number): Promise<string | undefined> {
  let task: string | undefined;
  let timer: NodeJS.Timeout | undefined;
  const stalled = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error("the tasks stalled")), seconds * 1000);
  });
  const hear = (message: ConsoleMessage): void => {
    const [, begun] = new RegExp(`^${TASK_BEGUN}([\\w-]+)$`).exec(message.text()) ?? [];
    if (begun === undefined) return;
    task = begun;
    timer?.refresh();
  };
  tab.page.on("console", hear);
  try {
    await Promise.race([tab.load(url, LONGEST_VISIT_SECONDS), stalled]);
    return undefined;
  } catch (error) {
    if (error instanceof SiteFaultError || task === undefined) throw error;
    return task;
  } finally {
    clearTimeout(timer);
    tab.page.off("console", hear);
  }
}
