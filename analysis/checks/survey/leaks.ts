import { expressionFor } from "../../contexts/snippets.ts";
import type { Evidence } from "../../evidence/evidence.ts";
import { genuineSheets, visitFor, witnessesFor } from "../../evidence/genuine.ts";
import type { Question } from "../../evidence/question.ts";
import { areDifferent, areSame, type Sheet, type Spot } from "../../evidence/sheet.ts";
import { groupBy } from "../../group.ts";
import { namesIn, pickTraits, TRAITS } from "../../masks/traits.ts";
import type { Trait } from "../../schemas/survey.ts";
import type { MaskModel } from "../../schemas/verdict.ts";
import { AREAS, type AreaName, SURVEY } from "../../survey/records.ts";
import { listOf } from "../../words.ts";
import type { Check, Found } from "../check.ts";
import { LEAK } from "../leaks/kind.ts";
import { askForGenuine, type Claim, causeOf, claimsIn, maskedOf } from "./claims.ts";
import { describePaths, namePaths, type Shown, snippetOf } from "./finding.ts";

/** A path that is real where a genuine browser's is not. */
interface Leak extends Shown {
  readonly claim: Claim;
  readonly trait: Trait;
  /** What it takes before it counts: a browser with this trait `alone`, or the genuine one `again`. */
  readonly lacks?: "alone" | "again";
}

/** Paths that keep their real value, though a browser that really had the masked traits shows another. */
export const surveyLeaks: Check = {
  ...LEAK,
  id: "survey-leaks",
  needsSurvey: true,
  run(evidence, model) {
    if (evidence.surveys.platforms.length === 0) return { findings: [] };
    const claims = claimsIn(evidence, model);
    const leaks = claims.flatMap((claim) => leaksIn(claim, claims, evidence));
    const shown = leaks.filter(({ lacks }) => !lacks);
    const inPage = new Set(shown.filter(({ spot }) => spot.group.realm === "page").map(placeOf));
    // A path that leaks in the page says nothing new of workers.
    const own = shown.filter((leak) => leak.spot.group.realm === "page" || !inPage.has(placeOf(leak)));
    const findings = [...groupBy(own, ({ trait, spot }) => `${trait} ${spot.group.realm}`).values()];
    // More paths of a trait that leaks anyway are not worth a launch.
    const doubts = leaks.filter(
      ({ trait, spot }) =>
        !shown.some(
          (leak) =>
            leak.trait === trait && (leak.spot.group.realm === "page" || spot.group.realm === "worker"),
        ),
    );
    const open = [...askForGenuine(claims, evidence, model), ...askToSettle(doubts, evidence, model)];
    return {
      findings: findings.flatMap((group) => describe(group, model)),
      open: evidence.design.followsUp ? open : [],
    };
  },
};

function leaksIn(claim: Claim, claims: readonly Claim[], evidence: Evidence): Leak[] {
  const { comparison, real, sheet, moved } = claim;
  const { surveys } = evidence;
  const alike = claims.filter(
    (other) => other.comparison === comparison && `${namesIn(other.moved)}` === `${namesIn(moved)}`,
  );
  return differencesFromGenuine(claim, evidence).flatMap(([spot, genuine]) => {
    const pet = sheet.at(spot) ?? null;
    const isReal = alike.every((other) => !areDifferent(other.sheet.at(spot), real.at(spot)));
    if (!isReal || !areSame(pet, real.at(spot)) || !surveys.holdsStill(spot)) return [];
    const { follows } = AREAS[spot.group.area];
    const suspects = namesIn(moved).filter((name) => follows?.includes(name) ?? true);
    const leaksOf = (traits: readonly Trait[], lacks?: Leak["lacks"]): Leak[] =>
      traits.map((trait) => ({
        spot,
        platform: comparison.platform,
        stock: genuine.at(spot) ?? null,
        pet,
        claim,
        trait,
        lacks,
      }));
    if (suspects.length > 1) {
      const aloneWith = (name: Trait): Sheet | undefined =>
        genuineSheets(pickTraits(moved, [name]), comparison)[0];
      const seen = suspects.filter((name) => areDifferent(aloneWith(name)?.at(spot), pet));
      return seen.length > 0
        ? leaksOf(seen)
        : leaksOf(
            suspects.filter((name) => !aloneWith(name)),
            "alone",
          );
    }
    // A value that one start of a browser shows, and no platform, could be a fluke.
    const isFirm =
      follows ||
      genuineSheets(moved, comparison).length > 1 ||
      surveys.platforms.some((other) => areDifferent(other.real.at(spot), pet));
    return leaksOf(suspects, isFirm ? undefined : "again");
  });
}

/** Without a genuine browser on its own platform, another platform can stand in for the areas that follow from traits alone. */
function differencesFromGenuine(
  { comparison, sheet, moved }: Claim,
  { comparisons }: Evidence,
): [Spot, Sheet][] {
  const own = genuineSheets(moved, comparison)[0];
  const genuineIn = (area: AreaName): Sheet | undefined => {
    const { follows, isUsersChoice } = AREAS[area];
    if (isUsersChoice) return undefined;
    return (
      own ??
      (follows &&
        witnessesFor(sheet.told, follows, comparison, comparisons).flatMap(({ sheets }) => sheets)[0])
    );
  };
  return [...groupBy(Object.keys(AREAS) as AreaName[], genuineIn)].flatMap(([genuine, areas]) =>
    genuine
      ? sheet
          .differencesFrom(genuine)
          .filter(({ group }) => areas.includes(group.area))
          .map((spot): [Spot, Sheet] => [spot, genuine])
      : [],
  );
}

function askToSettle(doubts: readonly Leak[], { design }: Evidence, model: MaskModel): Question[] {
  const wanted = [...groupBy(doubts, ({ trait }) => trait).values()].map((own) => {
    const [{ trait, lacks, claim }] = own as [Leak];
    const needs =
      lacks === "alone"
        ? visitFor(pickTraits(claim.moved, [trait]), claim.comparison, design)
        : visitFor(claim.moved, claim.comparison, design, 2);
    return {
      trait,
      needs,
      isLikely: !own.some(({ spot }) => AREAS[spot.group.area].seldom?.includes(trait)),
    };
  });
  // The likely traits mostly explain every path, which spares the launches for the others.
  const hasLikely = wanted.some(({ needs, isLikely }) => needs && isLikely);
  return wanted.map(({ trait, needs, isLikely }) => ({
    question: "genuine",
    attribute: maskedOf(trait, model)[0],
    route: SURVEY,
    cause: causeOf(trait),
    needs: isLikely || !hasLikely ? needs : undefined,
  }));
}

function describe(leaks: readonly Leak[], model: MaskModel): Found[] {
  const [{ trait, spot }] = leaks as [Leak];
  const inWorker = spot.group.realm === "worker";
  const areas = [...new Set(leaks.map((leak) => AREAS[leak.spot.group.area].words))];
  const way = inWorker ? "in a dedicated worker" : `in ${listOf(areas)} (${namePaths(leaks)})`;
  const isLaidOut = leaks.some((leak) => ["layout", "styles"].includes(leak.spot.group.area));
  return maskedOf(trait, model)
    .slice(0, TRAITS[trait].isWhole ? undefined : 1)
    .map((attribute) => ({
      attribute,
      ...describePaths(leaks),
      message: `The top page masks ${attribute}, but the real ${trait} shows ${way}: a browser that really had the masked ${trait} gives other values there.`,
      cause: inWorker ? "leak:workers" : causeOf(trait),
      remedy: inWorker
        ? "Apply the mask in every kind of worker."
        : `Have each of these paths follow the masked ${trait}.${isLaidOut ? " What the browser lays out takes a change to the browser itself; a config can accept this cause." : ""}`,
      way,
      snippet: snippetOf(leaks, "leaked", `masked: ((w) => ${expressionFor(attribute)})(window)`),
    }));
}

function placeOf({ spot: { group, key } }: Leak): string {
  return `${group.name} ${key}`;
}
