import type { ConsoleMessage } from "puppeteer-core";
import { SilentPageError, type Tab } from "../../layers/driver/tab.ts";
import { TOP_PAGE_STORED } from "../collect/protocol.ts";
import { withInput } from "./input.ts";

/**
 * A frame that never gives the thread back hangs the whole page. Once the top page is stored, that must not cost
 * the cell: the report then names the contexts that are missing.
 */
export async function loadDeep(tab: Tab, url: string, seconds: number): Promise<void> {
  let isStored = false;
  const hear = (message: ConsoleMessage): void => {
    isStored ||= message.text() === TOP_PAGE_STORED;
  };
  tab.page.on("console", hear);
  try {
    await withInput(tab.page, () => tab.load(url, seconds));
  } catch (error) {
    if (!(isStored && error instanceof SilentPageError)) throw error;
  } finally {
    tab.page.off("console", hear);
  }
}
