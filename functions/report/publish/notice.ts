import { diffReports } from "../../../analysis/diff/reports.ts";
import { describeCircumstance, STATUS_RANK } from "../../../analysis/diff/wording.ts";
import { groupBy } from "../../../analysis/group.ts";
import type { IndexEntry } from "../../../analysis/schemas/index-file.ts";
import { type PetReport, type Report, wasMeasured } from "../../../analysis/schemas/report.ts";
import type { Notice } from "../../../layers/aws/topic.ts";
import { OUT_OF_TIME } from "../../plan/time-limit.ts";

export interface NoticeRequest {
  readonly run: string;
  readonly report: Report;
  /** Newest first. */
  readonly earlier: readonly IndexEntry[];
  readonly failedJobs: number;
  readonly isUnreviewed?: boolean;
  /** Where the reader finds the report. */
  readonly address: string;
  findReport(run: string): Promise<Report | undefined>;
}

/** With these, a message stays far below the 256 KB that SNS takes. */
const MOST_LINES = 100;
const LONGEST_LINE = 400;
const LONGEST_SUBJECT = 99;
const MOST_RUNS_BACK = 7;

/** What a run has to tell the alerts topic, if anything: broken PETs, regressions, steps that were given up, and lack of time. */
export async function composeNotice(request: NoticeRequest): Promise<Notice | undefined> {
  const { run, report, failedJobs, isUnreviewed, address } = request;
  const [broken, regressions] = [findBroken(request), await findRegressions(request)];
  const isLate = report.experiment?.notes.includes(OUT_OF_TIME);
  const headlines = [
    broken.length > 0 && `${count(broken.length, "PET")} not ok`,
    regressions.length > 0 && count(regressions.length, "regression"),
    failedJobs > 0 ? count(failedJobs, "failed job") : isUnreviewed && "no review",
    isLate && "short of time",
  ].filter(Boolean);
  if (headlines.length === 0) return undefined;

  const news = [...broken, ...regressions];
  const lines = [
    ...news
      .slice(0, MOST_LINES)
      .map((line) => line.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, " ").slice(0, LONGEST_LINE)),
    news.length > MOST_LINES && `and ${news.length - MOST_LINES} more`,
    failedJobs > 0 &&
      `${count(failedJobs, "job")} failed in spite of retries. The report says which evidence is missing.`,
    isUnreviewed && "The review step failed in spite of retries, so open questions stayed inconclusive.",
    isLate && OUT_OF_TIME,
  ].filter(Boolean);
  return {
    subject: `maskmeter: ${headlines.join(", ")} in run ${run}`.slice(0, LONGEST_SUBJECT),
    message: `${lines.join("\n")}\n\nThe report: ${address}\n`,
  };
}

/** The PETs whose status is worse than in their last run, or not ok in their first. */
function findBroken({ report, earlier }: NoticeRequest): string[] {
  return report.pets.flatMap(({ id, browser, status, message }) => {
    const before = earlier
      .flatMap(({ pets }) => pets)
      .find((pet) => pet.id === id && pet.browser === browser);
    if (STATUS_RANK[status] >= STATUS_RANK[before?.status ?? "ok"]) return [];
    return `${id}: ${before ? `${before.status} → ` : ""}${status}${message ? `: ${message}` : ""}`;
  });
}

/** Each PET is compared with the last run that measured it, or one failed night would hide a regression for good. */
async function findRegressions(request: NoticeRequest): Promise<string[]> {
  const { report, earlier, findReport } = request;
  const lastMeasured = (pet: PetReport): string =>
    earlier.find(({ pets }) => pets.some((then) => then.id === pet.id && wasMeasured(then)))?.run ?? "";
  // A PET that has stopped working is news on the first such night only.
  const against = (pet: PetReport): string =>
    wasMeasured(pet) ? lastMeasured(pet) : (earlier[0]?.run ?? "");
  const lines: string[] = [];
  for (const [run, pets] of groupBy(report.pets, against)) {
    const older = run && (await findReport(run));
    if (!older) continue;
    const diff = diffReports(await withSettledTasks(older, run, request), { ...report, pets });
    for (const { pet, message } of diff.regressions) {
      const versions = diff.pets.find(({ id }) => id === pet)?.versions.map(describeCircumstance) ?? [];
      lines.push(`${pet}: ${message} (${[`since run ${run}`, ...versions].join("; ")})`);
    }
  }
  return lines;
}

/** A task that `run` left unsettled takes its outcome from the runs before, or that night would hide its breaking. */
async function withSettledTasks(
  older: Report,
  run: string,
  { earlier, findReport }: NoticeRequest,
): Promise<Report> {
  const pets = older.pets.map((pet) => ({ ...pet, costs: structuredClone(pet.costs) }));
  const before = earlier.slice(earlier.findIndex((entry) => entry.run === run) + 1);
  for (const entry of before.slice(0, MOST_RUNS_BACK)) {
    const open = pets.filter(({ costs }) => Object.values(costs?.tasks ?? {}).some((task) => task.unsettled));
    if (open.length === 0) break;
    const report = await findReport(entry.run);
    for (const { id, browser, costs } of open) {
      const then = report?.pets.find((pet) => pet.id === id && pet.browser === browser);
      for (const [task, result] of Object.entries(then?.costs?.tasks ?? {})) {
        if (costs?.tasks[task]?.unsettled) costs.tasks[task] = result;
      }
    }
  }
  return { ...older, pets };
}

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}
