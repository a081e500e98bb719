import { SCREEN_SIDES } from "../attributes.ts";
import { InputError } from "../errors.ts";
import type { Column, Visitors } from "../population/population.ts";
import { partitionOf } from "../scoring/partition.ts";

/** Visitors with one screen. `width` and `height` are indexes into `Screens.lengths`. */
export interface Screen {
  readonly width: number;
  readonly height: number;
  readonly visitors: number;
}

/** A population boiled down to what a window rule can act on. */
export interface Screens {
  readonly visitors: number;
  /** The distinct widths and the distinct heights, ascending. */
  readonly lengths: readonly [readonly number[], readonly number[]];
  /** Every distinct screen, by height and then width. */
  readonly all: readonly Screen[];
  /** The screens of each set that the other visible attributes leave, if it has more than one. In the same order. */
  readonly crowds: readonly (readonly Screen[])[];
  /** The sizes of the other sets, which no rule can change. */
  readonly settled: Float64Array;
}

export function collectScreens(visitors: Visitors, visible: readonly Column[]): Screens {
  const [widths, heights] = SCREEN_SIDES.map((id) => rankLengths(visitors, id)) as [Ranked, Ranked];
  const columns = widths.lengths.length;
  const screensOf = (counts: ReadonlyMap<number, number>): Screen[] =>
    [...counts]
      .sort(([a], [b]) => a - b)
      .map(([key, count]) => ({ width: key % columns, height: Math.floor(key / columns), visitors: count }));

  const { setOfRow, rows: firstRows, sizes } = partitionOf(visitors, visible);
  const screenOf = (row: number): number => heights.rankOf(row) * columns + widths.rankOf(row);
  // Most sets have one screen, and need no map.
  const crowds = new Map<number, Map<number, number>>();
  for (let row = 0; row < visitors.rows; row++) {
    const set = setOfRow[row] as number;
    if (screenOf(row) !== screenOf(firstRows[set] as number) && !crowds.has(set)) crowds.set(set, new Map());
  }
  const all = new Map<number, number>();
  for (let row = 0; row < visitors.rows; row++) {
    const screen = screenOf(row);
    const weight = visitors.weights?.[row] ?? 1;
    const crowd = crowds.get(setOfRow[row] as number);
    crowd?.set(screen, (crowd.get(screen) ?? 0) + weight);
    all.set(screen, (all.get(screen) ?? 0) + weight);
  }
  return {
    visitors: visitors.size,
    lengths: [widths.lengths, heights.lengths],
    all: screensOf(all),
    crowds: [...crowds.values()].map(screensOf),
    settled: sizes.filter((_, set) => !crowds.has(set)),
  };
}

interface Ranked {
  readonly lengths: number[];
  readonly rankOf: (row: number) => number;
}

function rankLengths(visitors: Visitors, attribute: string): Ranked {
  const { codes, numbers } = visitors.columns.get(attribute) ?? {};
  if (!codes || !numbers)
    throw new InputError(
      `The search needs ${SCREEN_SIDES.join(" and ")}, and the population has no ${attribute}`,
    );
  const isUsed = new Uint8Array(numbers.length);
  for (let row = 0; row < codes.length; row++) isUsed[codes[row] as number] = 1;
  const lengths = [...new Set(Array.from(numbers).filter((_, code) => isUsed[code]))].sort((a, b) => a - b);
  if (!lengths.every((length) => length > 0 && Number.isFinite(length))) {
    throw new InputError(`Some rows have no ${attribute} above 0. Let cleaning drop them`);
  }
  const ranks = new Map(lengths.map((length, rank) => [length, rank]));
  const rankOfCode = Array.from(numbers, (length) => ranks.get(length) ?? 0);
  return { lengths, rankOf: (row) => rankOfCode[codes[row] as number] as number };
}
