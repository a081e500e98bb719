import type { Strategy, Tradeoff } from "../schemas/tradeoff.ts";
import type { Screens } from "./screens.ts";
import type { SideRule } from "./side-rules.ts";

/** A search without the strategies whose window is too large for more screens than Tor's is. */
export interface Fitting {
  /** Least screen lost first. */
  readonly better: readonly Strategy[];
  readonly frontier: readonly Strategy[];
  /** Says what was left out, if anything was. */
  readonly note: string | undefined;
}

/** Returns a function that gives the share of visitors whose screen is narrower or lower than a strategy's window. */
export function oversizedIn(screens: Screens): (width: SideRule, height: SideRule) => number {
  const known = new Map<number, Float64Array>();
  /** For each number of heights that are too low, the visitors with one of them or with too narrow a screen. */
  const countWith = (tooNarrow: number): Float64Array => {
    const counts = new Float64Array(screens.lengths[1].length + 1);
    for (const { width, height, visitors } of screens.all) {
      const from = width < tooNarrow ? 0 : height + 1;
      counts[from] = (counts[from] as number) + visitors;
    }
    for (let at = 1; at < counts.length; at++)
      counts[at] = (counts[at] as number) + (counts[at - 1] as number);
    known.set(tooNarrow, counts);
    return counts;
  };
  return (width, height) =>
    ((known.get(width.overshoots) ?? countWith(width.overshoots))[height.overshoots] as number) /
    screens.visitors;
}

export function fitsAsWell({ oversized = 0 }: Pick<Strategy, "oversized">, reference: Strategy): boolean {
  return oversized <= (reference.oversized ?? 0);
}

/** A window that overhangs its screen leaves little of it unused, so it would top every list. */
export function fittingOf({ reference, better, frontier, fittingFrontier }: Tradeoff): Fitting {
  const kept = better.filter((strategy) => fitsAsWell(strategy, reference));
  const dropped = better.length - kept.length;
  const rule = "Strategies whose window is too large for more screens than Tor's are left out.";
  const rivals = dropped > 0 ? ` ${dropped.toLocaleString("en")} of them would beat it otherwise.` : "";
  return {
    better: kept.sort((a, b) => a.lostShare - b.lostShare),
    frontier: fittingFrontier ?? frontier,
    note: dropped > 0 || fittingFrontier ? rule + rivals : undefined,
  };
}
