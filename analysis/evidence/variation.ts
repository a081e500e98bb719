import type { Boundaries, Crossing } from "../schemas/verdict.ts";
import { sum } from "../sum.ts";
import { BOUNDARIES, type Boundary, drawsAmong, groupsOf, type Keyed, variesAcross } from "./boundaries.ts";
import { chanceOfOnePool, rulesOutLuck } from "./chance.ts";
import type { Draws } from "./draws.ts";

type Crossed = keyof Boundaries;

/** A reading of the top page, with the key of a second read in the same page. */
type Twice = Keyed & { readonly again?: string };

/** How one arm's value behaves across the boundaries. */
export interface Variation {
  readonly varies: Readonly<Record<Crossed, boolean>>;
  /** The finest boundary across which the first read varies. */
  readonly finest: Boundary | undefined;
  /** The boundaries at which the value is drawn anew. */
  readonly units: readonly Boundary[];
  readonly draws: Draws;
  /** The values that must yet hold still across each boundary, once for each entry, before it counts as the same. */
  readonly wanted: Readonly<Record<Crossed, readonly string[]>>;
}

/** Draws that may come from one pool, and the values that then came again across a boundary. */
interface Pool {
  readonly drawn: readonly string[];
  readonly repeated: readonly string[];
}

/** A mask that is drawn anew at a boundary is also drawn anew at these. */
const IMPLIED: Readonly<Record<Boundary, readonly Boundary[]>> = {
  load: ["site", "session", "install"],
  site: ["install"],
  session: ["install"],
  install: [],
};
/** No run would make more. */
const MOST_WANTED = 32;

/**
 * `platforms` are one arm's readings, a list for each platform. `fewestDraws` is how many must agree where all are
 * one value. Without it, luck is not allowed for, and one repeat will do. `otherInstalls` showed that value too.
 */
export function variationOf(
  platforms: readonly (readonly Twice[])[],
  fewestDraws?: number,
  otherInstalls = 0,
): Variation {
  const twice = platforms.map((readings) => readings.filter(({ again }) => again !== undefined));
  const across = (boundary: Boundary): boolean =>
    platforms.some((readings) => variesAcross(readings, boundary));
  const varies = {
    read: twice.flat().some(({ key, again }) => key !== again),
    load: across("load"),
    site: across("site"),
    session: across("session"),
    install: across("install"),
  };
  const finest = BOUNDARIES.find((boundary) => varies[boundary]);
  const units = BOUNDARIES.filter((boundary) => varies[boundary]).flatMap((one) =>
    // A value that follows from the site alone is the same in each install, and no new draw.
    one === "site" ? [one] : [one, ...IMPLIED[one]],
  );

  const poolsAt = (boundary: Crossed): Pool[] =>
    platforms.map((readings, index) => {
      if (boundary === "read") return { drawn: keysOf(readings), repeated: keysOf(twice[index] ?? []) };
      const held = [...units, ...IMPLIED[boundary]];
      const groups = groupsOf(drawsAmong(readings, [...held, boundary]), held).map(keysOf);
      return {
        drawn: groups.flatMap((keys) => keys.slice(0, 1)),
        repeated: groups.flatMap((keys) => keys.slice(1)),
      };
    });
  const wantedAt = (boundary: Crossed): string[] => {
    if (varies[boundary]) return [];
    const pools = poolsAt(boundary);
    if (fewestDraws === undefined) return pools.some(({ repeated }) => repeated.length > 0) ? [] : [""];
    const all = {
      drawn: pools.flatMap(({ drawn }) => drawn),
      repeated: pools.flatMap(({ repeated }) => repeated),
    };
    // Platforms that share a value seem to draw from one pool. That is too weak to rest a tag on.
    const isShared = new Set(all.drawn).size < sum(pools.map(({ drawn }) => new Set(drawn).size));
    if (finest) return repeatsWanted(isShared && boundary !== "session" ? [all] : pools);
    // Each platform is another install, and may have drawn its value from one pool for all.
    const agreeing = all.repeated.length + (boundary === "install" ? all.drawn.length + otherInstalls : 1);
    const wanted = boundary === "install" ? repeatsWanted([all]) : [];
    return [...wanted, ...Array(Math.max(0, fewestDraws - agreeing - wanted.length)).fill("")];
  };
  const wanted = {
    read: wantedAt("read"),
    load: wantedAt("load"),
    site: wantedAt("site"),
    session: wantedAt("session"),
    install: wantedAt("install"),
  };
  return { varies, finest, units, wanted, draws: platforms.map((some) => keysOf(drawsAmong(some, units))) };
}

/** The repeats that would rule out luck soonest. None where every pool has shown one value, which no test can doubt. */
function repeatsWanted(pools: readonly Pool[]): string[] {
  const counted = pools.map(({ drawn, repeated }) =>
    [...new Set(drawn)].map((key) => ({ key, drawn: timesIn(drawn, key), repeated: timesIn(repeated, key) })),
  );
  const chance = (): number =>
    counted.reduce((product, values) => {
      const repeats = values.map((one) => values.map((other) => (other === one ? one.repeated : 0)));
      return product * chanceOfOnePool([values.map(({ drawn }) => drawn), ...repeats]);
    }, 1);
  const [widest = []] = counted.toSorted((a, b) => b.length - a.length);
  const wanted: string[] = [];
  while (widest.length > 1 && wanted.length < MOST_WANTED && !rulesOutLuck(chance())) {
    const rarest = widest.reduce((a, b) => (b.drawn + b.repeated < a.drawn + a.repeated ? b : a));
    rarest.repeated += 1;
    wanted.push(rarest.key);
  }
  return wanted;
}

export function boundariesOf({ varies, wanted }: Variation): Boundaries {
  const crossing = (boundary: Crossed): Crossing =>
    varies[boundary] ? "varies" : wanted[boundary].length === 0 ? "same" : "untested";
  return {
    read: crossing("read"),
    load: crossing("load"),
    site: crossing("site"),
    session: crossing("session"),
    install: crossing("install"),
  };
}

function keysOf(readings: readonly Keyed[]): string[] {
  return readings.map(({ key }) => key);
}

function timesIn(keys: readonly string[], key: string): number {
  return sum(keys.map((other) => Number(other === key)));
}
