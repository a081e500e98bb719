import { groupBy } from "../group.ts";

/** Finest first. Two reads in one page are finer still, but a verdict rests on the first alone. */
export const BOUNDARIES = ["load", "site", "session", "install"] as const;
export type Boundary = (typeof BOUNDARIES)[number];

export type Position = Readonly<Record<Boundary, number>>;

/** What one load showed. Equal values have equal keys. */
export interface Keyed extends Position {
  readonly key: string;
}

/** What stays fixed while a boundary is crossed: the coarser ones, and the site, which outlives a session. */
const HELD: Readonly<Record<Boundary, readonly Boundary[]>> = {
  load: ["site", "session", "install"],
  site: ["session", "install"],
  session: ["site", "install"],
  install: ["site"],
};

/** Whether the value differs across a boundary, among one arm's readings on one platform. */
export function variesAcross(readings: readonly Keyed[], boundary: Boundary): boolean {
  return groupsOf(readings, HELD[boundary]).some(
    (group) =>
      group.some(({ key }) => key !== group[0]?.key) &&
      group.some((reading) => reading[boundary] !== group[0]?.[boundary]),
  );
}

/** The boundaries that have a reading on each side, with the coarser ones held fixed. */
export function boundariesCrossed(positions: readonly Position[]): Boundary[] {
  const count = (from: number): number => groupsOf(positions, BOUNDARIES.slice(from)).length;
  return BOUNDARIES.filter((_, index) => count(index) > count(index + 1));
}

/** One reading for each draw of a mask that is drawn anew at each of the `units`. */
export function drawsAmong<Item extends Keyed>(
  readings: readonly Item[],
  units: readonly Boundary[],
): Item[] {
  const nameOf = (reading: Item): string => `${units.map((unit) => reading[unit])} ${reading.key}`;
  return [...new Map(readings.map((reading) => [nameOf(reading), reading])).values()];
}

export function groupsOf<Item extends Position>(items: readonly Item[], by: readonly Boundary[]): Item[][] {
  return [...groupBy(items, (item) => by.map((name) => item[name]).join()).values()];
}
