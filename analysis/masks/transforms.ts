import { SCREEN_SIDES } from "../attributes.ts";
import { InputError } from "../errors.ts";
import type { Size } from "../schemas/tradeoff.ts";
import type { Transform } from "../schemas/transform.ts";
import type { Value } from "../schemas/value.ts";
import { parseSize, reportedLength, type Side, TOR, TOR_FIT } from "./window-rule.ts";

/** The attributes that the window rule replaces, and the side of the window that each then shows. */
export const WINDOW_SIDES: ReadonlyMap<string, Side> = new Map([
  ["screen.width", 0],
  ["screen.height", 1],
  ["screen.availWidth", 0],
  ["screen.availHeight", 1],
]);

export type Pair = [real: Value, shown: Value];

/** The attributes whose real values decide what is shown. Under the window rule, the work area follows the screen. */
export function sourcesOf(attribute: string, { of, window }: Transform): readonly string[] {
  return of ?? [window ? SCREEN_SIDES[sideOf(attribute)] : attribute];
}

export function readsItself(attribute: string, transform: Transform): boolean {
  return sourcesOf(attribute, transform).join() === attribute;
}

export function pairsOf(table: NonNullable<Transform["table"]>): Pair[] {
  return Array.isArray(table) ? table : Object.entries(table);
}

/** Whether the transform is buckets, a clamp or a window rule, which act on numbers. */
export function isArithmetic({ constant, table }: Transform): boolean {
  return constant === undefined && table === undefined;
}

/** What buckets, a clamp or a window rule show for a real number. */
export function shownNumber(attribute: string, transform: Transform, real: number): number {
  const { buckets, round = "down", min = -Infinity, max = Infinity, window } = transform;
  if (window) {
    const side = sideOf(attribute);
    const { cap, quantum, ...fit } = readWindow(window);
    return reportedLength(side, real, cap[side], quantum[side], fit);
  }
  const rounded =
    buckets === undefined
      ? real
      : typeof buckets === "number"
        ? toMultiple(real, buckets, round)
        : toEdge(real, buckets, round);
  return Math.min(max, Math.max(min, rounded));
}

export function readWindow(window: NonNullable<Transform["window"]>): typeof TOR & typeof TOR_FIT {
  if (window === "tor") return { ...TOR, ...TOR_FIT };
  return {
    cap: parseSize(window.cap) as Size,
    quantum: parseSize(window.quantum) as Size,
    share: window.share ?? TOR_FIT.share,
    frame: (window.frame?.split("x").map(Number) as Size | undefined) ?? TOR_FIT.frame,
  };
}

type Rounding = NonNullable<Transform["round"]>;

/** 0.3 / 0.1 falls just short of 3. */
const SLACK = 1e-9;

function toMultiple(real: number, width: number, round: Rounding): number {
  const steps = real / width;
  const whole =
    round === "up" ? Math.ceil(steps - SLACK) : Math.floor(steps + SLACK + (round === "down" ? 0 : 0.5));
  return Number((whole * width).toPrecision(12));
}

const sortedEdges = new WeakMap<readonly number[], Float64Array>();

function toEdge(real: number, edges: readonly number[], round: Rounding): number {
  const sorted = sortedEdges.get(edges) ?? Float64Array.from(edges).sort();
  sortedEdges.set(edges, sorted);
  let [first, end] = [0, sorted.length];
  while (first < end) {
    const middle = (first + end) >> 1;
    if ((sorted[middle] as number) < real) first = middle + 1;
    else end = middle;
  }
  const above = sorted[first] ?? Infinity;
  const below = above === real ? above : (sorted[first - 1] ?? -Infinity);
  if (round === "nearest") return real - below < above - real ? below : above;
  return round === "down" ? below : above;
}

function sideOf(attribute: string): Side {
  const side = WINDOW_SIDES.get(attribute);
  if (side === undefined) throw new InputError(`The window rule does not apply to ${attribute}`);
  return side;
}
