import { KIT } from "../../../../analysis/costs/kit.ts";
import { LONGEST_FAULT, type Try } from "../../../../analysis/costs/records.ts";
import type { Work } from "../../../../analysis/costs/task.ts";
import { CLOCK_PATH } from "../../protocol.ts";
import { within } from "../read.ts";

const PATIENCE_MS = 12_000;
const MOST_TRIES = 3;
/** A task that is so quick cannot be slow, and one that takes so long is not worth timing again. */
const TIMED_AGAIN = { from: 100, upTo: 4000 };

/** Does a task until it is clear how it goes: two wrong answers, or its shortest time. Undefined if the PET may not be to blame. */
export async function tryTask(work: Work): Promise<Try | undefined> {
  const times: number[] = [];
  const faults: string[] = [];
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    performance.clearResourceTimings?.();
    const began = await askClock();
    const fault = await within(
      PATIENCE_MS,
      work(KIT).then(() => "", describe),
    );
    const milliseconds = (await askClock()) - began;
    cleanUp();
    if (fault !== "" && wasDisturbed()) return undefined;
    if (fault === undefined) return { fault: "it never finished", hung: true, milliseconds: 0 };
    if (fault && faults.push(fault) > 1) return { fault, hung: false, milliseconds: 0 };
    if (!fault && milliseconds >= 0) times.push(milliseconds);
    if (times.length > 0 && (Math.min(...times) < TIMED_AGAIN.from || milliseconds > TIMED_AGAIN.upTo)) break;
  }
  return times.length > 0 ? { fault: "", hung: false, milliseconds: Math.min(...times) } : undefined;
}

/** A PET may coarsen, stop or falsify the page's own clocks. */
async function askClock(): Promise<number> {
  const answer = await fetch(CLOCK_PATH).catch(() => undefined);
  return answer?.ok ? Number(await answer.text()) : Number.NaN;
}

function describe(error: unknown): string {
  const { name, message } = Object(error) as Partial<Error>;
  const text =
    name === "Error" ? message : `it failed with ${[name, message].filter(Boolean).join(": ") || "an error"}`;
  return (text || "it failed").slice(0, LONGEST_FAULT);
}

/** A tab that is out of sight draws no frames, and our own site may have been too busy to answer. */
function wasDisturbed(): boolean {
  const requests = performance.getEntriesByType("resource") as PerformanceResourceTiming[];
  return (
    document.hidden || requests.some(({ responseStatus }) => responseStatus === 429 || responseStatus >= 500)
  );
}

function cleanUp(): void {
  for (const element of document.querySelectorAll<HTMLCanvasElement>("[data-task]")) {
    const type = element.dataset.task as "webgl" | "";
    try {
      if (type) element.getContext(type)?.getExtension("WEBGL_lose_context")?.loseContext();
    } catch {
      // A PET that breaks this has broken the task too.
    }
    element.remove();
  }
}
