import type { Transform } from "../schemas/transform.ts";
import { shownNumber } from "./transforms.ts";
import { reportedLength, type Side, type WindowFit } from "./window-rule.ts";

export type Point = readonly [real: number, shown: number];

/** One side of a window rule. */
export interface SideRule {
  readonly cap: number;
  readonly quantum: number;
  readonly frame: number;
}

/** With fewer, too few could be held out. */
const FEWEST_POINTS = 8;
const THICKEST_FRAME = 400;
export const SHARES: readonly WindowFit["share"][] = [1, 0.95, 0.9];

/** Buckets or a clamp that give every point, though every third had no part in finding them. */
export function fitRounding(points: readonly Point[]): Transform | undefined {
  const shown = [...new Set(trainingOf(points).map(([, value]) => value))].sort((a, b) => a - b);
  const [min, max] = [shown[0], shown.at(-1)];
  const widths = [shown, shown.slice(1, -1), shown.slice(1), shown.slice(0, -1)].map(commonDivisor);
  // Where every real value has an edge of its own, edges are a table that would guess the rest.
  const edges = shown.length <= points.length / 2 ? [shown] : [];
  const roundings = [...new Set(widths.filter((width) => width > 0)), ...edges].flatMap((buckets) => [
    { buckets },
    { buckets, round: "up" } as const,
    { buckets, round: "nearest" } as const,
  ]);
  return [{}, ...roundings]
    .flatMap((rounding) =>
      [{}, { max }, { min }, { min, max }].map((clamp): Transform => ({ ...rounding, ...clamp })),
    )
    .slice(1)
    .find(
      (rule) =>
        points.length >= FEWEST_POINTS &&
        points.every(([real, value]) => shownNumber("", rule, real) === value),
    );
}

/** The same for one side of a window that takes this share of the screen. */
export function fitWindowSide(points: readonly Point[], side: Side, share: number): SideRule | undefined {
  const shown = trainingOf(points).map(([, value]) => value);
  const cap = Math.max(...shown);
  const quantum = commonDivisor(shown.filter((value) => value < cap));
  if (points.length < FEWEST_POINTS || !Number.isInteger(cap) || !Number.isInteger(quantum) || quantum < 2)
    return undefined;
  const frames = Array.from({ length: THICKEST_FRAME }, (_, frame) => frame).filter((frame) =>
    points.every(
      ([real, value]) => reportedLength(side, real, cap, quantum, { share, frame: [frame, frame] }) === value,
    ),
  );
  const frame = frames[0] === 0 ? 0 : frames[frames.length >> 1];
  return frame === undefined ? undefined : { cap, quantum, frame };
}

/** The extremes always stay in, since they show a clamp. */
function trainingOf(points: readonly Point[]): Point[] {
  return points
    .toSorted(([a], [b]) => a - b)
    .filter((_, index) => index % 3 !== 2 || index === points.length - 1);
}

function commonDivisor(numbers: readonly number[]): number {
  const divide = (a: number, b: number): number => (b === 0 ? a : divide(b, a % b));
  return numbers.map((number) => Math.abs(Math.round(number * 1000))).reduce(divide, 0) / 1000;
}
