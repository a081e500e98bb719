import { setTimeout } from "node:timers/promises";
import type { Page, Browser as Remote } from "puppeteer-core";
import type { BidiRemote } from "./launch.ts";

/** Opens a private window beside the ordinary one. Resolves to its page, or to nothing if this browser cannot. */
export type OpenPrivateWindow = (remote: Remote) => Promise<Page | undefined>;

/** Extensions that are allowed in Incognito run in such a context, and take it for Incognito. */
export const openPrivateInChromium: OpenPrivateWindow = async (remote) =>
  (await remote.createBrowserContext()).newPage();

/**
 * The driver's own contexts are containers, so the browser's window is asked. That takes system access at the
 * launch, and a Firefox that shows its windows to the driver, which version 140 does not. A browser that is always
 * private has no other kind of window.
 */
export const openPrivateInFirefox: OpenPrivateWindow = async (remote) => {
  const { connection } = remote as unknown as BidiRemote;
  const { result } = await connection.send<{ contexts: { context: string; url: string }[] }>(
    "browsingContext.getTree",
    { "moz:scope": "chrome", maxDepth: 0 },
  );
  const window = result.contexts.find(({ url }) => url === "chrome://browser/content/browser.xhtml");
  if (!window) return undefined;
  const earlier = await remote.pages();
  const opening = await connection.send<{ type: string }>("script.evaluate", {
    expression: `new Promise((done, fail) => {
      if (PrivateBrowsingUtils.isWindowPrivate(window)) return fail();
      const opened = OpenBrowserWindow({ private: true });
      opened.addEventListener("load", () => done(opened.delayedStartupPromise));
    })`,
    target: { context: window.context },
    awaitPromise: true,
  });
  while (opening.result.type === "success" && remote.connected) {
    const page = (await remote.pages()).find((one) => !earlier.includes(one));
    if (page) return page;
    await setTimeout(25);
  }
  return undefined;
};
