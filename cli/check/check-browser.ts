import { randomBytes } from "node:crypto";
import { readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { messageOf } from "../../analysis/errors.ts";
import type { Arm } from "../../functions/check/arm.ts";
import { Check } from "../../functions/check/check.ts";
import { type CheckEvent, homeOf, type OnEvent, withCheckRoutes } from "../../functions/check/routes.ts";
import { serveCollector } from "../../functions/collect/loopback.ts";
import { runIdAt } from "../../functions/plan/step.ts";
import { makeReport } from "../../functions/report/step.ts";
import { STOPPED_CHECK_FILE } from "../../layers/stores/folder-files.ts";
import { setAside } from "../../layers/stores/set-aside.ts";
import { conclude } from "../output/finish-command.ts";
import type { Delivery } from "../output/write-report.ts";
import { tell } from "../terminal.ts";
import { readSavedCheck, restoreSessions, saveCheck } from "./saved-check.ts";

export interface CheckRequest {
  readonly out: string;
  readonly name?: string;
  readonly platform?: string;
  readonly port?: number;
  readonly resume?: boolean;
  readonly delivery: Delivery;
  readonly signal: AbortSignal;
}

const SYSTEMS: Partial<Record<NodeJS.Platform, string>> = { darwin: "macos", win32: "windows" };
/** How long the open tabs get to fetch the report. */
const LINGER_SECONDS = 5;
/** Such a browser loads none of our pages, so only the terminal can say this. */
const TOR_ADVICE = `Tor Browser cannot open these addresses until you set network.proxy.allow_hijacking_localhost to false in about:config.
Set it back afterwards: it keeps sites from reaching the programs on your machine.\n`;
const NEWS: Partial<Record<CheckEvent, string>> = {
  begun: "reading",
  done: "done",
  reloaded: "a page was reloaded, so the reading has to start again",
  resized: "the tab's size or zoom changed, so the reading has to start again",
  "blocks-localhost": "this browser blocks third parties under localhost, so 127.0.0.1 plays the third party",
  silent: "the page could not report. Allow its scripts and requests, and open the address again",
  "other-family":
    "that browser has another engine than the one already read. Open the address in one of the same kind",
};

/** Serves the two addresses until a person has taken both browsers through them, and gives the exit code. */
export async function checkBrowser(request: CheckRequest): Promise<number> {
  const { out, delivery, signal } = request;
  const saved = request.resume ? await readSavedCheck(out, request) : undefined;
  const { name = "my-pet", platform, port } = saved ?? request;
  const ending = randomBytes(3).toString("hex");
  const check = new Check({
    run: saved?.run ?? runIdAt(new Date(), ending),
    pet: name,
    platform: platform ?? `${SYSTEMS[process.platform] ?? process.platform}-${ending}`,
    offersRestart: Boolean(process.stdin.isTTY),
    tokens: saved?.arms.map(({ token }) => token),
  });
  if (saved) await restoreSessions(out, saved, check);
  const shown = new Set<Arm>();
  const onEvent: OnEvent = (arm, event) => {
    if (event === "reported") {
      shown.add(arm);
      check.announce();
    } else if (NEWS[event]) tellOf(arm, NEWS[event]);
  };
  const server = await serveCollector({
    store: check,
    port,
    around: (collector) => withCheckRoutes(collector, check, onEvent),
    onError: (error) => tell(`maskmeter: ${messageOf(error)}`),
  });
  try {
    // People may have to put each name into their hosts file, so the sites embed each other.
    check.sites = [server.sites[0], server.sites[1]];
    const [baseline, pet] = check.arms;
    tell(`Open this address in your browser without the PET:\n${homeOf(check, baseline)}`);
    tell(`Open this one in the same browser with the PET:\n${homeOf(check, pet)}\n`);
    tell(TOR_ADVICE);
    for (const arm of check.arms) if (arm.sessions.length > 0) tellOf(arm, "done before the stop, and kept");
    await gather(check, out, signal);

    const report = await makeReport({ observations: check.observations });
    const code = await conclude(report, delivery, { out, maySkip: false });
    await rm(join(out, STOPPED_CHECK_FILE), { force: true });
    check.report = await readFile(join(out, "index.html"), "utf8");
    check.announce();
    const patience = AbortSignal.any([signal, AbortSignal.timeout(LINGER_SECONDS * 1000)]);
    await check.until(() => shown.size === check.arms.length, patience).catch(() => {});
    return code;
  } finally {
    check.end();
    await server.close();
  }
}

function tellOf({ cell }: Arm, news: string): void {
  tell(`${cell.pet === null ? "Without" : "With"} the PET: ${news}`);
}

/** Waits for the sessions, and saves each as it ends, so that stopping loses none. */
async function gather(check: Check, out: string, signal: AbortSignal): Promise<void> {
  const sessions = (): number => check.arms.reduce((sum, arm) => sum + arm.sessions.length, 0);
  let saved = sessions();
  let stopAsking: (() => void) | undefined;
  try {
    while (!check.isComplete || saved < sessions()) {
      const mayRestart = check.stageOf(check.arms[0]).startsWith("restart");
      if (mayRestart) stopAsking ??= offerRestart(check);
      await check.until(() => check.isComplete || saved < sessions(), signal);
      if (saved === 0) await setAside(out);
      saved = sessions();
      await saveCheck(out, check);
    }
  } finally {
    stopAsking?.();
  }
}

function offerRestart(check: Check): () => void {
  tell(
    "\nTo see whether the mask outlasts a restart, quit each browser entirely, start it again, and open its address again.\nOr press Enter to skip that, and get the report.",
  );
  const skip = (): void => check.skipRestart();
  const input = createInterface({ input: process.stdin, terminal: false }).on("line", skip).on("close", skip);
  return () => input.close();
}
