import { randomBytes } from "node:crypto";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { messageOf } from "../../analysis/errors.ts";
import type { Arm } from "../../functions/check/arm.ts";
import { Check } from "../../functions/check/check.ts";
import { homeOf, type OnEvent, withCheckRoutes } from "../../functions/check/routes.ts";
import { serveCollector } from "../../functions/collect/loopback.ts";
import { runIdAt } from "../../functions/plan/step.ts";
import { makeReport } from "../../functions/report/step.ts";
import { writeOutput } from "../../layers/output.ts";
import { OBSERVATIONS_FILE } from "../../layers/stores/folder-files.ts";
import { setAside } from "../../layers/stores/set-aside.ts";
import { conclude } from "../output/finish-command.ts";
import type { Delivery } from "../output/write-report.ts";
import { tell } from "../terminal.ts";

export interface CheckRequest {
  readonly out: string;
  readonly name: string;
  readonly platform?: string;
  readonly port: number;
  readonly delivery: Delivery;
  readonly signal: AbortSignal;
}

const SYSTEMS: Partial<Record<NodeJS.Platform, string>> = { darwin: "macos", win32: "windows" };
/** How long the open tabs get to fetch the report. */
const LINGER_SECONDS = 5;
const NEWS = {
  begun: "reading",
  done: "done",
  silent: "the page could not report. Allow its scripts and requests, and open the address again",
  "other-family":
    "that browser has another engine than the one already read. Open the address in one of the same kind",
};

/** Serves the two addresses until a person has taken both browsers through them, and gives the exit code. */
export async function checkBrowser(request: CheckRequest): Promise<number> {
  const { out, name, port, delivery, signal } = request;
  const ending = randomBytes(3).toString("hex");
  const check = new Check({
    run: runIdAt(new Date(), ending),
    pet: name,
    platform: request.platform ?? `${SYSTEMS[process.platform] ?? process.platform}-${ending}`,
    offersRestart: Boolean(process.stdin.isTTY),
  });
  const shown = new Set<Arm>();
  const onEvent: OnEvent = (arm, event) => {
    if (event === "reported") {
      shown.add(arm);
      check.announce();
    } else if (event !== "replaced")
      tell(`${arm.cell.pet === null ? "Without" : "With"} the PET: ${NEWS[event]}`);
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
    await gather(check, out, signal);

    const report = await makeReport({ observations: check.observations });
    const code = await conclude(report, delivery, { out, maySkip: false });
    check.report = await readFile(join(out, "index.html"), "utf8");
    check.announce();
    const patience = AbortSignal.any([signal, AbortSignal.timeout(LINGER_SECONDS * 1000)]);
    await check.until(() => shown.size === check.arms.length, patience).catch(() => {});
    return code;
  } finally {
    await server.close();
  }
}

/** Waits for the sessions, and saves each as it ends, so that stopping loses none. */
async function gather(check: Check, out: string, signal: AbortSignal): Promise<void> {
  const sessions = (): number => check.arms.reduce((sum, arm) => sum + arm.sessions.length, 0);
  let saved = 0;
  let stopAsking: (() => void) | undefined;
  try {
    while (!check.isComplete || saved < sessions()) {
      await check.until(() => check.isComplete || saved < sessions(), signal);
      if (saved === 0) await setAside(out);
      saved = sessions();
      const lines = check.observations.map((line) => `${JSON.stringify(line)}\n`);
      await writeOutput(join(out, OBSERVATIONS_FILE), lines.join(""));
      if (check.stageOf(check.arms[0]).startsWith("restart")) stopAsking ??= offerRestart(check);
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
