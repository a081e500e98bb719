import { reportedLength, type Side } from "../masks/window-rule.ts";

/** What one cap and one quantum do to one side of every screen. The two sides of a strategy are independent. */
export interface SideRule {
  readonly cap: number;
  readonly quantum: number;
  /** Lengths that are reported alike are neighbours. Each such run ends before this index into the lengths. */
  readonly ends: readonly number[];
  /** The length that each run reports. */
  readonly reported: readonly number[];
  /** The number of shortest lengths among which the window may be longer than the screen. */
  readonly overshoots: number;
}

export function sideRule(side: Side, lengths: readonly number[], cap: number, quantum: number): SideRule {
  const ends: number[] = [];
  const reported: number[] = [];
  let overshoots = 0;
  for (let index = 0; index < lengths.length; index++) {
    const length = lengths[index] as number;
    const shown = reportedLength(side, length, cap, quantum);
    if (shown !== reported[reported.length - 1]) reported.push(shown);
    ends[reported.length - 1] = index + 1;
    if (shown > length) overshoots = index + 1;
  }
  return { cap, quantum, ends, reported, overshoots };
}

/** The run that each length falls in. */
export function runsOf({ ends }: SideRule): Int32Array {
  const runs = new Int32Array(ends.at(-1) ?? 0);
  for (let run = 1; run < ends.length; run++) runs.fill(run, ends[run - 1], ends[run]);
  return runs;
}

/** The indexes of the rules, gathered by how they group screens. Rules that group alike have the same metrics. */
export function gatherAlike(rules: readonly SideRule[]): number[][] {
  const alike = new Map<string, number[]>();
  for (const [index, { ends }] of rules.entries()) {
    const key = ends.join();
    const group = alike.get(key) ?? [];
    group.push(index);
    alike.set(key, group);
  }
  return [...alike.values()];
}
