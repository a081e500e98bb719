// A user's look-alikes among other users, and among visitors with no PET.
import type { MaskColumns } from "../../masks/columns.ts";
import type { Column } from "../../population/population.ts";
import type { Visits } from "../../schemas/linking.ts";
import { type PetReport, verdictOf } from "../../schemas/report.ts";
import type { Verdict } from "../../schemas/verdict.ts";
import { type Tracker, tagValuesOf, viewOf } from "../trackers.ts";
import type { Later, PairCounter } from "./counter.ts";
import type { Sides } from "./cross-pairs.ts";
import { isNoise, mayHaveOtherTags, UNNAMED, type Use, useOf } from "./lasting.ts";
import type { Pairs } from "./rates.ts";
import { type Comparisons, compareMask, compareTag, UNMATCHED } from "./shown.ts";

/** The estimate, and what the untried could make of it. */
export type Case = "estimate" | "fewest" | "most";

/** Pairs that look alike but for tags, of which one in `tagValues` is left. */
export interface Count {
  readonly pairs: Later<Pairs>;
  readonly tagValues: number;
}

/** The fewer bits a tracker learns, the more look-alikes there are. */
const BOUND_OF_BITS = { estimate: "estimate", fewest: "high", most: "low" } as const;

const TAGS: Readonly<Record<Case, readonly (Use | undefined)[]>> = {
  estimate: ["tag", "probably a tag"],
  fewest: ["tag", "probably a tag", "maybe a tag"],
  most: ["tag"],
};

/** What one tracker can compare between two visits of a PET's user. */
export class Crowd {
  readonly #counter: PairCounter;
  readonly #pet: PetReport;
  readonly #visits: Visits;
  readonly #uses: ReadonlyMap<string, Use | undefined>;
  readonly #columns: ReadonlyMap<string, MaskColumns>;

  /** `hasTag` may hold back some of the PET's tags, to see what it would be without them. */
  constructor(
    counter: PairCounter,
    pet: PetReport,
    tracker: Tracker,
    visits: Visits,
    hasTag = (_: string) => true,
  ) {
    this.#counter = counter;
    this.#pet = pet;
    this.#visits = visits;
    const named = [
      ...Object.keys(pet.attributes),
      ...pet.findings.map(({ attribute = UNNAMED }) => attribute),
    ];
    this.#uses = new Map(
      named.map((id) => {
        const use = useOf(pet, id, visits);
        return [id, use?.endsWith("tag") && !hasTag(id) ? "useless" : use];
      }),
    );
    this.#columns = new Map(
      [...viewOf(counter.visitors, pet, tracker).byAttribute].map(([id, columns]) => [
        id,
        this.#withDraw(id, columns),
      ]),
    );
  }

  tagsIn(which: Case): string[] {
    return [...this.#uses].filter(([, use]) => TAGS[which].includes(use)).map(([id]) => id);
  }

  /** The attributes that could give more look-alikes than the estimate has. */
  get untried(): string[] {
    return [...this.#columns].filter(([, { estimate, low }]) => estimate !== low).map(([id]) => id);
  }

  get changesAnything(): boolean {
    const { columns } = this.#counter.visitors;
    return (
      this.tagsIn("estimate").length > 0 ||
      [...this.#columns].some(([id, { estimate }]) => estimate !== columns.get(id))
    );
  }

  amongUsers(which: Case): Count {
    const columns = [...this.#columns.values()].flatMap((one) => one[BOUND_OF_BITS[which]] ?? []);
    return { pairs: this.#counter.among(columns), tagValues: this.#tagValues(which) };
  }

  /** For a tracker that cannot tell who uses the PET, and so must ignore for everybody what varies for some. */
  amongOthers(which: Case): Count {
    const { visitors } = this.#counter;
    const [same, changed]: [Column[], Sides[]] = [[], []];
    const tags = this.tagsIn(which);
    for (const [id, real] of visitors.columns) {
      const seen = this.#columns.get(id) as MaskColumns;
      const verdict = verdictOf(this.#pet, id);
      const isMask = verdict?.verdict === "masked" && !isNoise(verdict);
      const isNoisy = isDrawn(verdict) && (tags.includes(id) || this.#uses.get(id) === "fixed");
      // A tracker that gets at the real value still sees what is shown in its place.
      if (isAlways(seen, real) || (!isMask && !isNoisy && seen[BOUND_OF_BITS[which]] === real))
        same.push(real);
      if (isMask) changed.push(...[this.#compare(id, verdict)[which] ?? []].flat());
      if (this.#uses.get(id) === "fixed" && which !== "most") changed.push(UNMATCHED);
    }
    const tagValues = this.#tagValues(which);
    if (tagValues === 1) return { pairs: this.#counter.between(same, changed), tagValues };
    if (which === "fewest") return { pairs: this.#counter.none, tagValues };

    const pools = tags.map((id) => {
      const verdict = verdictOf(this.#pet, id);
      return isDrawn(verdict) ? compareTag(visitors, id, verdict) : { sides: UNMATCHED, draws: 1 };
    });
    // A tag that was written down has values of its own. One that was measured may have more than were seen.
    if (which === "most" && tags.some((id) => verdictOf(this.#pet, id)?.evidence))
      return { pairs: this.#counter.between(same, changed), tagValues };
    return {
      pairs: this.#counter.between(same, [...changed, ...pools.map(({ sides }) => sides)]),
      tagValues: pools.reduce((most, { draws }) => Math.max(most, draws), 1),
    };
  }

  #tagValues(which: Case): number {
    const tags = this.tagsIn(which).map((id) => verdictOf(this.#pet, id));
    return tagValuesOf(tags, mayHaveOtherTags(this.#pet, this.#visits))[BOUND_OF_BITS[which]];
  }

  /** A value that varies is nothing to a tracker, unless the same draw meets it in both visits. */
  #withDraw(id: string, columns: MaskColumns): MaskColumns {
    const use = this.#uses.get(id);
    const real = this.#counter.visitors.columns.get(id) as Column;
    const verdict = verdictOf(this.#pet, id);
    if (!isDrawn(verdict) || use === "useless" || isAlways(columns, real)) return columns;
    const { addsToReal, evidence } = verdict;
    const estimate = addsToReal && use !== "maybe a tag" ? real : undefined;
    return { estimate, low: evidence ? undefined : estimate, high: evidence ? real : estimate };
  }

  #compare(id: string, verdict: Verdict): Comparisons {
    const known = compared.get(verdict) ?? new Map<Column, Comparisons>();
    const { visitors } = this.#counter;
    const column = visitors.columns.get(id) as Column;
    if (!known.has(column)) compared.set(verdict, known.set(column, compareMask(visitors, id, verdict)));
    return known.get(column) as Comparisons;
  }
}

/** Both trackers compare a mask alike, in both pairs of visits. */
const compared = new WeakMap<Verdict, Map<Column, Comparisons>>();

function isAlways({ estimate, low, high }: MaskColumns, real: Column): boolean {
  return estimate === real && low === real && high === real;
}

/** Whether the top page itself shows a draw. */
function isDrawn(verdict: Verdict | undefined): verdict is Verdict {
  return verdict !== undefined && (verdict.reason === "install-tag" || isNoise(verdict));
}
