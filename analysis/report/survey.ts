import type { Evidence } from "../evidence/evidence.ts";
import { areDifferent, areSame, isAttribute, pathAt, type Sheet, type Spot } from "../evidence/sheet.ts";
import { groupBy } from "../group.ts";
import { namesIn, TRAIT_NAMES } from "../masks/traits.ts";
import type { Survey } from "../schemas/survey.ts";
import { isEvidence, type Value, valueKey } from "../schemas/value.ts";
import { AREAS, FUNCTION, OBJECT } from "../survey/records.ts";

const MOST = { changed: 2000, exposed: 300 };

/** Undefined unless both arms took the survey. */
export function surveyOf(evidence: Evidence): Survey | undefined {
  const { surveys } = evidence;
  const sheet = surveys.platforms[0]?.comparison.pet.sheets[0];
  if (!sheet) return undefined;
  const steady = sheet
    .spotsWhere(isEvidence)
    .filter((spot) => surveys.holdsStill(spot) && !isAttribute(spot));
  const inWorker = steady.filter(({ group }) => group.realm === "worker").length;
  const changed = surveys.suspects.map(({ spot, sightings: [{ comparison, real, value }] }) => ({
    ...placeOf(spot),
    baseline: inWords(real.at(spot) ?? null),
    pet: inWords(value),
    platform: comparison.platform,
    ...(!surveys.isRepeated(spot) && { unsettled: true }),
  }));
  const exposed = exposedSpots(evidence).map((spot) => ({
    ...placeOf(spot),
    follows: traitBehind(spot, evidence),
  }));
  const omitted = {
    changed: Math.max(0, changed.length - MOST.changed),
    exposed: Math.max(0, exposed.length - MOST.exposed),
  };
  return {
    read: steady.length - inWorker,
    readInWorker: inWorker,
    changed: changed.sort(pageFirst).slice(0, MOST.changed),
    exposed: exposed.sort(pageFirst).slice(0, MOST.exposed),
    ...(omitted.changed + omitted.exposed > 0 && { omitted }),
  };
}

/** What differs between two platforms in both arms. Of paths with the same values, the shortest stands for all. */
function exposedSpots({ surveys }: Evidence): Spot[] {
  const platforms = surveys.platforms.map(({ comparison, real }) => ({
    real,
    pet: comparison.pet.sheets[0] as Sheet,
  }));
  const differing = platforms.flatMap(({ real }, index) =>
    platforms.slice(0, index).flatMap((other) => real.differencesFrom(other.real)),
  );
  const isExposed = (spot: Spot): boolean => {
    // A value of the PET's making may be noise, unless a second install gave it again.
    const isRepeated = surveys.platforms.some(({ comparison: { pet } }) =>
      areSame(pet.sheets[0]?.at(spot), pet.sheets[1]?.at(spot)),
    );
    const kept = platforms.filter(({ real, pet }) => isRepeated || areSame(pet.at(spot), real.at(spot)));
    return kept.some((one) =>
      kept.some(
        (other) =>
          areDifferent(one.real.at(spot), other.real.at(spot)) &&
          areDifferent(one.pet.at(spot), other.pet.at(spot)),
      ),
    );
  };
  const valuesAt = (spot: Spot): string => valueKey(platforms.map(({ real }) => real.at(spot) ?? null));
  const read = new Set(
    surveys.platforms[0]?.comparison.baseline
      .lines()
      .slice(0, 1)
      .flatMap(({ values }) =>
        Object.keys(values).map((id) =>
          valueKey(surveys.platforms.map(({ comparison }) => comparison.baseline.values(id)[0] ?? null)),
        ),
      ),
  );
  const spots = differing
    // Attributes read the window and the traits, and so all that follows from those alone.
    .filter(({ group }) => !AREAS[group.area].follows?.length && !AREAS[group.area].isUsersChoice)
    .filter(
      (spot) =>
        !isAttribute(spot) && surveys.holdsStill(spot) && isExposed(spot) && !read.has(valuesAt(spot)),
    )
    .sort((a, b) => pageFirst(placeOf(a), placeOf(b)));
  return [...groupBy(spots, valuesAt).values()].flatMap((alike) => alike.slice(0, 1));
}

/** The trait that a genuine browser has shown it to follow. */
function traitBehind(spot: Spot, { surveys }: Evidence): string {
  const seen = surveys.platforms.flatMap(({ comparison, real }) =>
    comparison.genuine
      .filter(
        ({ given, arm }) =>
          namesIn(given).length === 1 && areDifferent(arm.sheets[0]?.at(spot), real.at(spot)),
      )
      .flatMap(({ given }) => namesIn(given)),
  );
  return TRAIT_NAMES.find((name) => seen.includes(name)) ?? "platform";
}

function placeOf(spot: Spot): { path: string; context?: string } {
  return { path: pathAt(spot), ...(spot.group.realm === "worker" && { context: "worker" }) };
}

function pageFirst(a: { path: string; context?: string }, b: typeof a): number {
  return Number(Boolean(a.context)) - Number(Boolean(b.context)) || a.path.length - b.path.length;
}

function inWords(value: Value): Value {
  if (typeof value !== "string") return value;
  if (value.startsWith(OBJECT)) return { $probe: "object", text: value.slice(OBJECT.length) };
  return value.startsWith(FUNCTION)
    ? { $probe: "function", text: `of length ${value.slice(FUNCTION.length)}` }
    : value;
}
