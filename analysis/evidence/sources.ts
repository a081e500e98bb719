import { attributeFacts } from "../attributes.ts";
import type { Source } from "../contexts/sources.ts";
import { TRAITS } from "../masks/traits.ts";
import type { Observation } from "../schemas/observation.ts";
import { markerOf, type Value, valueKey } from "../schemas/value.ts";
import { type Reading, valueIn } from "./arm.ts";
import { claimedIn, realPageOf, witnessesFor } from "./genuine.ts";
import { othersThan, type PlatformSeries, type Series } from "./series.ts";

/**
 * The real values at a source, by their key: the baseline's, if they tell what the attribute is on this platform.
 * They do not if the source shows the same on a platform that differs, as a sandboxed frame does for an API that it
 * may not use. Where the baseline gave no value, say because its worker hung, its top page stands in.
 */
export function realAt(source: Source, one: PlatformSeries, series: Series): Map<string, Value> {
  const { attribute } = series;
  const { stored, restates } = source;
  const atSource = one.comparison.baseline.values(stored.attribute, stored.context);
  const elsewhere = othersThan(one, series)
    // An emulated value may not reach the source, which then shows the machine's own.
    .filter(
      ({ comparison }) => restates || !comparison.emulates(attribute) || one.comparison.emulates(attribute),
    )
    .flatMap(({ comparison }) => comparison.baseline.readings(stored.attribute, stored.context))
    .map(({ key }) => key);
  // Each context may render its own way.
  const canDiffer = restates || attributeFacts(attribute).rendered || elsewhere.length > 0;
  const tells = (key: string): boolean =>
    Boolean(source.unmoved) || ((canDiffer || one.real.has(key)) && !elsewhere.includes(key));
  const values = atSource.length > 0 || restates ? atSource : [...one.real.values()];
  // An API that is missing or refuses in both arms gives nothing away.
  const given = values.filter((value) => !["absent", "undefined", "threw"].includes(markerOf(value) ?? ""));
  return new Map(given.map((value) => [valueKey(value), value] as const).filter(([key]) => tells(key)));
}

/** The PET's readings at a source, from the loads in which the source could have told the real value from the mask. */
export function readingsAt(
  { stored, tells }: Source,
  { comparison }: PlatformSeries,
  attribute: string,
): Reading[] {
  const [stock] = comparison.baseline.lines();
  return comparison.pet.readings(stored.attribute, stored.context).filter((reading) => {
    const page = comparison.pet.lineAt(reading);
    const isUntelling = stock && page && tells?.(stock.values, page.values, attribute);
    return comparison.isMaskedAt(reading, attribute) && !isUntelling;
  });
}

/**
 * Whether a reading of the real value gives anything away. It does not if a browser that really has the masked value
 * shows it too: London and Reykjavik have one title in winter. Undefined if no such browser was seen.
 */
export function givesAway(
  reading: Reading,
  { stored, follows }: Source,
  { comparison }: PlatformSeries,
  { attribute, platforms }: Series,
): boolean | undefined {
  if (!follows) return true;
  const page = comparison.pet.lineAt(reading);
  const all = platforms.map((one) => one.comparison);
  const genuine = witnessesFor(page?.values ?? {}, follows, comparison, all).flatMap((arm) =>
    arm.readings(stored.attribute, stored.context),
  );
  if (genuine.length > 0) return genuine.every(({ key }) => key !== reading.key);
  const real = realPageOf(comparison);
  const [trait] = follows;
  const claimed = trait && claimedIn(page?.values ?? {}, comparison)[trait];
  if (trait && typeof claimed === "string" && TRAITS[trait].isFarFrom?.(claimed, real)) return true;
  // It does too if it tells two users apart who are shown as the same.
  const maskIn = (line?: Observation): string => valueKey(valueIn(line, attribute) ?? null);
  const isToldApart = all.some(({ baseline, pet }) =>
    pet
      .readings(stored.attribute, stored.context)
      .some(
        (other) =>
          other.key !== reading.key &&
          baseline.shows(other.key, stored.attribute, stored.context) &&
          maskIn(pet.lineAt(other)) === maskIn(page),
      ),
  );
  return isToldApart || undefined;
}
