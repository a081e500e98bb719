import type { Codes, Column } from "../population/population.ts";
import { seededRandom } from "./random.ts";

/**
 * 64-bit numbers, in two halves that are added separately. A fingerprint's key is the sum of one random term
 * for each of its values, so hiding an attribute is a subtraction. Two different fingerprints share a key
 * with a chance of 2^-64: among a million, once in 37 million groupings.
 */
export interface Keys {
  readonly low: Int32Array;
  readonly high: Int32Array;
}

export function allocateKeys(count: number): Keys {
  return { low: new Int32Array(count), high: new Int32Array(count) };
}

/** Adds the first `count` of each of `terms` to `keys`, or takes them out. */
export function addKeys({ low, high }: Keys, terms: readonly Keys[], count: number, sign: 1 | -1 = 1): void {
  addHalves(
    low,
    terms.map((term) => term.low),
    count,
    sign,
  );
  addHalves(
    high,
    terms.map((term) => term.high),
    count,
    sign,
  );
}

export function addHalves(sums: Int32Array, terms: readonly Int32Array[], count: number, sign: number): void {
  let next = 0;
  // Three at a time, which reads and writes the sums a third as often.
  for (; next + 3 <= terms.length; next += 3) {
    const [a, b, c] = terms.slice(next) as [Int32Array, Int32Array, Int32Array];
    for (let at = 0; at < count; at++) {
      sums[at] =
        (sums[at] as number) + Math.imul(sign, (a[at] as number) + (b[at] as number) + (c[at] as number));
    }
  }
  for (const term of terms.slice(next)) {
    for (let at = 0; at < count; at++) sums[at] = (sums[at] as number) + Math.imul(sign, term[at] as number);
  }
}

/** The terms of each column's values, drawn when the column is first used. */
export class Terms {
  readonly #random = seededRandom(0);
  readonly #byColumn = new WeakMap<Column, Int32Array>();

  /** Writes the column's term for each of `codes`. */
  lookUp(column: Column, codes: Codes, { low, high }: Keys): void {
    const terms =
      this.#byColumn.get(column) ??
      new Int32Array(2 * column.cardinality).map(() => this.#random() * 2 ** 32);
    this.#byColumn.set(column, terms);
    for (let at = 0; at < codes.length; at++) {
      const code = codes[at] as number;
      low[at] = terms[2 * code] as number;
      high[at] = terms[2 * code + 1] as number;
    }
  }
}
