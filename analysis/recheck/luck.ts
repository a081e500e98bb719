import { LUCK } from "../evidence/chance.ts";
import { groupBy } from "../group.ts";
import type { Read } from "./reads.ts";

/** How often a finding must be looked for in vain, going by how often the run saw it. */
export interface Quota {
  readonly count: number;
  /** Each launch showed it always or never, so its loads count as one. */
  readonly byLaunch: boolean;
  /** It showed only once the browser had been restarted. */
  readonly afterRestart: boolean;
}

export function quotaOf(all: readonly Read[]): Quota {
  const first = all.filter(({ session }) => session === 0);
  const afterRestart = first.length > 0 && !first.some(isHit) && all.some(isHit);
  const reads = all.filter(({ session }) => session > 0 || !afterRestart);
  const launches = launchesIn(reads);
  const byLaunch = launches.every((own) => own.every(isHit) || !own.some(isHit));
  const trials = byLaunch ? launches.map((own) => own.some(isHit)) : reads.map(isHit);
  const share = trials.filter(Boolean).length / trials.length;
  // If no load shows it by itself, it takes as many as the run had.
  if (!(share > 0)) return { count: Math.max(1, reads.length), byLaunch: false, afterRestart };
  const count = Math.max(1, Math.ceil(Math.log(LUCK) / Math.log(1 - share)));
  return { count, byLaunch, afterRestart };
}

/** How far these reads go towards a quota. */
export function countFor({ byLaunch, afterRestart }: Quota, all: readonly Read[]): number {
  const reads = all.filter(({ session }) => session > 0 || !afterRestart);
  return byLaunch ? launchesIn(reads).length : reads.length;
}

function launchesIn(reads: readonly Read[]): Read[][] {
  return [...groupBy(reads, ({ install, session }) => `${install} ${session}`).values()];
}

function isHit(read: Read): boolean {
  return read.isHit;
}
