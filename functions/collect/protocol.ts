// What the collector and its pages agree on. This file is bundled into the pages too.
import type { Value } from "../../analysis/schemas/value.ts";

/** One address that both EasyList and EasyPrivacy block. No other path of the collector may match a list. */
export const BAIT_PATH = "/ad_top.jpg/__utm.gif";
/** The same picture, at an address that no list blocks. */
export const CONTROL_PATH = "/picture.gif";
export const PICTURE_WIDTH = 5;
export const WORKER_PATH = "/reader.js";
export const LIBRARIES_PATH = "/shelf.js";
export const SURVEY_WORKER_PATH = "/surveyor.js";

/** What the survey logs before each area, followed by its name, and in an area that once hung also by each path. */
export const SURVEY_AT = "maskmeter: survey ";

/** Where the files that tasks use begin. */
export const SAMPLES_PATH = "/samples/";
/** Answers with the collector's time, in milliseconds. */
export const CLOCK_PATH = "/clock";
/** What the page of tasks logs before each, followed by its id. */
export const TASK_BEGUN = "maskmeter: task ";
/** In the address of a load on which the fingerprinting libraries are to run. */
export const WITH_LIBRARIES = "?with";
/** What a deep load logs before it reads further. A driver hears this even if the page then hangs. */
export const TOP_PAGE_STORED = "maskmeter: the top page is stored";

/** What a page logs to have the driver move the pointer over it and press a key. */
export const INPUT_WANTED = "maskmeter: input wanted";

/** Where a load begins, on its site. */
export function pathOf(ticket: string, { deep, libraries }: { deep: boolean; libraries: boolean }): string {
  return `/t/${ticket}/${deep ? "deep" : ""}${libraries ? WITH_LIBRARIES : ""}`;
}

/** Where a load's survey is taken. `stuck` are the places at which earlier tries hung, as the page logged them. */
export function surveyPathOf(ticket: string, stuck: readonly string[] = []): string {
  const query = stuck.map((place) =>
    place.includes(" ") ? ["skip", place.replace(/\S+ /, "")] : ["slowly", place],
  );
  return `/t/${ticket}/survey${stuck.length > 0 ? `?${new URLSearchParams(query)}` : ""}`;
}

/** Where a load's tasks go on: at the task `from`, or after it if it was `stuck`. With none, they begin. */
export function tasksPathOf(ticket: string, from?: string, isStuck = false): string {
  return `/t/${ticket}/${from === undefined ? "start" : `tasks?${isStuck ? "stuck" : "from"}=${encodeURIComponent(from)}`}`;
}

/** A navigation request's headers. The collector keeps no state, so the page carries them back under a seal. */
export interface SealedHeaders {
  readonly values: Record<string, Value>;
  /** The names of all the headers, sorted. */
  readonly names: readonly string[];
  /** Absent on pages that store nothing. */
  readonly seal?: string;
}

/** What the collector tells a page's script. */
export interface PageSetup {
  readonly headers: SealedHeaders;
  /** The path of the load's ticket, with a slash at the end. Absent on pages that store nothing. */
  readonly base?: string;
  /** The origin of the third party that the page embeds. Present on deep loads. */
  readonly otherSite?: string;
  /** maskmeter started this browser, and confines it. Only then may a page ask for a position or an address. */
  readonly isDriven?: boolean;
  /** Whether the page reads its values a second time. */
  readonly twice?: boolean;
  /** The only attributes to read. */
  readonly only?: readonly string[];
  /** Whether the further places and routes are read too. */
  readonly further?: boolean;
  /** A deep load reads the top page and the plain routes, and nothing else. */
  readonly routesOnly?: boolean;
  /** On the page of tasks: those that are still to do. */
  readonly tasks?: readonly string[];
  /** Absent for the top page. A frame is `settled` or read `at-once`; the others are further pages of a load. */
  readonly role?: "settled" | "at-once" | "routes" | "strict-csp" | "private-window";
}

/** What a page read in one context. */
export interface ContextValues {
  readonly context: string;
  readonly values: Record<string, Value>;
  readonly headers?: SealedHeaders;
  /** Why the context has no values. */
  readonly unread?: "timeout" | "unavailable";
}
