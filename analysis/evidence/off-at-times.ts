// Whether a real value in the top page means that the mask was off, or that the mask drew it.
import type { Reading } from "./arm.ts";
import { drawsAmong } from "./boundaries.ts";
import { type Answer, shareOf, showsMoreOften, type Trial, tallyOf } from "./chance.ts";
import { type Draws, distinctIn, pairsIn, repeatsIn } from "./draws.ts";
import { othersThan, type PlatformSeries, type Series } from "./series.ts";

const SITES = [0, 1];

/** To the verdict rules, a mask that is off on a site or on some loads looks like variation. */
export function isOffAtTimes(series: Series): Answer {
  if (!series.masked.some(showsReal)) return "no";
  const answers = [...SITES.map((site) => isOffOnSite(series, site)), isOffAnywhere(series)];
  return answers.includes("yes") ? "yes" : answers.includes("open") ? "open" : "no";
}

/** The mask's own draws, platform by platform: without the site or the loads on which it was off. */
export function maskDraws(series: Series): Draws {
  if (isOffAtTimes(series) !== "yes") return series.variation.draws;
  const off = SITES.find((site) => isOffOnSite(series, site) === "yes");
  if (off === undefined) return drawsThatAreNotReal(series);
  return series.paired.map(({ readings }) =>
    drawsAmong(
      readings.filter(({ site }) => site !== off),
      series.variation.units,
    ).map(({ key }) => key),
  );
}

export function drawsThatAreNotReal({ paired, variation }: Series): Draws {
  return paired.map(({ real }, index) => (variation.draws[index] ?? []).filter((key) => !real.has(key)));
}

/** Does this site always show the real value, and so more often than the other one? */
function isOffOnSite(series: Series, site: number): Answer {
  const trials = series.masked.map((one): Trial => {
    const tallyOn = (isThere: boolean) =>
      tallyOf(
        drawsOn(one, series).filter((draw) => (draw.site === site) === isThere),
        ({ key }) => one.real.has(key),
      );
    return { place: tallyOn(true), mask: tallyOn(false) };
  });
  const isAlways = series.variation.varies.site && trials.every(({ place }) => place.hits === place.draws);
  return isAlways ? showsMoreOften(trials, SITES.length) : "no";
}

/** Does a platform show its real value more often than other platforms show that value, and than any mask comes again? */
function isOffAnywhere(series: Series): Answer {
  const masks = drawsThatAreNotReal(series);
  const anyMask = { hits: repeatsIn(masks), draws: pairsIn(masks) };
  const trials = series.masked.map((one) => {
    const isReal = ({ key }: Reading): boolean => one.real.has(key);
    const elsewhere = tallyOf(
      othersThan(one, series).flatMap((other) => drawsOn(other, series)),
      isReal,
    );
    // One steady mask always comes again, which says nothing of the real value.
    const mask = distinctIn(masks) > 1 && shareOf(anyMask) >= shareOf(elsewhere) ? anyMask : elsewhere;
    return { place: tallyOf(drawsOn(one, series), isReal), mask, isInPool: elsewhere.hits > 0 };
  });
  const answer = showsMoreOften(trials, SITES.length);
  // A value that other platforms are given too is one of the mask's, unless it is proven to be more.
  return answer === "open" && trials.every(({ place, isInPool }) => isInPool || place.hits === 0)
    ? "no"
    : answer;
}

function drawsOn({ readings }: PlatformSeries, { variation }: Series): Reading[] {
  return drawsAmong(readings, [...variation.units, "install"]);
}

export function showsReal({ real, shown }: PlatformSeries): boolean {
  return [...real.keys()].some((key) => shown.has(key));
}
