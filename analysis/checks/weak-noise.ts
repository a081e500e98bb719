import { attributeFacts } from "../attributes.ts";
import { showsMoreOften } from "../evidence/chance.ts";
import { countsOf, type Draws, distinctIn, repeatsIn } from "../evidence/draws.ts";
import { drawsThatAreNotReal } from "../evidence/off-at-times.ts";
import { othersThan, type Series, sharesValues } from "../evidence/series.ts";
import type { Value } from "../schemas/value.ts";
import type { Check } from "./check.ts";

/** A tracker can list this many variants of each real value. */
const MOST_VARIANTS = 64;

/** Noise with so few variants that each of them stands for the real value. */
export const weakNoise: Check = {
  id: "weak-noise",
  kind: "weak-noise",
  title: "Adds noise with few variants",
  meaning: "A tracker can list the variants of each real value.",
  gives: "real-value",
  run: (all, model) => ({
    findings: Object.entries(model).flatMap(([attribute, { reason, variants, evidence }]) => {
      if (reason !== "varies" || variants === undefined || variants > MOST_VARIANTS) return [];
      const series = all.series(attribute);
      // Where the real value shows, the mask may just have been off.
      const draws = drawsThatAreNotReal(series);
      // No repeat at all, with the variants counted, is a value that is fixed for each site.
      const isFixed = repeatsIn(series.variation.draws) === 0;
      // One value that keeps coming back may be a cached one, or a default that holds until the first draw.
      const hasSeveral = isFixed
        ? distinctIn(draws) > 1
        : draws.some((keys) => countsOf(keys).filter((count) => count > 1).length > 1);
      if (!hasSeveral || !tellsRealValue(series, draws, isFixed)) return [];
      return {
        attribute,
        message: isFixed
          ? `The noise on ${attribute} follows from the site alone, so each site sees one value for each real one.`
          : `The noise on ${attribute} has only about ${variants} variants, so a tracker can list them for each real value.`,
        evidence,
        cause: "weak-noise",
        remedy: "Draw the noise from far more variants, with a secret for each session.",
      };
    }),
  }),
};

/** A draw from one pool for everyone says nothing of the real value, however small the pool is. */
function tellsRealValue(series: Series, draws: Draws, isFixed: boolean): boolean {
  const { attribute, paired } = series;
  if (sharesValues(series)) return false;
  if (attributeFacts(attribute).rendered || paired.some(({ shown }) => [...shown.values()].some(hasFraction)))
    return true;
  return paired.some((one, index) => {
    const own = draws[index] ?? [];
    const others = othersThan(one, series).flatMap((other) => draws[paired.indexOf(other)] ?? []);
    // Does this platform come back to its own values more often than the others draw them, which is never?
    const place = { hits: own.length - new Set(own).size, draws: own.length - 1 };
    const mask = { hits: 0, draws: others.length };
    return isFixed ? others.length > 0 : showsMoreOften([{ place, mask }], paired.length) === "yes";
  });
}

/** A list of measurements, which a PET can disturb but has no stock of. */
function hasFraction(value: Value): boolean {
  if (typeof value !== "object" || value === null) return false;
  return Object.values(value).some((part) => (typeof part === "number" ? part % 1 !== 0 : hasFraction(part)));
}
