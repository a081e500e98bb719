import { expressionFor } from "../../contexts/snippets.ts";
import type { Evidence } from "../../evidence/evidence.ts";
import { claimedIn, genuineWith, realPageOf, visitFor, witnessesFor } from "../../evidence/genuine.ts";
import type { Question } from "../../evidence/question.ts";
import { areDifferent, areSame, type Sheet, type Spot } from "../../evidence/sheet.ts";
import type { Surveyed } from "../../evidence/surveys.ts";
import { groupBy } from "../../group.ts";
import { haveSame, namesIn, pickTraits, TRAIT_NAMES, TRAITS, traitsOf } from "../../masks/traits.ts";
import type { Trait, Traits } from "../../schemas/survey.ts";
import type { MaskModel } from "../../schemas/verdict.ts";
import { AREAS, type AreaName, SURVEY } from "../../survey/records.ts";
import { listOf } from "../../words.ts";
import { type Check, changedIn, type Found } from "../check.ts";
import { LEAK } from "../leaks/kind.ts";
import { describePaths, namePaths, type Shown, snippetOf } from "./finding.ts";

/** One survey in which the PET claims other traits than the real ones. */
interface Claim extends Surveyed {
  readonly sheet: Sheet;
  readonly moved: Traits;
}

/** A path that is real where a genuine browser's is not. It has no `trait` until one is seen to move it alone. */
interface Leak extends Shown {
  readonly claim: Claim;
  readonly trait: Trait | undefined;
}

/** Paths that keep their real value, though a browser that really had the masked traits shows another. */
export const surveyLeaks: Check = {
  ...LEAK,
  id: "survey-leaks",
  needsSurvey: true,
  run(evidence, model) {
    const claims = claimsIn(evidence, model);
    const leaks = claims.flatMap((claim) => leaksIn(claim, claims, evidence));
    const named = leaks.filter(({ trait }) => trait);
    const inPage = new Set(named.filter(({ spot }) => spot.group.realm === "page").map(placeOf));
    // A path that leaks in the page says nothing new of workers.
    const own = named.filter((leak) => leak.spot.group.realm === "page" || !inPage.has(placeOf(leak)));
    const groups = groupBy(own, ({ trait, spot }) => `${trait} ${spot.group.realm}`);
    return {
      findings: [...groups.values()].flatMap((group) => describe(group, model)),
      open: evidence.design.followsUp ? [...askForGenuine(claims, evidence, model), ...askForTraits(leaks, evidence)] : [],
    };
  },
};

function claimsIn(evidence: Evidence, model: MaskModel): Claim[] {
  // What is drawn at each call may hit the real value by luck.
  const masked = TRAIT_NAMES.filter((name) => {
    const attributes = maskedOf(name, model);
    return attributes.length > 0 && attributes.every((id) => !evidence.series(id).variation.varies.read);
  });
  return evidence.surveys.platforms
    .flatMap((platform) =>
      platform.comparison.pet.sheets.map((sheet) => ({ ...platform, sheet, moved: claimedIn(sheet.told, platform.comparison) })),
    )
    .filter(({ moved }) => namesIn(moved).some((name) => masked.includes(name)));
}

function leaksIn(claim: Claim, claims: readonly Claim[], evidence: Evidence): Leak[] {
  const { comparison, real, sheet, moved } = claim;
  const alike = claims.filter((other) => other.comparison === comparison && `${namesIn(other.moved)}` === `${namesIn(moved)}`);
  return differencesFromGenuine(claim, evidence).flatMap(([spot, genuine]) => {
    const pet = sheet.at(spot) ?? null;
    const isReal = alike.every((other) => !areDifferent(other.sheet.at(spot), real.at(spot)));
    if (!isReal || !areSame(pet, real.at(spot)) || !evidence.surveys.holdsStill(spot)) return [];
    const leak = { spot, platform: comparison.platform, stock: genuine.at(spot) ?? null, pet, claim };
    const suspects = namesIn(moved).filter((name) => mayFollow(spot, name, evidence));
    const isOnlyOne = (AREAS[spot.group.area].follows ? suspects : namesIn(moved)).length === 1;
    const alone = suspects.map((name) => genuineWith(pickTraits(moved, [name]), comparison)?.sheets[0]);
    const traits = suspects.filter((_, index) => isOnlyOne || areDifferent(alone[index]?.at(spot), pet));
    if (traits.length === 0 && alone.includes(undefined)) return [{ ...leak, trait: undefined }];
    return traits.map((trait): Leak => ({ ...leak, trait }));
  });
}

/** Without a genuine browser on its own platform, another platform can stand in for the areas that follow from traits alone. */
function differencesFromGenuine({ comparison, sheet, moved }: Claim, { comparisons }: Evidence): [Spot, Sheet][] {
  const own = genuineWith(moved, comparison)?.sheets[0];
  const genuineIn = (area: AreaName): Sheet | undefined => {
    const { follows, isUsersChoice } = AREAS[area];
    if (isUsersChoice) return undefined;
    return own ?? (follows && witnessesFor(sheet.told, follows, comparison, comparisons).flatMap(({ sheets }) => sheets)[0]);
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

/** A genuine browser is started once, so a value that it alone shows could be a fluke, unless no platform could have shown that. */
function mayFollow(spot: Spot, trait: Trait, { surveys: { platforms } }: Evidence): boolean {
  const { follows } = AREAS[spot.group.area];
  if (follows) return follows.includes(trait);
  const pairs = platforms.flatMap((one) =>
    platforms.filter((other) => !haveSame([trait], traitsOf(one.real.told), traitsOf(other.real.told))).map((other) => [one, other]),
  );
  return pairs.length === 0 || pairs.some(([one, other]) => areDifferent(one?.real.at(spot), other?.real.at(spot)));
}

/** Few genuine browsers, so that each moved trait is in one. */
function askForGenuine(claims: readonly Claim[], evidence: Evidence, model: MaskModel): Question[] {
  const hasGenuine = ({ moved, comparison }: Claim): boolean => Boolean(genuineWith(moved, comparison)?.sheets[0]);
  const covered = new Set(claims.filter(hasGenuine).flatMap(({ moved }) => namesIn(moved)));
  const widestFirst = claims.toSorted((a, b) => namesIn(b.moved).length - namesIn(a.moved).length || a.comparison.emulated.size - b.comparison.emulated.size);
  return TRAIT_NAMES.flatMap((trait): Question[] => {
    const moving = widestFirst.filter(({ moved }) => trait in moved);
    const [attribute] = maskedOf(trait, model);
    if (covered.has(trait) || !attribute || moving.length === 0) return [];
    const [needs] = moving.flatMap(({ moved, comparison }) => visitFor(moved, comparison, evidence.design) ?? []);
    return [{ question: "genuine", attribute, route: SURVEY, cause: causeOf(trait), needs }];
  }).concat(askForLanguage(widestFirst[0], evidence));
}

/** Of what a PET leaves, most follows the language or the fonts. One that masks much is told which. */
function askForLanguage(claim: Claim | undefined, { comparisons, design }: Evidence): Question[] {
  if (!claim || namesIn(claim.moved).length < 2 || "language" in claim.moved) return [];
  const { language: own } = traitsOf(claim.real.told);
  const language = comparisons.map((other) => traitsOf(realPageOf(other)).language).find((tag) => tag && tag !== own);
  return language ? [{ question: "genuine", isOptional: true, needs: visitFor({ language }, claim.comparison, design) }] : [];
}

/** Each trait alone, for the leaks that could be of several. */
function askForTraits(leaks: readonly Leak[], { design }: Evidence): Question[] {
  const { moved, comparison } = leaks.find(({ trait }) => !trait)?.claim ?? {};
  if (!moved || !comparison) return [];
  return namesIn(moved)
    .filter((trait) => !genuineWith(pickTraits(moved, [trait]), comparison)?.sheets[0])
    .map((trait) => ({
      question: "genuine",
      attribute: TRAITS[trait].attributes[0],
      route: SURVEY,
      cause: causeOf(trait),
      needs: visitFor(pickTraits(moved, [trait]), comparison, design),
    }));
}

function describe(leaks: readonly Leak[], model: MaskModel): Found[] {
  const [{ trait, spot }] = leaks as [Leak & { trait: Trait }];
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

function maskedOf(trait: Trait, model: MaskModel): string[] {
  return TRAITS[trait].attributes.filter((id) => changedIn(model).includes(id));
}

function causeOf(trait: Trait): string {
  return `leak:${SURVEY}-${trait.replace(" ", "-")}`;
}

function placeOf({ spot: { group, key } }: Leak): string {
  return `${group.name} ${key}`;
}
