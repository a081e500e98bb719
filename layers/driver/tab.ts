import { setTimeout } from "node:timers/promises";
import type { Page } from "puppeteer-core";
import { MaskmeterError, messageOf } from "../../analysis/errors.ts";
import { succeedsWithin, within } from "./deadline.ts";
import type { RunningBrowser } from "./launch.ts";
import { findSiteFault, navigationFault, SiteFaultError } from "./site-faults.ts";

/** The browser still runs, but the page did not report. */
export class SilentPageError extends MaskmeterError {
  override readonly name: string = "SilentPageError";
}

export interface Tab {
  readonly page: Page;
  /** Opens the fingerprinting page and waits until it has reported. A page that our site refused is asked for again. */
  load(url: string, seconds: number): Promise<void>;
}

const ANSWER_SECONDS = 10;
const BACK_OFF_SECONDS = [0.5, 1, 2, 4, 8];
/** A page that has not reported by then may be an error page, or be waiting for a frame that is one. */
const FAULT_CHECK_MS = 1000;

/** The one tab in which a session's loads happen. It closes all others, except the one that it is `beside`. */
export async function openTab(
  { remote, child }: RunningBrowser,
  signal?: AbortSignal,
  opened?: Page,
  beside?: Page,
): Promise<Tab> {
  const page = opened ?? (await remote.pages())[0] ?? (await remote.newPage());
  // An alert would hold the page until somebody answers it.
  page.on("dialog", (dialog) => void dialog.dismiss().catch(() => {}));
  const crashed = new Promise<never>((_, reject) => {
    page.once("error", () => reject(new MaskmeterError("the tab crashed")));
    child.exited.then(() => reject(new MaskmeterError(child.describeExit())));
  });
  crashed.catch(() => {});

  const report = async (url: string, ended: AbortSignal): Promise<void> => {
    await closeOtherTabs();
    await page.goto(url, { waitUntil: "domcontentloaded", timeout: 0 }).catch((error: unknown) => {
      throw navigationFault(messageOf(error)) ?? error;
    });
    const reported = page.waitForSelector('html[data-state="done"], html[data-state="error"]', {
      timeout: 0,
      signal: ended,
    });
    const root = await Promise.race([reported, watchForFaults(ended)]);
    const fault = await findSiteFault(page, false);
    if (fault) throw fault;
    const { state, message } = (await root?.evaluate((html) => ({ ...html.dataset }))) ?? {};
    if (state !== "done") throw new SilentPageError(`the page could not report: ${message?.slice(0, 300)}`);
  };

  const watchForFaults = async (ended: AbortSignal): Promise<never> => {
    for (;;) {
      await setTimeout(FAULT_CHECK_MS, undefined, { signal: ended });
      const fault = await findSiteFault(page, true);
      // A request of the page's own may yet succeed when it is tried again, but a document will not.
      if (fault && fault.where !== "request") throw fault;
    }
  };

  /** Extensions open welcome pages, and a tab behind one is throttled. */
  const closeOtherTabs = async (): Promise<void> => {
    const others = (await remote.pages()).filter((other) => other !== page && other !== beside);
    if (others.length === 0) return;
    await Promise.allSettled(others.map((other) => other.close()));
    await page.bringToFront();
  };

  const loadOnce = async (url: string, seconds: number): Promise<void> => {
    const ending = new AbortController();
    try {
      await within(seconds, "its load", Promise.race([report(url, ending.signal), crashed]), signal);
    } catch (error) {
      if (signal?.aborted || error instanceof SilentPageError || error instanceof SiteFaultError) throw error;
      // A crash fails whatever was under way too, with a message that does not say so.
      const answers = await Promise.race([crashed, succeedsWithin(ANSWER_SECONDS, remote.cookies())]);
      if (!answers) {
        const exited = await succeedsWithin(2, child.exited);
        throw new MaskmeterError(exited ? child.describeExit() : "the browser hung");
      }
      const cause = messageOf(error).replace(/ at https?:\S+|^Protocol error \(.*?\): | \S*@chrome:.*/gs, "");
      throw (await findSiteFault(page, true)) ?? new SilentPageError(`the page never reported: ${cause}`);
    } finally {
      ending.abort();
    }
  };

  return {
    page,
    async load(url, seconds) {
      for (const pause of BACK_OFF_SECONDS) {
        try {
          return await loadOnce(url, seconds);
        } catch (error) {
          if (!(error instanceof SiteFaultError && error.where === "page")) throw error;
        }
        // Browsers that were refused together must not come back together.
        await setTimeout(pause * 1000 * (0.5 + Math.random()), undefined, { signal });
      }
      await loadOnce(url, seconds);
    },
  };
}
