import { markerOf, type Value } from "../schemas/value.ts";
import { UNSTEADY } from "../survey/records.ts";
import type { Comparison } from "./comparison.ts";
import { genuineSheets } from "./genuine.ts";
import { areSame, isAttribute, type Sheet, type Spot } from "./sheet.ts";

/** A platform on which both arms took the survey. */
export interface Surveyed {
  readonly comparison: Comparison;
  /** The baseline's first. */
  readonly real: Sheet;
}

/** One survey in which the PET's value is not the baseline's. */
export interface Sighting extends Surveyed {
  readonly sheet: Sheet;
  readonly value: Value;
}

export interface Change {
  readonly spot: Spot;
  readonly sightings: readonly [Sighting, ...Sighting[]];
}

/** What the surveys of a PET and of its baseline show. Steadiness is judged in the baseline alone, or noise would be dropped. */
export class Surveys {
  readonly platforms: readonly Surveyed[];
  /** Every survey of a stock browser, genuine ones too. */
  readonly stock: readonly Sheet[];
  /** The values that the PET changes, of those that are seen to hold still without it. */
  readonly changes: readonly Change[];
  /** Also those that the baseline has not yet been seen to repeat. */
  readonly suspects: readonly Change[];
  readonly #baselines: readonly Sheet[];
  readonly #unsteady: ReadonlySet<string>;

  constructor(comparisons: readonly Comparison[]) {
    this.platforms = comparisons.flatMap((comparison) => {
      const [real] = comparison.baseline.sheets;
      return real && comparison.pet.sheets.length > 0 ? { comparison, real } : [];
    });
    this.#baselines = comparisons.flatMap(({ baseline }) => baseline.sheets);
    this.stock = [
      ...this.#baselines,
      ...comparisons.flatMap(({ genuine }) => genuine.flatMap(({ arm }) => arm.sheets)),
    ];
    const moving = [
      ...this.stock.flatMap((sheet) => sheet.spotsWhere((value) => markerOf(value) === UNSTEADY.$probe)),
      ...comparisons
        .flatMap((both) => [
          both.baseline.sheets,
          ...both.genuine.map(({ given }) => genuineSheets(given, both)),
        ])
        .flatMap(([first, ...others]) => others.flatMap((other) => first?.differencesFrom(other) ?? [])),
    ];
    this.#unsteady = new Set(moving.map(({ id }) => id));
    this.suspects = this.#findChanges().filter((change) => !isFluke(change));
    this.changes = this.suspects.filter(({ spot }) => this.isRepeated(spot));
  }

  /** No stock browser was seen to change it between two calls or two loads. */
  holdsStill({ id }: Spot): boolean {
    return !this.#unsteady.has(id);
  }

  /** It holds still, and two loads have shown that. */
  isRepeated(spot: Spot): boolean {
    const values = this.#baselines.map((sheet) => sheet.at(spot));
    return (
      this.holdsStill(spot) &&
      values.some((one, index) => values.slice(index + 1).some((other) => areSame(one, other)))
    );
  }

  stockValuesAt(spot: Spot): Value[] {
    return this.stock.map((sheet) => sheet.at(spot)).filter((value) => value !== undefined);
  }

  #findChanges(): Change[] {
    const changes = new Map<string, Change>();
    for (const platform of this.platforms) {
      for (const sheet of platform.comparison.pet.sheets) {
        for (const spot of sheet.differencesFrom(platform.real)) {
          if (!this.holdsStill(spot) || isAttribute(spot)) continue;
          const sighting = { ...platform, sheet, value: sheet.at(spot) ?? null };
          const earlier = changes.get(spot.id)?.sightings;
          changes.set(spot.id, { spot, sightings: earlier ? [...earlier, sighting] : [sighting] });
        }
      }
    }
    return [...changes.values()];
  }
}

/** It was seen once, and not when the same platform was surveyed again. */
function isFluke({ spot, sightings: [{ comparison, real }, again] }: Change): boolean {
  return !again && comparison.pet.sheets.some((sheet) => areSame(sheet.at(spot), real.at(spot)));
}
