import { setTimeout } from "node:timers/promises";
import { hasSettings } from "../../analysis/pet-parts.ts";
import type { Settings } from "../../analysis/schemas/config.ts";
import type { Cell, PlannedPet } from "../../analysis/schemas/plan.ts";
import type { Platform } from "../../analysis/schemas/platform.ts";
import { within } from "../../layers/driver/deadline.ts";
import { withScratchFolder } from "../../layers/driver/guard.ts";
import type { Machine } from "../../layers/driver/machine.ts";
import { type Controls, createProfile, type Remarks } from "../../layers/driver/profile.ts";
import type { Tab } from "../../layers/driver/tab.ts";
import type { PreparedPet } from "../../layers/pets/prepared.ts";
import type { Sites } from "../../layers/stores/store.ts";
import { pathOf, SURVEY_AT, surveyPathOf, TASK_BEGUN, tasksPathOf } from "../collect/protocol.ts";
import { loadsOf } from "../plan/loads.ts";
import { signTicket } from "../plan/ticket.ts";
import { loadDeep } from "./deep-load.ts";
import { applySettings } from "./extension-settings.ts";
import { injectScripts, WARM_UP_PATH } from "./pet-setup.ts";
import type { Place } from "./places.ts";
import { visitSteps } from "./stalls.ts";

/** One try at a cell. */
export interface Attempt {
  readonly run: string;
  readonly cell: Cell;
  readonly number: number;
  readonly settings: Settings;
  readonly machine: Machine;
  readonly platform: Platform;
  readonly pet?: PlannedPet;
  readonly prepared?: PreparedPet;
  readonly sites: Sites;
  readonly siteKeyHash?: string;
  /** The cell's turn among the browsers that may run at once. */
  readonly place: Place;
  /** Whether its browser may stay open out of turn while it waits for a late look. */
  readonly waitsAside: boolean;
  onLoad(): void;
  readonly signal?: AbortSignal;
}

/** What an attempt got done. It is filled in as the attempt goes, so it holds after a failure too. */
export interface Progress {
  browserVersion?: string;
  loads: number;
  /** When the first load ended, and how long after it the latest one began. */
  firstLoadAt?: number;
  watchedSeconds?: number;
  hasNoPrivateWindow?: true;
  remarks?: () => Promise<Remarks>;
}

/** A page gives up on a task or on a value well before this, unless that keeps its thread. */
const LEAST_PATIENCE_SECONDS = { survey: 15, tasks: 30 };

/** Takes one fresh profile through all of a cell's sessions. */
export function runAttempt(attempt: Attempt, progress: Progress): Promise<void> {
  const { cell, settings, pet, place, signal } = attempt;
  return withScratchFolder(async (folder) => {
    const { browser, runner, sweep, genuine } = cell;
    const profile = await createProfile({ ...attempt, browser, runner, sweep, genuine, folder });
    progress.browserVersion = profile.browserVersion;
    const lostSettings: string[] = [];
    progress.remarks = () => profile.remarks(lostSettings);
    const readBack =
      pet && hasSettings(pet)
        ? await applySettings(profile, pet, (tab) => warmUp(tab, attempt), settings.timeoutSeconds, signal)
        : undefined;
    for (const session of cell.reloads.keys()) {
      if (session === 1 && settings.idleMinutes > 0) {
        place.leave();
        await setTimeout(settings.idleMinutes * 60_000, undefined, { signal });
      }
      await place.take();
      signal?.throwIfAborted();
      const readsBack = readBack !== undefined && session === cell.reloads.length - 1;
      const visit = async (tab: Tab, controls: Controls): Promise<void> => {
        await visitSites(tab, controls, session, attempt, progress);
        if (readsBack) lostSettings.push(...(await readBack(controls)));
      };
      await profile.session(visit, {
        opensOwnPages: readsBack || loadsOf(cell, session, settings).some((load) => load.private),
        // The first round has shown, by the saved profile, that the PET loads and that nothing else does.
        isThrownAway: Boolean(cell.round) && session === cell.reloads.length - 1,
      });
    }
  });
}

/** An unrecorded load in both arms. Browsers and extensions finish starting during their first page. */
async function warmUp(tab: Tab, { sites, settings, prepared, pet, signal }: Attempt): Promise<void> {
  const inTime = <Result>(work: Promise<Result>): Promise<Result> =>
    within(settings.timeoutSeconds, "injecting the script", work, signal);
  const checkScripts = await inTime(injectScripts(tab.page, prepared));
  await tab.load(`${sites[1]}${WARM_UP_PATH}`, settings.timeoutSeconds);
  await inTime(checkScripts());
  await setTimeout((pet?.settleSeconds ?? 0) * 1000, undefined, { signal });
}

async function visitSites(
  first: Tab,
  { sweep, openPrivateWindow, replaceTab, stopListening }: Controls,
  session: number,
  attempt: Attempt,
  progress: Progress,
): Promise<void> {
  const { run, cell, sites, settings, signal } = attempt;
  const loads = loadsOf(cell, session, settings);
  const ticketOf = (site: number, load: number): string =>
    signTicket({ run, cell: cell.id, attempt: attempt.number, session, site, load }, cell.secret);
  let tab = first;
  await warmUp(tab, attempt);
  const lateFrom = performance.now() + (cell.lateSeconds ?? 0) * 1000;
  for (const { site, load, deep, late, libraries } of loads) {
    if (late) {
      if (attempt.waitsAside) attempt.place.leave();
      await setTimeout(Math.max(0, lateFrom - performance.now()), undefined, { signal });
    }
    const step = cell.sweep?.[load];
    if (step) {
      const { page } = tab;
      tab = await sweep(step);
      if (tab.page !== page) await injectScripts(tab.page, attempt.prepared);
    }
    const url = sites[site] + pathOf(ticketOf(site, load), { deep, libraries });
    if (progress.firstLoadAt)
      progress.watchedSeconds = Math.floor((performance.now() - progress.firstLoadAt) / 1000);
    // The further places and pages are as much work as another deep load.
    await (deep
      ? loadDeep(tab, url, settings.timeoutSeconds * (cell.deep ? 2 : 1))
      : tab.load(url, settings.timeoutSeconds));
    progress.firstLoadAt ??= performance.now();
    progress.loads += 1;
    attempt.onLoad();
  }

  const urls = loads
    .filter((load) => load.private)
    .map(({ site, load }) => `${sites[site]}/t/${ticketOf(site, load)}/private`);
  // What fails from here on is an open question, and must not cost the loads before it.
  const goOn = (): void => signal?.throwIfAborted();
  if (urls.length > 0) await loadPrivately(openPrivateWindow, urls, attempt, progress).catch(goOn);

  const freshTab = async (): Promise<Tab> => {
    tab = await replaceTab();
    await warmUp(tab, attempt);
    return tab;
  };
  const [survey, tasks] = [loads.find((load) => load.survey), loads.find((load) => load.tasks)];
  // Both call all there is, and say themselves what went wrong.
  if (survey ?? tasks) stopListening();
  if (survey)
    await visitSteps(tab, {
      mark: SURVEY_AT,
      urlAfter: (stuck) => sites[survey.site] + surveyPathOf(ticketOf(survey.site, survey.load), stuck),
      seconds: Math.max(settings.timeoutSeconds, LEAST_PATIENCE_SECONDS.survey),
      replaceTab: freshTab,
    }).catch(goOn);
  if (tasks)
    await visitSteps(tab, {
      mark: TASK_BEGUN,
      urlAfter: (stuck) =>
        sites[tasks.site] + tasksPathOf(ticketOf(tasks.site, tasks.load), stuck.at(-1), true),
      seconds: Math.max(settings.timeoutSeconds, LEAST_PATIENCE_SECONDS.tasks),
      replaceTab: freshTab,
    }).catch(goOn);
}

async function loadPrivately(
  open: Controls["openPrivateWindow"],
  urls: readonly string[],
  attempt: Attempt,
  progress: Progress,
): Promise<void> {
  const tab = await open();
  if (!tab) {
    progress.hasNoPrivateWindow = true;
    return;
  }
  await warmUp(tab, attempt);
  for (const url of urls) await tab.load(url, attempt.settings.timeoutSeconds);
}
