import { AFTER_ROUTES } from "../contexts/places.ts";
import type { CostLines } from "../costs/judge.ts";
import { isCostContext } from "../costs/records.ts";
import { groupBy } from "../group.ts";
import { hasTraits } from "../masks/traits.ts";
import type { Family } from "../schemas/names.ts";
import { type Observation, TOP_PAGE } from "../schemas/observation.ts";
import { isBaseline } from "../schemas/plan.ts";
import type { Traits } from "../schemas/survey.ts";
import { valueKey } from "../schemas/value.ts";
import { Arm, topPages, valueIn } from "./arm.ts";
import type { Position } from "./boundaries.ts";

/**
 * Where a value that shows with the PET comes from. `real` is what the baseline's top page shows on the same
 * platform. `discarded` may be the machine's own, showing because the PET discards the platform's emulation.
 * Any other is of the PET's making: a `mask`.
 */
export type Origin = "real" | "discarded" | "mask";

/** The stock browser on a platform that really has some other traits. */
export interface Genuine {
  readonly given: Traits;
  readonly arm: Arm;
}

/** A PET and its baseline on one platform, from the same run and runner. */
export class Comparison {
  readonly platform: string;
  readonly baseline: Arm;
  readonly pet: Arm;
  /** Those that are seen to have what they were given. */
  readonly genuine: readonly Genuine[];
  /** What each arm made of the tasks, which counts for nothing else. */
  readonly costLines: CostLines;
  /** The attributes that a browser setting moves on this platform, in both arms. */
  readonly emulated: ReadonlySet<string>;
  readonly #machine: readonly Observation[];

  /** `machine` are the baseline's top pages on all platforms of that run and runner. */
  constructor(platform: string, lines: readonly Observation[], pet: string | null, machine: Observation[]) {
    this.platform = platform;
    const linesOf = (arm: string | null, areCosts: boolean): Observation[] =>
      lines.filter((line) => line.pet === arm && !line.genuine && isCostContext(line.context) === areCosts);
    this.baseline = new Arm(linesOf(null, false));
    this.pet = new Arm(linesOf(pet, false));
    const real = this.baseline.lines()[0]?.values ?? {};
    this.genuine = [
      ...groupBy(
        lines.filter((line) => line.genuine),
        ({ install }) => install,
      ).values(),
    ]
      .map((own) => ({ given: own[0]?.genuine ?? {}, arm: new Arm(own) }))
      .filter(({ given, arm }) => arm.lines().some(({ values }) => hasTraits(values, given, real)));
    this.costLines = { baseline: linesOf(null, true), pet: linesOf(pet, true) };
    this.emulated = new Set(lines.flatMap((line) => line.emulated ?? []));
    this.#machine = machine;
  }

  emulates(attribute: string): boolean {
    return this.emulated.has(attribute);
  }

  originOf(key: string, attribute: string): Origin {
    if (this.baseline.shows(key, attribute)) return "real";
    if (!this.emulates(attribute)) return "mask";
    const own = new Arm(this.#machine.filter((line) => !line.emulated?.includes(attribute)));
    return own.readings(attribute).length === 0 || own.shows(key, attribute) ? "discarded" : "mask";
  }

  /** Whether the PET's top page showed anything but the real value in the load at `position`. */
  isMaskedAt(position: Position, attribute: string): boolean {
    // Some routes are read in a page of their own, which the PET may have left alone.
    return [TOP_PAGE, AFTER_ROUTES].every((context) => {
      const shown = valueIn(this.pet.lineAt(position, context), attribute);
      return shown === undefined || !this.baseline.shows(valueKey(shown), attribute);
    });
  }
}

/** The platforms on which both arms reported from the top page. A `pet` of null compares the baseline with itself. */
export function compareArms(
  observations: readonly Observation[],
  pet: string | null,
  browser: Family,
  hasOwnBaseline = observations.some((line) => line.baselineOf === pet),
): Comparison[] {
  const baselineOf = hasOwnBaseline ? pet : undefined;
  const relevant = observations.filter(
    (line) =>
      line.browser === browser &&
      !line.sweep &&
      (line.pet === null ? line.baselineOf === baselineOf : line.pet === pet),
  );
  return [...groupBy(relevant, (line) => `${line.run} ${line.runner}`).values()].flatMap((lines) => {
    const machine = topPages(lines).filter(isBaseline);
    return [...groupBy(lines, (line) => line.platform)]
      .map(([platform, both]) => new Comparison(platform, both, pet, machine))
      .filter((comparison) => comparison.baseline.lines().length > 0 && comparison.pet.lines().length > 0);
  });
}
