import type { Reading } from "../../evidence/arm.ts";
import { drawsAmong } from "../../evidence/boundaries.ts";
import { type Answer, showsMoreOften, tallyOf } from "../../evidence/chance.ts";
import type { Design } from "../../evidence/design.ts";
import { COUNTLESS, type Draws, pairsIn, repeatsIn } from "../../evidence/draws.ts";
import { listValues } from "../../evidence/evidence.ts";
import { maskDraws } from "../../evidence/off-at-times.ts";
import type { PlatformSeries, Series } from "../../evidence/series.ts";
import { markerOf } from "../../schemas/value.ts";
import type { ListedValues } from "../../schemas/verdict.ts";

/** What two places of one session showed, both of the PET's making. */
export interface Pair {
  readonly platform: PlatformSeries;
  readonly one: Reading;
  readonly isSame: boolean;
}

/** A context, and the site of its top page if only one will do. */
export interface Side {
  readonly context: string;
  readonly site?: number;
}

/** The readings of two sides in the same turn of one session. Loads that share a draw count once. */
export function pairUp(series: Series, first: Side, second: Side): Pair[] {
  const { attribute, paired, variation } = series;
  const pool = new Set(variation.finest ? maskDraws(series).flat() : []);
  return paired.flatMap((platform) => {
    const { comparison } = platform;
    // A fixed mask is no draw. Nor is a real value, where the mask was off or late, unless the mask draws it too.
    const isDraw = (key: string, context: string): boolean =>
      pool.has(key) ||
      (!platform.shown.has(key) &&
        comparison.originOf(key, attribute) === "mask" &&
        !comparison.baseline.shows(key, attribute, context));
    const masksAt = ({ context, site }: Side): Reading[] =>
      comparison.pet
        .readings(attribute, context)
        .filter((one) => one.site === (site ?? one.site) && !markerOf(one.value) && isDraw(one.key, context));
    const others = masksAt(second);
    return drawsAmong(masksAt(first), [...variation.units, "session", "install"]).flatMap((one) => {
      const other = others.find(
        ({ install, session, load, site }) =>
          install === one.install &&
          session === one.session &&
          load === one.load &&
          site === (second.site ?? one.site),
      );
      return other ? { platform, one, isSame: one.key === other.key } : [];
    });
  });
}

/**
 * Do two places show the same value more often than two of the mask's draws agree? Places that share a draw agree
 * every time, so the question stays open only while they have never differed.
 */
export function shareADraw(
  pairs: readonly Pair[],
  draws: Draws,
  { followsUp }: Design,
  tries: number,
): Answer {
  const hits = repeatsIn(draws);
  // With no follow-ups, a pool counts as large until it repeats.
  const mask = { hits, draws: hits === 0 && !followsUp ? COUNTLESS : pairsIn(draws) };
  const place = tallyOf(pairs, ({ isSame }) => isSame);
  if (showsMoreOften([{ place, mask }], tries) === "yes") return "yes";
  return place.hits > 0 && place.hits === place.draws ? "open" : "no";
}

/** The values that both places showed, by platform. */
export function listShared(pairs: readonly Pair[], { paired }: Series): ListedValues[] {
  return paired.flatMap((platform) => {
    const shared = pairs.filter((pair) => pair.platform === platform && pair.isSame);
    const values = shared.map(({ one }) => one.value);
    return values.length > 0 ? listValues(platform.platform, platform.real.values(), values) : [];
  });
}
