import type { ConsoleMessage } from "puppeteer-core";
import { SiteFaultError } from "../../layers/driver/site-faults.ts";
import type { Tab } from "../../layers/driver/tab.ts";
import { withInput } from "./input.ts";

/** A page that does many things in turn, and logs each before it begins. */
export interface Steps {
  /** What each of those lines begins with. The rest names the step. */
  readonly mark: string;
  /** The address that goes on without the steps at which the page has stopped so far. */
  urlAfter(stuck: readonly string[]): string;
  /** How long one step may take. */
  readonly seconds: number;
  /** A tab with the PET ready in it, in place of one that hangs. */
  replaceTab(): Promise<Tab>;
}

const MOST_STUCK = 8;
const LONGEST_VISIT_SECONDS = 900;

/** Takes a tab through the steps. One that hangs or crashes it costs only itself: a fresh tab goes on without it. */
export async function visitSteps(first: Tab, steps: Steps): Promise<void> {
  const stuck: string[] = [];
  for (let tab = first; stuck.length <= MOST_STUCK; tab = await steps.replaceTab()) {
    const step = await loadUntilStuck(tab, steps.urlAfter(stuck), steps);
    if (step === undefined) return;
    stuck.push(step);
  }
}

/** Resolves to the step at which the page stopped, if it did. Rejects if no step is to blame. */
async function loadUntilStuck(tab: Tab, url: string, { mark, seconds }: Steps): Promise<string | undefined> {
  let step: string | undefined;
  let timer: NodeJS.Timeout | undefined;
  const stalled = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error("the page stalled")), seconds * 1000);
  });
  const hear = (message: ConsoleMessage): void => {
    if (!message.text().startsWith(mark)) return;
    step = message.text().slice(mark.length);
    timer?.refresh();
  };
  tab.page.on("console", hear);
  try {
    await Promise.race([withInput(tab.page, () => tab.load(url, LONGEST_VISIT_SECONDS)), stalled]);
    return undefined;
  } catch (error) {
    if (error instanceof SiteFaultError || step === undefined) throw error;
    return step;
  } finally {
    clearTimeout(timer);
    tab.page.off("console", hear);
  }
}
