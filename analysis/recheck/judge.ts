import { wayToRead } from "../checks/readable-noise.ts";
import { sourceAt } from "../contexts/sources.ts";
import { distinctIn } from "../evidence/draws.ts";
import { drawsThatAreNotReal } from "../evidence/off-at-times.ts";
import { QUESTIONS, type Question } from "../evidence/question.ts";
import type { CellRecord } from "../report/coverage.ts";
import { isComplete } from "../report/coverage.ts";
import type { Measured } from "../report/measure.ts";
import { isCost } from "../schemas/costs.ts";
import type { Finding } from "../schemas/finding.ts";
import { TOP_PAGE } from "../schemas/observation.ts";
import type { RecheckedCause } from "../schemas/recheck.ts";
import { wasMeasured } from "../schemas/report.ts";
import { SURVEY } from "../survey/records.ts";
import { listOf } from "../words.ts";
import type { Inquiry, Need } from "./inquiry.ts";
import { countFor } from "./luck.ts";
import { doesNothing, lostMasks } from "./masks.ts";
import { readsOf, triesOf } from "./reads.ts";
import { isSameFinding } from "./targets.ts";

/** A need that is not met, and how many reads it lacks. */
export interface Shortfall extends Need {
  readonly lack: number;
}

/** The answer so far, and what could still change it. */
export interface Judgement extends Pick<RecheckedCause, "status" | "detail" | "remedy"> {
  readonly open?: readonly Question[];
  readonly short?: readonly Shortfall[];
}

/** The questions of how a mask varies. Each answer may bring on the next. */
const OF_VARIATION = ["standard", "tag", "boundary", "variants", "first-loads", "some-loads"];
const MOST_NAMED = 4;

/** `visits` are the PET's cells in this recheck, and `now` is what the engine makes of them. */
export function judge(inquiry: Inquiry, now: Measured, visits: readonly CellRecord[]): Judgement {
  const failure = visits.find(({ outcome }) => outcome?.status === "failed")?.outcome;
  if (failure) return unsettled(`The PET did not load: ${failure.message}`);
  if (!wasMeasured(now.status)) return unsettled(`The PET could not be measured: ${now.status.message}`);
  const found = foundAgain(inquiry, now);
  if (found) return found;

  const [error] = visits.flatMap(({ outcome }) => outcome?.errors ?? []);
  const threw = error ? ` The PET threw an error: ${error.message}` : "";
  const lost = lostMasks(inquiry, now);
  if (lost.length > 0) {
    const names = listOf([...new Set(lost.map(({ attribute }) => attribute))], MOST_NAMED, "more");
    return {
      ...unsettled(`The mask of ${names} was not seen, and to take a mask away mends nothing.${threw}`),
      ...(lost.every(({ mayBeLuck }) => mayBeLuck) && { short: onceMore(inquiry) }),
    };
  }
  if (doesNothing(now))
    return unsettled(`The PET now changes nothing, so it may not be running at all.${threw}`);
  if (inquiry.needsSweep) return unsettled("Only a sweep showed it, and that takes `maskmeter run`.");

  const open = now.open.filter((question) => bearsOn(question, inquiry));
  const short = inquiry.needs.flatMap((need) => shortfallOf(need, inquiry, now));
  const doubt = describeShortfalls(short) ?? describeOpen(open) ?? doubtOf(inquiry, now, visits);
  if (doubt) return { ...unsettled(doubt), open, short };
  return inquiry.task === undefined ? mended(inquiry) : judgeTask(inquiry, inquiry.task, now);
}

function foundAgain(inquiry: Inquiry, now: Measured): Judgement | undefined {
  const { id, task, findings } = inquiry;
  if (task !== undefined) {
    const result = now.tasks?.costs.tasks[task];
    if (!result || !isCost(result)) return undefined;
    const short = now.tasks?.again.includes(task) ? onceMore(inquiry) : [];
    return { status: "still-there", detail: result.detail ?? "", short };
  }
  // A finding goes to another cause when what explained it is gone.
  const own = findings.filter(({ kind }) => kind === findings[0]?.kind);
  const moved = now.findings.find((one) => own.some((old) => isSameFinding(one, old)))?.cause;
  const cause = now.causes.find((one) => one.id === id) ?? now.causes.find((one) => one.id === moved);
  return cause && { status: "still-there", detail: cause.summary, remedy: cause.remedy };
}

function judgeTask(inquiry: Inquiry, task: string, { tasks }: Measured): Judgement {
  const result = tasks?.costs.tasks[task];
  const isOpen = tasks?.again.includes(task) ?? true;
  if (result?.outcome === "works" && !isOpen)
    return { status: "mended", detail: "The task works, and the masks are still on." };
  const detail = result?.detail ?? "Its time could not be told from that of a busy machine.";
  return { ...unsettled(detail), short: isOpen ? onceMore(inquiry) : [] };
}

function bearsOn(
  { question, cause, attribute, route, context, isOptional }: Question,
  inquiry: Inquiry,
): boolean {
  if (isOptional) return false;
  if (cause === inquiry.id) return true;
  const own = inquiry.findings.filter(
    (finding) => attribute !== undefined && finding.attribute === attribute,
  );
  if ([route, context].includes(SURVEY)) return own.some((finding) => finding.route === SURVEY);
  return inquiry.isAcrossLoads && own.length > 0 && OF_VARIATION.includes(question);
}

function shortfallOf(need: Need, { task = "" }: Inquiry, now: Measured): Shortfall[] {
  const reads = need.finding ? readsOf(need.finding, now, need.platform) : triesOf(task, now);
  const lack = need.quota.count - countFor(need.quota, reads);
  return lack > 0 ? [{ ...need, lack }] : [];
}

/** What no further visit would mend. */
function doubtOf(inquiry: Inquiry, now: Measured, visits: readonly CellRecord[]): string | undefined {
  const mustEnd = visits.filter(({ cell }) => !cell.round || cell.question === "second-look");
  const lost = mustEnd.find(
    (record) => inquiry.platforms.includes(record.cell.platform) && !isComplete(record),
  );
  if (lost) return `A visit did not run to its end: ${lost.outcome?.message ?? "some loads were not stored"}`;
  for (const { finding, platform } of inquiry.needs) {
    if (finding?.attribute === undefined) continue;
    const { attribute, check = "" } = finding;
    const series = now.evidence.series(attribute);
    // A mask with several values may draw the real one, and the checks have weighed that, unless its noise can be read off.
    const isUnweighed = distinctIn(drawsThatAreNotReal(series)) <= 1 || wayToRead(series);
    const isLeak = ["leaks", "mask-off"].includes(check);
    if (isLeak && isUnweighed && readsOf(finding, now, platform).some(({ isHit }) => isHit))
      return `The real ${attribute} still showed, though not in a way that proves a leak.`;
    const { verdict, reason } = now.model[attribute] ?? {};
    if (inquiry.isAcrossLoads && series.masked.length > 0 && verdict !== "masked")
      return `The verdict on ${attribute} is now ${verdict} (${reason}).`;
  }
  return undefined;
}

function describeShortfalls(short: readonly Shortfall[]): string | undefined {
  const unread = short.filter(({ lack, quota }) => lack === quota.count);
  if (unread.length > 0) {
    const names = [...new Set(unread.map(({ finding }) => nameOf(finding)))];
    return `This gave no value to judge: ${listOf(names, MOST_NAMED, "more")}.`;
  }
  const [worst] = short.toSorted((a, b) => b.lack - a.lack);
  if (!worst) return undefined;
  const { count } = worst.quota;
  return `It did not show in ${count - worst.lack} reads of ${nameOf(worst.finding)}, but it takes ${count} to rule out luck.`;
}

function describeOpen([first]: readonly Question[]): string | undefined {
  return first && `The visits ended with this open, for ${nameOf(first)}: ${QUESTIONS[first.question]}`;
}

function nameOf(finding: Pick<Finding, "attribute" | "context" | "route"> | undefined): string {
  if (!finding) return "the task";
  const { attribute, context = TOP_PAGE, route } = finding;
  const where = [
    attribute,
    context !== TOP_PAGE && sourceAt(context, attribute ?? "").words,
    route && `(${route})`,
  ];
  return where.filter(Boolean).join(" ") || "the top page";
}

function mended({ shownOn }: Inquiry): Judgement {
  return {
    status: "mended",
    detail: `All that showed it was read again on ${listOf(shownOn)}, with the masks on, and it is gone.`,
  };
}

function onceMore({ needs }: Inquiry): Shortfall[] {
  return needs.map((need) => ({ ...need, lack: 1 }));
}

function unsettled(detail: string): Judgement {
  return { status: "unsettled", detail };
}
