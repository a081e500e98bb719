import type { OpenColumn } from "../../masks/columns.ts";
import type { Column, Visitors } from "../../population/population.ts";
import type { Grouper } from "../grouper.ts";
import { countSets } from "../metrics.ts";
import { closeColumns } from "../open-columns.ts";
import type { Partition } from "../partition.ts";
import { countCrossPairs, type Sides } from "./cross-pairs.ts";
import { alikeIn, type Pairs, pairsAmong } from "./rates.ts";
import { UNMATCHED } from "./shown.ts";

/** A count that can be read once the grouper has run. */
export type Later<Result> = () => Result;

/** Counts the pairs who look alike among one family's visitors. Most of a PET's counts are the same few. */
export class PairCounter {
  readonly visitors: Visitors;
  readonly #distinct: Partition;
  readonly #grouper: Grouper;
  readonly #numbers = new Map<object, number>();
  readonly #counts = new Map<string, Later<Pairs>>();

  constructor(visitors: Visitors, distinct: Partition, grouper: Grouper) {
    this.visitors = visitors;
    this.#distinct = distinct;
    this.#grouper = grouper;
  }

  get withNoPet(): Later<Pairs> {
    return this.#once([this.#distinct], () => () => alikeIn(countSets(this.#distinct.sizes)));
  }

  get none(): Later<Pairs> {
    return () => ({ alike: 0, all: pairsAmong(this.visitors.size), spread: 1 });
  }

  /** Among visitors who all show these columns. Those with an open value go where they make the most pairs. */
  among(columns: readonly OpenColumn[]): Later<Pairs> {
    return this.#once(columns, () => {
      const { tally } = this.#grouper.ask(closeColumns(this.visitors, columns).forEntropy);
      return () => alikeIn(tally.sizes());
    });
  }

  /** Between users and visitors with no PET. */
  between(columns: readonly Column[], changed: readonly Sides[]): Later<Pairs> {
    if (changed.length === 0) return this.among(columns);
    if (changed.includes(UNMATCHED)) return this.none;
    return this.#once(
      [...columns, ...changed],
      () => () => countCrossPairs(this.#distinct, columns, changed),
    );
  }

  #once(parts: readonly object[], ask: () => Later<Pairs>): Later<Pairs> {
    for (const part of parts) if (!this.#numbers.has(part)) this.#numbers.set(part, this.#numbers.size);
    const name = parts.map((part) => this.#numbers.get(part)).join();
    const known = this.#counts.get(name);
    if (known) return known;
    const count = ask();
    let pairs: Pairs | undefined;
    const remembered = (): Pairs => (pairs ??= count());
    this.#counts.set(name, remembered);
    return remembered;
  }
}
