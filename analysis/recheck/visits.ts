// The visits of a recheck, for all the causes of one PET together.
import { PRIVATE_WINDOW } from "../contexts/places.ts";
import { groupBy } from "../group.ts";
import { genuineVisits, secondLook, type Visit, visitsFor } from "../review/visits.ts";
import { TOP_PAGE } from "../schemas/observation.ts";
import { SURVEY } from "../survey/records.ts";
import type { Inquiry, Need } from "./inquiry.ts";
import type { Judgement, Shortfall } from "./judge.ts";
import type { Earlier } from "./scope.ts";

/** With no question, it is the first on its platform. */
export type RecheckVisit = Omit<Visit, "question"> & Partial<Pick<Visit, "question">>;

/** Of one round's visits that only repeat a read. */
const MOST_REPEATS = 8;
const MOST_RELOADS = 50;

export function firstVisits(inquiries: readonly Inquiry[], earlier: Earlier): RecheckVisit[] {
  const { settings } = earlier.run.plan;
  const reloads = reloadsOf(earlier);
  return [...new Set(inquiries.flatMap(({ platforms }) => platforms))].flatMap((platform) => {
    const here = inquiries.filter(({ platforms }) => platforms.includes(platform));
    const across = here.filter(({ isAcrossLoads }) => isAcrossLoads);
    const findings = here.flatMap((inquiry) => inquiry.findings);
    const tasks = here.flatMap(({ task }) => task ?? []);
    const first = {
      platform,
      reloads: [across.length > 0 ? Math.max(reloads, settings.reloads) : reloads],
      ...(here.some(looksFurther) && { deep: true }),
      ...(findings.some(({ route }) => route === SURVEY) && { survey: true }),
      ...(tasks.length > 0 && { tasks }),
    };
    const looked = across.filter(({ shownOn }) => shownOn.includes(platform)).flatMap((one) => one.findings);
    if (looked.length === 0) return [first];
    const look = secondLook(platform, reloads, {
      deepChecks: settings.deepChecks,
      survey: false,
      lateSeconds: looked.some(({ route }) => route === "late") ? settings.lateSeconds : 0,
    });
    const privateWindow = looked.some(({ context }) => context === PRIVATE_WINDOW);
    return [first, { ...look, asksLibraries: false, privateWindow }];
  });
}

/** What would answer the open questions, as in any run, and the reads that are short. */
export function furtherVisits(
  judged: readonly (readonly [Inquiry, Judgement])[],
  earlier: Earlier,
  round: number,
): RecheckVisit[] {
  const platforms = [...new Set(judged.flatMap(([inquiry]) => inquiry.platforms))];
  // What gave no value twice would give none a third time.
  const short = judged
    .flatMap(([inquiry, judgement]) => (judgement.short ?? []).map((one) => ({ ...one, inquiry })))
    .filter(({ lack, quota, finding }) => round === 1 || lack < quota.count || (!finding && round === 2));
  const repeats = [...groupBy(short, ({ platform }) => platform)].flatMap(([platform, own]) =>
    repeatsOn(platform, own, earlier),
  );
  const questions = judged
    .flatMap(([, { open = [] }]) => open)
    .filter(({ question }) => question !== "unread" || round === 1);
  const genuine = genuineVisits(questions, earlier.run.plan.settings);
  return [
    ...new Map(genuine.map((visit) => [JSON.stringify(visit), visit])).values(),
    ...visitsFor(questions, repeats, { platforms, reloads: reloadsOf(earlier), sweeps: 0 }),
  ];
}

function repeatsOn(
  platform: string,
  short: readonly (Shortfall & { inquiry: Inquiry })[],
  earlier: Earlier,
): Visit[] {
  const launchesFor = (one: Shortfall): number => {
    const isOncePerLaunch = one.quota.byLaunch || !one.finding || one.finding.route === "first-visit";
    return isOncePerLaunch ? one.lack : isInEveryLoad(one) ? 1 : Math.ceil(one.lack / 2);
  };
  const launches = Math.min(MOST_REPEATS, Math.max(...short.map(launchesFor)));
  return Array.from({ length: launches }, (_, index) => {
    const own = short.filter((one) => launchesFor(one) > index);
    const findings = own.flatMap(({ finding }) => finding ?? []);
    const isLate = findings.some(({ route }) => route === "late");
    const wanted = own.map((one) =>
      isInEveryLoad(one) && !one.quota.byLaunch ? Math.ceil(one.lack / 2) + 1 : 1,
    );
    const reloads = Math.min(MOST_RELOADS, Math.max(reloadsOf(earlier), isLate ? 3 : 1, ...wanted));
    const tasks = [...new Set(own.flatMap(({ inquiry }) => inquiry.task ?? []))];
    const { deepChecks, lateSeconds } = earlier.run.plan.settings;
    return {
      question: tasks.length > 0 ? "costs" : "leak",
      platform,
      reloads: own.some(({ quota }) => quota.afterRestart) ? [reloads, reloads] : [reloads],
      ...(deepChecks && own.some(needsDeepLoad) && { deep: true }),
      ...(findings.some(({ route }) => route === SURVEY) && { survey: true }),
      ...(findings.some(({ context }) => context === PRIVATE_WINDOW) && { privateWindow: true }),
      ...(isLate && { lateSeconds }),
      ...(tasks.length > 0 && { tasks }),
    };
  });
}

/** The second look does so for a cause across loads, and a survey takes no deep load. */
function looksFurther({ isDeep, isAcrossLoads, findings }: Inquiry): boolean {
  return isDeep && !isAcrossLoads && findings.some(({ route }) => route !== SURVEY);
}

function isInEveryLoad({ finding }: Need): boolean {
  if (!finding?.attribute || (finding.context ?? TOP_PAGE) !== TOP_PAGE) return false;
  return (
    ["some-loads", "two-reads"].includes(finding.route ?? "") ||
    ["forms", "signs"].includes(finding.check ?? "")
  );
}

function needsDeepLoad(need: Need): boolean {
  const { finding } = need;
  return (
    finding !== undefined && finding.route !== SURVEY && finding.check !== "mask-off" && !isInEveryLoad(need)
  );
}

/** The fewest loads of each site that get past the values of its first loads. */
function reloadsOf({ whole }: Earlier): number {
  return (
    1 +
    Math.max(0, ...whole.evidence.changed.map(({ firstLoads }) => (firstLoads ? firstLoads.loads + 1 : 0)))
  );
}
