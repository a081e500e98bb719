import type { Evidence } from "../../evidence/evidence.ts";
import { witnessesFor } from "../../evidence/genuine.ts";
import { areSame, pathAt, type Spot } from "../../evidence/sheet.ts";
import type { Change, Sighting } from "../../evidence/surveys.ts";
import { groupBy } from "../../group.ts";
import { TRAITS } from "../../masks/traits.ts";
import { ABSENT, describeValue, markerOf, type Value } from "../../schemas/value.ts";
import { AREAS, FUNCTION, HOLE, OBJECT, UNSTEADY } from "../../survey/records.ts";
import type { Check, Found } from "../check.ts";
import { oddityOf } from "../forms/form.ts";
import { signs as tracedSigns } from "../signs.ts";
import { describePaths, namePaths, type Shown, snippetOf } from "./finding.ts";

/** Why no stock browser has a value, by the cause that it belongs to: what shows, and the remedy. */
const REASONS = {
  "missing-apis": [
    "APIs are gone that every stock browser in this run has",
    "Leave them in place, and have them answer as a browser does whose user has said no.",
  ],
  globals: ["There are members that no stock browser has", "Keep them out of the page's scope."],
  patches: [
    "Functions or objects do not look like the native ones",
    "Make each look like the native member, on its prototype.",
  ],
  "two-reads": [
    "Two calls give two values, where a stock browser gives one",
    "Draw once, and keep the value for the page.",
  ],
  form: [
    "A value has a form that no stock browser's has",
    "Keep the type and the pattern of the real value.",
  ],
  "survey-values": [
    "A browser that really had the values which the PET shows gives something else",
    "Give just what that browser gives.",
  ],
} as const;

interface Sign extends Shown {
  readonly reason: keyof typeof REASONS;
}

/** A path must be changed in so many surveys to be a sign. */
const SIGHTINGS = 2;

/** Paths whose value with the PET is neither the baseline's nor one that a genuine browser could have. */
export const surveySigns: Check = {
  ...tracedSigns,
  id: "survey-signs",
  needsSurvey: true,
  run(evidence) {
    const signs = evidence.surveys.changes.flatMap((change) => signsOf(change, evidence));
    const reasons = groupBy(joinSwapped(signs), ({ reason }) => reason);
    // A worker's are told only if the page has none of that kind.
    const own = [...reasons.values()].map(
      (all) => groupBy(all, ({ spot }) => spot.group.realm).get("page") ?? all,
    );
    return { findings: own.map(describe) };
  },
};

function signsOf({ spot, sightings }: Change, evidence: Evidence): Sign[] {
  const stock = evidence.surveys.stockValuesAt(spot);
  const signs = sightings
    .filter(({ value }) => !stock.some((one) => areSame(one, value)))
    .flatMap((sighting) => {
      const genuine = genuineValue(sighting, spot, evidence);
      const usual = genuine ?? sighting.real.at(spot) ?? null;
      const reason = reasonFor(sighting.value, usual, spot, stock, genuine !== undefined);
      return reason
        ? { spot, platform: sighting.comparison.platform, stock: usual, pet: sighting.value, reason }
        : [];
    });
  // One path has one reason: the first that any survey gave.
  const reason = Object.keys(REASONS).find((name) => signs.some((sign) => sign.reason === name));
  return sightings.length >= SIGHTINGS ? signs.filter((sign) => sign.reason === reason) : [];
}

/** Only where a value follows from traits alone, and a stock browser has told its page the very same of them. */
function genuineValue(
  { sheet, comparison }: Sighting,
  spot: Spot,
  { comparisons }: Evidence,
): Value | undefined {
  const { follows } = AREAS[spot.group.area];
  if (!follows) return undefined;
  const attributes = follows.flatMap((name) => TRAITS[name].attributes);
  return witnessesFor(sheet.told, follows, comparison, [comparison, ...comparisons])
    .flatMap(({ sheets }) => sheets)
    .find(({ told }) => attributes.every((id) => areSame(told[id], sheet.told[id])))
    ?.at(spot);
}

function reasonFor(
  value: Value,
  usual: Value,
  { group }: Spot,
  stock: readonly Value[],
  isGenuine: boolean,
): Sign["reason"] | undefined {
  if (markerOf(value) === UNSTEADY.$probe) return "two-reads";
  if (group.area === "interfaces") {
    if (markerOf(usual) === ABSENT.$probe) return "globals";
    return [ABSENT.$probe, "undefined"].includes(markerOf(value) ?? "") ? "missing-apis" : "patches";
  }
  if ([value, usual].some(isNoData)) return [value, ...stock].every(isNoData) ? "patches" : undefined;
  if (oddityOf(value, stock)) return "form";
  return isGenuine ? "survey-values" : undefined;
}

/** A getter that became a plain value, or the reverse, is one member gone and one added. It is a patch. */
function joinSwapped(signs: readonly Sign[]): Sign[] {
  const memberOf = ({ spot }: Sign): string =>
    `${spot.group.realm} ${pathAt(spot).replace(/__lookupGetter__\("(.*)"\)$/, "$1")}`;
  return [...groupBy(signs, memberOf).values()].flatMap((own) =>
    new Set(own.map(({ spot }) => spot.id)).size > 1
      ? own.map((sign): Sign => ({ ...sign, reason: "patches" }))
      : own,
  );
}

function isNoData(value: Value): boolean {
  return typeof value === "string" && [FUNCTION, OBJECT].some((mark) => value.startsWith(mark));
}

function describe(signs: readonly Sign[]): Found {
  const [{ reason }] = signs as [Sign];
  const [shows, remedy] = REASONS[reason];
  const described = describePaths(signs);
  const first = signs.find(({ spot }) => pathAt(spot) === described.paths?.[0]) as Sign;
  const example = ["form", "survey-values"].includes(reason)
    ? ` It is ${describeValue(first.pet)}, and not ${describeValue(first.stock)}.`
    : "";
  const runnable = signs.filter(({ spot, stock }) => markerOf(stock) !== ABSENT.$probe || isOnlyAName(spot));
  return {
    ...described,
    message: `${shows}${described.context === "worker" ? ", in a worker" : ""}: ${namePaths(signs)}.${example}`,
    cause: `reveals-pet:${reason}`,
    remedy,
    ...(runnable.length > 0 && { snippet: snippetOf(runnable, "shown") }),
  };
}

/** Whether a key that no stock browser has is safe in a snippet, such as `.helper` or `["get innerWidth"]`. */
function isOnlyAName({ group, key }: Spot): boolean {
  const isInQuotes = !group.name.endsWith(HOLE);
  return (isInQuotes ? /^[\w$]+$/ : /^(\.[\w$]+|\["[\w$ :.-]+"\])$/).test(key);
}
