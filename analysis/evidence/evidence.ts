import { attributeFacts } from "../attributes.ts";
import { TRACES } from "../contexts/places.ts";
import type { Observation } from "../schemas/observation.ts";
import { distinctValues, isEvidence, type Value } from "../schemas/value.ts";
import type { ListedValues } from "../schemas/verdict.ts";
import type { Comparison } from "./comparison.ts";
import { type Design, NO_PLAN } from "./design.ts";
import { type Series, seriesOf } from "./series.ts";
import { Surveys } from "./surveys.ts";

const LISTED_VALUES = 4;

/** All that a run showed of one PET and of its baseline. Verdicts, checks and the review read nothing else. */
export class Evidence {
  readonly comparisons: readonly Comparison[];
  readonly design: Design;
  /** The PET's lines from its sweeps, which no comparison holds. */
  readonly sweeps: readonly Observation[];
  /** The attributes that either arm's top page reported. */
  readonly attributes: readonly string[];
  /** The contexts that gave any value with the PET. */
  readonly contexts: readonly string[];
  readonly surveys: Surveys;
  readonly #series = new Map<string, Series>();

  constructor(comparisons: readonly Comparison[], design = NO_PLAN, sweeps: readonly Observation[] = []) {
    this.comparisons = comparisons;
    this.design = design;
    this.sweeps = sweeps;
    this.surveys = new Surveys(comparisons);
    const pages = comparisons.flatMap(({ baseline, pet }) => [...baseline.lines(), ...pet.lines()]);
    this.attributes = [...new Set(pages.flatMap(({ values }) => Object.keys(values)))].sort();
    const read = comparisons.flatMap(({ pet }) =>
      pet.contexts.filter((name) =>
        pet.lines(name).some(({ values }) => Object.values(values).some(isEvidence)),
      ),
    );
    this.contexts = [...new Set(read)].sort();
  }

  series(attribute: string): Series {
    const series =
      this.#series.get(attribute) ?? seriesOf(this.comparisons, attribute, this.design, this.sweeps);
    this.#series.set(attribute, series);
    return series;
  }

  /** The attributes that the PET was seen to change, and that hold still without it. */
  get changed(): Series[] {
    return this.attributes
      .map((attribute) => this.series(attribute))
      .filter(({ masked, platforms }) => masked.length > 0 && platforms.every(({ real }) => real.size <= 1));
  }

  /** Whether the PET has replaced the getter or the method that an attribute is read from. */
  patches(attribute: string): boolean {
    const member = attributeFacts(attribute).member?.toLowerCase();
    if (member === undefined) return false;
    // A trace names a member and what is odd about it: "Navigator.prototype.platform: source shows".
    const isTraced = (arm: "baseline" | "pet"): boolean =>
      this.comparisons
        .flatMap((both) =>
          ["patches", "stacks", "signatures"].flatMap((kind) => both[arm].values(kind, TRACES)),
        )
        .flat()
        .some((trace) => typeof trace === "string" && memberIn(trace) === member);
    return isTraced("pet") && !isTraced("baseline");
  }
}

/** What a report shows of each arm on one platform. */
export function listValues(platform: string, real: Iterable<Value>, shown: Iterable<Value>): ListedValues {
  const [baseline, pet] = [distinctValues([...real]), distinctValues([...shown])];
  const omitted = Math.max(0, baseline.length - LISTED_VALUES) + Math.max(0, pet.length - LISTED_VALUES);
  return {
    platform,
    baseline: baseline.slice(0, LISTED_VALUES),
    pet: pet.slice(0, LISTED_VALUES),
    ...(omitted > 0 && { omitted }),
  };
}

function memberIn(trace: string): string {
  return trace.replace(/\.prototype|:.*/g, "").toLowerCase();
}
