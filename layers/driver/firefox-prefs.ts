import type { Browser } from "puppeteer-core";
import { MaskmeterError } from "../../analysis/errors.ts";
import type { BidiRemote } from "./launch.ts";

/**
 * Changes prefs in a Firefox that was started with `--remote-allow-system-access`. Only their defaults change, so
 * a PET's own values still come first.
 */
export async function setPrefs(browser: Browser, prefs: Readonly<Record<string, string>>): Promise<void> {
  const { connection } = browser as unknown as BidiRemote;
  const tree = await connection.send<{ contexts: { context: string }[] }>("browsingContext.getTree", {
    "moz:scope": "chrome",
    maxDepth: 0,
  });
  const { result } = await connection.send<{ exceptionDetails?: { text: string } }>("script.callFunction", {
    functionDeclaration: `(prefs) => {
      for (const [name, value] of Object.entries(JSON.parse(prefs)))
        Services.prefs.getDefaultBranch("").setStringPref(name, value);
    }`,
    arguments: [{ type: "string", value: JSON.stringify(prefs) }],
    target: { context: tree.result.contexts[0]?.context },
    awaitPromise: false,
  });
  if (result.exceptionDetails)
    throw new MaskmeterError(`Firefox did not take a pref: ${result.exceptionDetails.text}`);
}
