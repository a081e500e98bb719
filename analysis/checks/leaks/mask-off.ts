import { attributeFacts } from "../../attributes.ts";
import type { Reading } from "../../evidence/arm.ts";
import { drawsAmong } from "../../evidence/boundaries.ts";
import { type Answer, shareOf, showsMoreOften, type Trial, tallyOf } from "../../evidence/chance.ts";
import { type Draws, distinctIn, pairsIn, repeatsIn } from "../../evidence/draws.ts";
import { listValues } from "../../evidence/evidence.ts";
import type { Question } from "../../evidence/question.ts";
import { othersThan, type PlatformSeries, type Series } from "../../evidence/series.ts";
import { TOP_PAGE } from "../../schemas/observation.ts";
import { type Check, changedIn, type Found } from "../check.ts";
import { LEAK } from "./kind.ts";
import { snippetOf } from "./snippet.ts";

/** When the top page itself shows a real value, and the remedy, by the finding's `route`. */
const TIMES = {
  "some-loads": ["on some loads", "Mask on every load and every site."],
  "first-visit": [
    "on a site's first loads, and the mask only later",
    "Mask from a site's first load on. If the PET only needs time to start, give it settleSeconds.",
  ],
  late: ["late in a session that had masked it", "Keep the mask on for as long as the browser runs."],
} as const;

const SITES = [0, 1];
const MORE = { reloads: 24, installs: 4 };

/** Leaks in the top page itself. */
export const maskOff: Check = {
  ...LEAK,
  id: "mask-off",
  run(evidence, model) {
    const weighed = changedIn(model).map((id) => ({
      series: evidence.series(id),
      answer: isOffAtTimes(evidence.series(id)),
    }));
    const findings = weighed.flatMap(({ series, answer }) => {
      // Nobody draws a rendering's real hash by luck.
      const isOff = answer === "yes" || attributeFacts(series.attribute).rendered;
      return [
        ...describe(series, "some-loads", (one) => (isOff && one.change === "masked" ? one.readings : [])),
        ...describe(series, "first-visit", ({ passing }) => passing.filter(({ late }) => !late)),
        ...describe(series, "late", ({ passing }) => passing.filter(({ late }) => late)),
      ];
    });
    const open = weighed.filter(
      ({ series, answer }) => answer === "open" && !attributeFacts(series.attribute).rendered,
    );
    return { findings, open: open.flatMap(({ series }) => questionsOn(series)) };
  },
};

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

function showsReal({ real, shown }: PlatformSeries): boolean {
  return [...real.keys()].some((key) => shown.has(key));
}

/** More draws where the real value showed, and on the platforms that would show it too if it were one of a pool. */
function questionsOn(series: Series): Question[] {
  const { attribute, masked, variation } = series;
  const [suspect] = masked.filter(showsReal) as [PlatformSeries];
  const of = variation.varies.load ? "reloads" : "installs";
  return [[suspect], othersThan(suspect, series)]
    .filter(({ length }) => length > 0)
    .map((some) => ({
      question: "some-loads",
      attribute,
      context: TOP_PAGE,
      cause: "leak:some-loads",
      needs: { platforms: some.map(({ platform }) => platform), of, count: MORE[of] },
    }));
}

function describe(
  { attribute, platforms }: Series,
  route: keyof typeof TIMES,
  pick: (platform: PlatformSeries) => readonly Reading[],
): Found[] {
  const evidence = platforms.flatMap((one) => {
    const real = pick(one).filter(({ key }) => one.real.has(key));
    const shown = [...real.map(({ value }) => value), ...one.shown.values()];
    return real.length > 0 ? listValues(one.platform, one.real.values(), shown) : [];
  });
  const [when, remedy] = TIMES[route];
  const where = { attribute, context: TOP_PAGE, route };
  const message = `The top page shows the real value of ${attribute} ${when}.`;
  return evidence.length > 0
    ? [{ ...where, message, evidence, cause: `leak:${route}`, remedy, snippet: snippetOf(where) }]
    : [];
}
