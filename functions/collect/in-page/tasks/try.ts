import { KIT } from "../../../../analysis/costs/kit.ts";
import { LONGEST_FAULT, PATIENCE_MS, type Try } from "../../../../analysis/costs/records.ts";
import type { Work } from "../../../../analysis/costs/task.ts";
import { CLOCK_PATH } from "../../protocol.ts";
import { within } from "../read.ts";

/** How many right answers settle it. A task that is quick cannot be slow, and a long one is not worth timing again. */
const RIGHT_ANSWERS = { ifQuickOrLong: 1, otherwise: 3, afterAWrongOne: 4 };
const TIMED_AGAIN = { from: 100, upTo: 4000 };
const CLOCK_READINGS = 8;

/** What asking the time costs by itself. A PET that slows each request would else seem to slow each task. */
export async function timeClock(): Promise<number> {
  const readings: number[] = [];
  while (readings.length < CLOCK_READINGS) readings.push(await askClock());
  const steps = readings.slice(1).map((time, at) => time - (readings[at] ?? 0));
  return Math.min(...steps) || 0;
}

/** Does a task until it is clear how it goes: two wrong answers, or its shortest time. Undefined if the PET may not be to blame. */
export async function tryTask(work: Work, clockMilliseconds: number): Promise<Try | undefined> {
  const times: number[] = [];
  // Asked once, since a task's own pop-up hides the page for a moment.
  const wasHidden = document.hidden;
  let wasWrong = false;
  for (;;) {
    performance.clearResourceTimings?.();
    const began = await askClock();
    const fault = await within(
      PATIENCE_MS,
      work(KIT).then(() => "", describe),
    );
    const time = Math.max(0, (await askClock()) - began - clockMilliseconds);
    cleanUp();
    const isInDoubt = fault !== "" || (wasHidden && time >= TIMED_AGAIN.from);
    if (isInDoubt && wasDisturbed()) return undefined;
    if (fault === undefined) return { fault: "it never finished", hung: true, milliseconds: 0 };
    if (fault && wasWrong) return { fault, hung: false, milliseconds: 0 };
    if (fault) wasWrong = true;
    else if (Number.isNaN(time)) return undefined;
    else times.push(time);

    const milliseconds = Math.min(...times);
    const isPlain = milliseconds < TIMED_AGAIN.from || time > TIMED_AGAIN.upTo;
    const needed = RIGHT_ANSWERS[wasWrong ? "afterAWrongOne" : isPlain ? "ifQuickOrLong" : "otherwise"];
    if (times.length >= needed) return { fault: "", hung: false, milliseconds };
  }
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

/** A tab that is out of sight draws no frames and delays its timers, and our own site may have been too busy to answer. */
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
