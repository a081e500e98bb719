import { EventEmitter, once } from "node:events";
import { isDeepStrictEqual } from "node:util";
import { CHECK_RUNNER, SET_BY_HAND } from "../../analysis/report/by-hand.ts";
import type { Family } from "../../analysis/schemas/names.ts";
import type { Observation } from "../../analysis/schemas/observation.ts";
import { UNOBSERVABLE, type Value } from "../../analysis/schemas/value.ts";
import { partIn } from "../../analysis/survey/records.ts";
import type { CollectStore, Grant, Sites } from "../../layers/stores/store.ts";
import { Arm, type Session } from "./arm.ts";
import { BY_NUMBER, type Stage, type Status } from "./protocol.ts";

export interface CheckOptions {
  readonly run: string;
  readonly pet: string;
  readonly platform: string;
  readonly offersRestart: boolean;
  /** Those in the addresses of a check that is resumed. */
  readonly tokens?: readonly string[];
}

/** A measurement of a browser that a person opens: the state that its pages and its terminal share. */
export class Check implements CollectStore {
  readonly run: string;
  /** The baseline, then the PET. */
  readonly arms: readonly [Arm, Arm];
  sites: Sites = ["", ""];
  /** The report page, once it is written. */
  report: string | undefined;
  hasEnded = false;
  #offersRestart: boolean;
  #revision = 0;
  readonly #changes = new EventEmitter().setMaxListeners(0);

  constructor({ run, pet, platform, offersRestart, tokens = [] }: CheckOptions) {
    this.run = run;
    this.arms = [new Arm(null, platform, tokens[0]), new Arm(pet, platform, tokens[1])];
    this.#offersRestart = offersRestart;
  }

  /** Those of the finished sessions. */
  get observations(): Observation[] {
    return this.arms.flatMap(({ sessions }) =>
      sessions.flatMap((session) => observationsOf(session, sessions[0] ?? session)),
    );
  }

  get isComplete(): boolean {
    return this.arms.every((arm) => arm.sessions.length >= (this.#offersRestart ? 2 : 1));
  }

  stageOf(arm: Arm): Stage {
    if (this.report !== undefined) return "report";
    if (this.isComplete) return "finishing";
    if (arm.sessions.length === 0) return "measure";
    if (this.arms.some((other) => other.sessions.length === 0)) return "wait";
    return arm.sessions.length === 1 ? "restart" : "restarted";
  }

  statusOf(arm: Arm): Status {
    return { stage: this.stageOf(arm), revision: this.#revision };
  }

  /** Browsers of two families differ in nearly everything, and all of it would be put down to the PET. */
  admits(family: Family): boolean {
    return this.arms.every((arm) => arm.sessions.every((walk) => walk.family === family));
  }

  skipRestart(): void {
    this.#offersRestart = false;
    this.announce();
  }

  /** Answers the tabs that wait for news, since the server cannot close before that. */
  end(): void {
    this.hasEnded = true;
    this.announce();
  }

  announce(): void {
    this.#revision += 1;
    this.#changes.emit("change");
  }

  async until(isMet: () => boolean, signal?: AbortSignal): Promise<void> {
    while (!isMet()) await once(this.#changes, "change", { signal });
  }

  async findGrant(run: string, cellId: string): Promise<Grant | undefined> {
    const arm = run === this.run ? this.#armOf(cellId) : undefined;
    const [first, second] = this.sites;
    // Only where it must be: a PET that exempts this address and not the sites' names would seem to leak in frames.
    const sites: Sites = arm?.blocksLocalhost
      ? [first, second, `http://${BY_NUMBER}:${new URL(first).port}`]
      : this.sites;
    // The secrets die with this process, which is their expiry.
    return arm && { cell: arm.cell, sites, expiresAt: Number.MAX_SAFE_INTEGER };
  }

  async putObservations(_run: string, cellId: string, lines: readonly Observation[]): Promise<void> {
    this.#armOf(cellId)?.record(lines);
  }

  #armOf(cellId: string): Arm | undefined {
    return this.arms.find((arm) => arm.cell.id === cellId);
  }
}

/** Without what follows from the size and place of a window, which are the person's choice. */
function observationsOf({ lines, family, size }: Session, first: Session): Observation[] {
  // Some PETs show the window as the screen. A restart that changes the window would pass for their noise.
  const isComparable = ([id, value]: [string, Value]): boolean =>
    size === first.size ||
    !id.startsWith("screen.") ||
    first.lines.some(({ values }) => isDeepStrictEqual(values[id], value));
  return lines
    .filter(({ context }) => partIn(context)?.area !== "window")
    .map(({ attempt: _, ...line }) => {
      const values = Object.entries(line.values)
        .filter(isComparable)
        .map(([id, value]) => [id, SET_BY_HAND.includes(id) ? UNOBSERVABLE : value]);
      return { ...line, browser: family, runner: CHECK_RUNNER, values: Object.fromEntries(values) };
    });
}
