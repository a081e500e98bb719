import { randomBytes } from "node:crypto";
import { EDITION } from "../../analysis/contexts/places.ts";
import { TASK_IDS } from "../../analysis/costs/list.ts";
import { PAGE_START, taskContext } from "../../analysis/costs/records.ts";
import type { Family } from "../../analysis/schemas/names.ts";
import { type Observation, TOP_PAGE } from "../../analysis/schemas/observation.ts";
import type { Cell } from "../../analysis/schemas/plan.ts";
import { SURVEY } from "../../analysis/survey/records.ts";
import { ALL_CHECKS, type Load, loadsOf } from "../plan/loads.ts";
import { newSecret } from "../plan/step.ts";
import type { Disturbance } from "./protocol.ts";

/** Loads per site, before and after the restart. No review can ask for more, so they are more than a run begins with. */
const RELOADS = [6, 3];
const TRIES_PER_LOAD = 3;
/** After so many new starts the person is asked, since a PET that is the cause would bring them about for ever. */
const UNASKED_STARTS: Record<Disturbance, number> = { reloaded: 10, resized: 3 };

/** What a browser showed between a start and a restart. */
export interface Session {
  readonly family: Family;
  readonly lines: Observation[];
  /** The size of the tab as it was laid out, which a PET that changes what scripts are told does not move. */
  size?: string;
}

/** One tab's way through one session's loads. */
export interface Walk extends Session {
  readonly number: number;
  readonly session: number;
  readonly loads: readonly Load[];
  /** The addresses of the pages that have been served. A request for one of these is a reload. */
  readonly served: Set<string>;
  /** The tab's, before anything was read. */
  width?: string;
  /** How often each load has been handed out. */
  readonly tries: Map<Load | "tasks" | "survey", number>;
}

/** Where a tab goes next: to a load, to its survey, or to its tasks, which go on at the task `from`. */
export interface Step {
  readonly load: Load;
  readonly survey?: true;
  readonly tasks?: { readonly from?: string };
}

/** One of the two browsers of a check. Only a whole session counts, since a second tab may be another browser. */
export class Arm {
  readonly token: string;
  cell: Cell;
  /** The finished sessions. */
  readonly sessions: Session[] = [];
  /** The latest tab to open the address. Earlier ones are void. */
  walk: Walk | undefined;
  /** Whether this browser gives a session cookie back, so that its loss shows a restart. */
  keepsCookies = false;
  /** Whether this browser lets no page request anything from another name under `localhost`, as Brave does. */
  blocksLocalhost = false;
  /** Whether the person has said that the tab changes its size by itself. */
  resizesItself = false;
  #walks = 0;
  readonly #disturbances: Record<Disturbance, number> = { reloaded: 0, resized: 0 };

  constructor(pet: string | null, platform: string, token = randomBytes(6).toString("hex")) {
    this.token = token;
    this.cell = {
      id: `c${this.token}`,
      pet,
      platform,
      // The collector wants these two. Each line gets the family that its walk found.
      browser: "firefox",
      runner: "desktop",
      install: 0,
      reloads: RELOADS,
      deep: true,
      asksLibraries: true,
      tasks: TASK_IDS,
      survey: true,
      edition: EDITION,
      byHand: true,
      emulated: [],
      secret: newSecret(),
    };
  }

  begin(family: Family): Walk {
    const session = this.sessions.length;
    // A tab that was given up during the tasks may have frozen in one, and would do so again.
    const stuck = this.walk?.tries.has("tasks") && this.#tasksLeft(this.walk).rest[0];
    const tasks = this.cell.tasks?.filter((id) => id !== stuck);
    const frozeInSurvey = this.walk?.tries.has("survey") && !this.walk.tries.has("tasks");
    if (frozeInSurvey) this.cell = { ...this.cell, survey: false };
    // A cell's last session is its deep one, and either may be the last.
    this.cell = { ...this.cell, tasks, reloads: RELOADS.slice(0, session + 1) };
    const loads = loadsOf(this.cell, session, ALL_CHECKS);
    const number = this.#walks++;
    this.walk = { number, session, family, loads, lines: [], tries: new Map(), served: new Set() };
    return this.walk;
  }

  /**
   * Drops all that the walk has read. Leaving out one page would not do: a zoom changes every later value, and a
   * page that comes again may be in another browser, or in a restored session. Gives whether to start anew unasked.
   */
  abandon(cause: Disturbance): boolean {
    this.walk = undefined;
    return ++this.#disturbances[cause] <= UNASKED_STARTS[cause];
  }

  /** Whether the tab ended its last page with the `size`, such as `800px,600px`, that it had on the first. */
  keepsSize(walk: Walk, size: string | null): boolean {
    // The tasks read nothing that follows from it.
    if (!size || walk.tries.has("tasks")) return true;
    const [width] = size.split(",");
    walk.width ??= width;
    // A browser's bars come and go while it warms up and during a survey. They take only height, unlike a zoom.
    const countsHeight = walk.tries.size > 0 && !walk.tries.has("survey");
    if (countsHeight) walk.size ??= size;
    return this.resizesItself || (width === walk.width && (!countsHeight || size === walk.size));
  }

  record(lines: readonly Observation[]): void {
    const { walk } = this;
    for (const line of lines) {
      if (walk && line.attempt === walk.number && !hasRead(walk, line, line.context)) walk.lines.push(line);
    }
  }

  /** The first load that has not reported, then the surveys, and then the tasks. When all is done, or a load never reports, the walk ends. */
  advance(walk: Walk): Step | "done" | "silent" {
    const load = walk.loads.find((planned) => !hasRead(walk, planned, TOP_PAGE));
    const tries = load ? (walk.tries.get(load) ?? 0) : 0;
    if (load && tries < TRIES_PER_LOAD) {
      countTry(walk, load);
      return { load };
    }
    const unsurveyed = walk.loads.find((planned) => planned.survey && !hasRead(walk, planned, SURVEY));
    const surveyTries = walk.tries.get("survey") ?? 0;
    if (!load && unsurveyed && surveyTries < TRIES_PER_LOAD) {
      countTry(walk, "survey");
      return { load: unsurveyed, survey: true };
    }
    const { carrier, missing } = this.#tasksLeft(walk);
    const taskTries = walk.tries.get("tasks") ?? 0;
    // A task with no result after the last try is left untested.
    if (!load && carrier && missing[0] && taskTries < TRIES_PER_LOAD) {
      countTry(walk, "tasks");
      return { load: carrier, tasks: missing[0] === PAGE_START ? {} : { from: missing[0] } };
    }
    this.walk = undefined;
    if (load) return "silent";
    this.sessions.push(walk);
    return "done";
  }

  /** The load that the tasks are stored under, those with no result, and those after the last result. */
  #tasksLeft(walk: Walk): { carrier?: Load; missing: string[]; rest: string[] } {
    const carrier = walk.loads.find(({ tasks }) => tasks);
    const all = this.cell.tasks ?? [];
    const isDone = (id: string): boolean => carrier !== undefined && hasRead(walk, carrier, taskContext(id));
    return {
      carrier,
      missing: all.filter((id) => !isDone(id)),
      rest: all.slice(all.findLastIndex(isDone) + 1),
    };
  }
}

function countTry({ tries, served }: Walk, step: Load | "tasks" | "survey"): void {
  // A further try asks for its pages again, which is no reload.
  if (tries.has(step)) served.clear();
  tries.set(step, (tries.get(step) ?? 0) + 1);
}

function hasRead(
  { lines }: Walk,
  { site, load }: Pick<Observation, "site" | "load">,
  context: string,
): boolean {
  return lines.some((line) => line.site === site && line.load === load && line.context === context);
}
