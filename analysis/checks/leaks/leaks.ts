import { attributeFacts } from "../../attributes.ts";
import { type Source, sourcesOf } from "../../contexts/sources.ts";
import type { Reading } from "../../evidence/arm.ts";
import { drawsAmong } from "../../evidence/boundaries.ts";
import { type Answer, shareOf, showsMoreOften, type Tally, tallyOf } from "../../evidence/chance.ts";
import type { Design } from "../../evidence/design.ts";
import { COUNTLESS, type Draws, distinctIn, timesDrawn } from "../../evidence/draws.ts";
import { type Evidence, listValues } from "../../evidence/evidence.ts";
import { claimedIn, visitFor } from "../../evidence/genuine.ts";
import { maskDraws } from "../../evidence/off-at-times.ts";
import type { Question } from "../../evidence/question.ts";
import { othersThan, type PlatformSeries, type Series } from "../../evidence/series.ts";
import { givesAway, readingsAt, realAt } from "../../evidence/sources.ts";
import { groupBy } from "../../group.ts";
import { pickTraits } from "../../masks/traits.ts";
import { TOP_PAGE } from "../../schemas/observation.ts";
import type { Value } from "../../schemas/value.ts";
import { type Check, changedIn, type Found } from "../check.ts";
import { wayToRead } from "../readable-noise.ts";
import { LEAK } from "./kind.ts";
import { placesReached } from "./reached.ts";
import { remedyFor } from "./remedies.ts";
import { snippetOf } from "./snippet.ts";

/** What a source showed on one platform, in the loads whose top page was masked. */
interface Shown {
  readonly platform: PlatformSeries;
  readonly real: ReadonlyMap<string, Value>;
  readonly readings: readonly Reading[];
  readonly hits: readonly Reading[];
  /** Readings of the real value that only a genuine browser could judge. They are in neither list. */
  readonly doubts: readonly Reading[];
}

interface Weighed {
  readonly attribute: string;
  readonly source: Source;
  readonly shown: readonly Shown[];
  readonly answer: Answer;
  /** Where more deep loads would tell most. */
  readonly best: readonly string[];
}

const MORE_VISITS = 5;

/** Changed attributes whose real value shows all the same, in another context or by another route. */
export const leaks: Check = {
  ...LEAK,
  id: "leaks",
  run(evidence, model, subject) {
    const weighed = changedIn(model).flatMap((attribute) =>
      weighSources(evidence, evidence.series(attribute)),
    );
    const found = weighed.filter(({ answer }) => answer === "yes");
    const seen = {
      leaks: found.map(({ source }) => source),
      reached: placesReached(evidence.changed),
    };
    // Two sources may go by one name, such as Intl's time zone and the times that it formats.
    const named = new Map(
      found.map((leak) => [`${leak.attribute} ${leak.source.context} ${leak.source.route}`, leak]),
    );
    return {
      findings: [...named.values()].map((leak) => describe(leak, remedyFor(leak.source.fix, seen, subject))),
      open: weighed
        // Where the top page's own value gives the real one away, no other source can make it worse.
        .filter(({ answer, attribute }) => answer === "open" && !wayToRead(evidence.series(attribute)))
        .flatMap((open) => ask(open, found, evidence.design)),
    };
  },
};

function weighSources(evidence: Evidence, series: Series): Weighed[] {
  const { attribute, masked, variation } = series;
  const read = sourcesOf(attribute, evidence.contexts)
    .map((source) => ({ source, shown: masked.flatMap((platform) => shownAt(source, platform, series)) }))
    .filter(({ shown }) => shown.length > 0);
  const draws = maskDraws(series);
  const isDrawn = distinctIn(draws) > 1 && isRedrawn(series);

  return read
    .filter(({ shown }) => shown.some(({ hits, doubts }) => hits.length + doubts.length > 0))
    .map(({ source, shown: all }) => {
      const shown = all.filter(({ readings }) => readings.length > 0);
      if (shown.every(({ hits }) => hits.length === 0))
        return { attribute, source, shown: all, answer: "open", best: [] };
      if (!isDrawn)
        return { attribute, source, shown, answer: beyondFixedMask(source, shown, series), best: [] };
      const trials = shown.map(({ platform, readings, real }) => ({
        platform: platform.platform,
        place: tallyOf(drawsAmong(readings, variation.units), ({ key }) => real.has(key)),
        mask: timesMaskDraws(platform, series, draws, evidence.design),
      }));
      // The less often the mask draws a platform's real value, the more each reading there tells.
      const [best] = trials.toSorted(
        (a, b) => shareOf(a.mask) - shareOf(b.mask) || b.place.hits - a.place.hits,
      );
      return {
        attribute,
        source,
        shown,
        answer: showsMoreOften(trials, read.length),
        best: best ? [best.platform] : [],
      };
    });
}

/** How often the mask draws a platform's real value. The other platforms count if only they have drawn it. */
function timesMaskDraws(platform: PlatformSeries, series: Series, draws: Draws, design: Design): Tally {
  const drawsOn = (one: PlatformSeries): readonly string[] => draws[series.paired.indexOf(one)] ?? [];
  const own = timesDrawn(platform.real, drawsOn(platform), draws, design);
  if (own.hits > 0) return own;
  if (attributeFacts(series.attribute).rendered) return { hits: 0, draws: COUNTLESS };
  const all = tallyOf([platform, ...othersThan(platform, series)].flatMap(drawsOn), (key) =>
    platform.real.has(key),
  );
  return all.hits > 0 ? all : own;
}

/** What follows from the site alone is fixed too. */
function isRedrawn({ variation: { varies } }: Series): boolean {
  return varies.load || varies.session || varies.install;
}

function shownAt(source: Source, platform: PlatformSeries, series: Series): Shown[] {
  const readings = readingsAt(source, platform, series.attribute);
  if (readings.length === 0) return [];
  const real = realAt(source, platform, series);
  const judged = groupBy(readings, (one) =>
    real.has(one.key) ? givesAway(one, source, platform, series) : "masked",
  );
  const [hits = [], doubts = [], masked = []] = [
    judged.get(true),
    judged.get(undefined),
    judged.get("masked"),
  ];
  return real.size > 0 ? [{ platform, real, readings: [...hits, ...masked], hits, doubts }] : [];
}

/** A fixed mask has no luck. It may happen to be one platform's own value, and then shows on the others too. */
function beyondFixedMask({ stored }: Source, shown: readonly Shown[], { attribute, paired }: Series): Answer {
  if (attributeFacts(attribute).rendered) return "yes";
  const places = [stored, { attribute, context: TOP_PAGE }, { ...stored, context: TOP_PAGE }];
  const isMask = (key: string): boolean =>
    paired.some(({ comparison }) => {
      const isIn = (arm: "baseline" | "pet"): boolean =>
        places.some((place) => comparison[arm].shows(key, place.attribute, place.context));
      return isIn("pet") && !isIn("baseline");
    });
  const keys = [...new Set(shown.flatMap(({ hits }) => hits.map(({ key }) => key)))];
  const followsPlatform =
    keys.length > 1 && shown.every(({ hits, readings }) => hits.length === readings.length);
  return followsPlatform || !keys.every(isMask) ? "yes" : "no";
}

function describe({ attribute, source, shown }: Weighed, remedy: string): Found {
  const { context, route, words, fix, stored } = source;
  const where = { attribute, context, ...(route && { route }) };
  return {
    ...where,
    message: `The top page masks ${attribute}, but its real value shows ${words}.`,
    evidence: shown
      .filter(({ hits }) => hits.length > 0)
      .map(({ platform, real, hits }) =>
        listValues(
          platform.platform,
          real.values(),
          hits.map(({ value }) => value),
        ),
      ),
    cause: `leak:${fix}`,
    remedy,
    way: words,
    snippet: snippetOf(where, stored.attribute),
  };
}

function ask(
  { attribute, source, shown, best }: Weighed,
  found: readonly Weighed[],
  design: Design,
): Question[] {
  const where = { attribute, context: source.context, route: source.route, cause: `leak:${source.fix}` };
  if (shown.some(({ hits }) => hits.length > 0))
    return [{ question: "leak", ...where, needs: { platforms: best, of: "deep", count: MORE_VISITS } }];
  const [needs] = shown.flatMap(({ platform: { comparison }, doubts }) =>
    doubts.flatMap((doubt) => {
      const claimed = claimedIn(comparison.pet.lineAt(doubt)?.values ?? {}, comparison);
      // One trait that the browser does not take must not block the others.
      return (
        visitFor(claimed, comparison, design) ??
        visitFor(pickTraits(claimed, source.follows?.slice(0, 1) ?? []), comparison, design) ??
        []
      );
    }),
  );
  // One more route to a value that leaks anyway is a detail.
  const isKnown = found.some((leak) => leak.attribute === attribute && leak.source.fix === source.fix);
  return [{ question: "genuine", ...where, needs, ...(isKnown && { isOptional: true }) }];
}
