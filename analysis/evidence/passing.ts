// Values that pass: those of a site's first loads, and a real one late in a session. They are no noise.
import type { Reading } from "./arm.ts";
import { groupsOf, type Keyed, variesAcross } from "./boundaries.ts";
import { rulesOutLuck, showsMoreOften, tallyOf } from "./chance.ts";
import type { Design } from "./design.ts";
import { timesDrawn } from "./draws.ts";

/** A PET's readings on one platform, and the keys of the real values there. */
interface Platform {
  readonly readings: readonly Reading[];
  readonly real: Pick<ReadonlySet<string>, "has">;
}

/** Values that a site sees only on a session's first loads: a first visit, or a PET that is still starting. */
export interface FirstLoads {
  readonly readings: ReadonlySet<Reading>;
  /** The most loads of one site that they lasted. */
  readonly loads: number;
  /** False while noise could have given this pattern by luck. */
  readonly isShown: boolean;
}

/** Luck has two tries at such a pattern: between loads, and between sites. */
const PATTERNS = 2;

/** The late loads that show the real value, where the same session had masked it. */
export function findLateLoads(platforms: readonly Platform[], design: Design): Set<Reading> {
  const early = platforms.map(({ readings }) => readings.filter(({ late }) => !late));
  const draws = early.map((readings) => readings.map(({ key }) => key));
  return new Set(
    platforms.flatMap(({ readings, real }, index) => {
      const isReal = ({ key }: Keyed): boolean => real.has(key);
      const late = readings.filter((reading) => {
        const before = reading.late
          ? (early[index] ?? []).filter((other) => isSameVisit(other, reading))
          : [];
        return before.length > 0 && !before.some(isReal);
      });
      if (!late.some(isReal)) return [];
      const isSteady = !early.some((some) => variesAcross(some, "load"));
      const trial = {
        place: tallyOf(late, isReal),
        mask: timesDrawn(real, draws[index] ?? [], draws, design),
      };
      return isSteady || showsMoreOften([trial]) === "yes" ? late.filter(isReal) : [];
    }),
  );
}

/** Without the loads that still had the real value, on a site where others did not: the page gave up waiting in those. */
export function withoutEarlyReads({ readings, real }: Platform): readonly Reading[] {
  const reached = new Set(readings.filter(({ key }) => !real.has(key)).map(({ site }) => site));
  return readings.filter(({ key, site }) => !real.has(key) || !reached.has(site));
}

export function findFirstLoads(platforms: readonly Platform[]): FirstLoads | undefined {
  return platforms.some(({ readings }) => variesAcross(readings, "load"))
    ? findStep(platforms)
    : findLostRace(platforms);
}

/** Undefined unless all variation between loads is one step, from a passing value to a mask that stays. */
function findStep(platforms: readonly Platform[]): FirstLoads | undefined {
  const first = new Set<Reading>();
  let [loads, chance, isLikely] = [0, 1, false];
  for (const { readings, real } of platforms) {
    const visits = groupsOf(readings, ["site", "session", "install"]).map((visit) =>
      visit.toSorted((a, b) => a.load - b.load),
    );
    const stepped = visits.filter((visit) => visit.some(({ key }) => key !== visit[0]?.key));
    const passing = new Set(stepped.map((visit) => visit[0]?.key));
    for (const visit of visits) {
      const rest = visit.filter(({ key }) => !passing.has(key));
      const lasts = visit.length - rest.length;
      if (rest.some((reading, index) => reading !== visit[lasts + index] || reading.key !== rest[0]?.key))
        return undefined;
      if (stepped.includes(visit) && (!rest[0] || real.has(rest[0].key))) return undefined;
      for (const reading of visit.slice(0, lasts)) first.add(reading);
      loads = Math.max(loads, lasts);
      // Two loads of any noise are one step. It takes a mask that stays, or the real value first, to suggest more.
      isLikely ||= (visit.length > 2 && rest.length > 1) || (lasts > 0 && real.has(visit[0]?.key ?? ""));
      // Of the ways in which two values can fall, so many are at most one step.
      if (visit.length > 2) chance *= (visit.length + 1) / 2 ** visit.length;
    }
    if (stepped.length > 0) chance *= 2;
  }
  return isLikely ? { readings: first, loads, isShown: rulesOutLuck(chance, PATTERNS) } : undefined;
}

/**
 * In a session with one load of each site, a mask that sets in between the two looks like a draw for each site.
 * Undefined unless that is all the variation between sites, and no longer session has the real value.
 */
function findLostRace(platforms: readonly Platform[]): FirstLoads | undefined {
  const first = new Set<Reading>();
  let chance = 1;
  for (const { readings, real } of platforms) {
    const sessions = groupsOf(readings, ["session", "install"]);
    const split = sessions.filter((session) => variesAcross(session, "site"));
    const isLost = (session: readonly Reading[]): boolean =>
      session.length === 2 && session.every(({ site, key }) => real.has(key) === (site === 0));
    if (!split.every(isLost)) return undefined;
    const longer = sessions.filter(({ length }) => length > 2);
    if (split.length > 0) {
      if (longer.flat().some(({ key }) => real.has(key))) return undefined;
      for (const reading of readings) if (real.has(reading.key)) first.add(reading);
    }
    // A draw from two values gives both sites the masked one once in four times.
    chance /= 4 ** longer.length;
  }
  return first.size > 0 ? { readings: first, loads: 1, isShown: rulesOutLuck(chance, PATTERNS) } : undefined;
}

function isSameVisit(a: Keyed, b: Keyed): boolean {
  return a.install === b.install && a.session === b.session && a.site === b.site;
}
