import type { ConsoleMessage, Page } from "puppeteer-core";
import { INPUT_WANTED } from "../collect/protocol.ts";

/** Gives a page real input whenever it asks during `work`. Events that a script makes tell nothing of the machine. */
export async function withInput<Result>(page: Page, work: () => Promise<Result>): Promise<Result> {
  const give = async (): Promise<void> => {
    // A pointer that is already there does not move.
    for (const y of [11, 10]) await page.mouse.move(10, y);
    await page.keyboard.press("Shift");
  };
  const hear = (message: ConsoleMessage): void => {
    // The page gives up by itself if no input comes.
    if (message.text() === INPUT_WANTED) give().catch(() => {});
  };
  page.on("console", hear);
  try {
    return await work();
  } finally {
    page.off("console", hear);
  }
}
