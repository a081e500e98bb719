import type { Browser, Family } from "../schemas/names.ts";
import type { PopulationSummary } from "../schemas/score.ts";
import type { Value } from "../schemas/value.ts";

export type Codes = Uint8Array | Uint16Array | Uint32Array;

/** One attribute of every row. Equal values share a code; most values themselves are not kept. */
export interface Column {
  readonly codes: Codes;
  /** One more than the highest possible code. */
  readonly cardinality: number;
  /** The number that each code stands for, or NaN. Only numeric attributes have it. */
  readonly numbers?: ArrayLike<number>;
  /**
   * The value that each code stands for, as the page's probe would report it. Only attributes that a sweep can
   * set have it. An empty cell, a placeholder, and a rare value of a column with thousands have none.
   */
  readonly values?: readonly (Value | undefined)[];
  /**
   * The codes that stand for a probe's value: none if the population lacks it, and several if the file spells it
   * in several ways. Every column of a population has it; one that a transform made does not.
   */
  readonly codesOf?: (value: Value) => number[];
}

/** The users of so many PETs are compared with the other visitors. */
export const MOST_OBSERVED_PETS = 50;

/** The visitors of one browser family. */
export interface Visitors {
  readonly rows: number;
  /** The number of visitors: the sum of the weights. */
  readonly size: number;
  /** How many visitors each row stands for. Absent if every row is one. */
  readonly weights?: Codes;
  readonly columns: ReadonlyMap<string, Column>;
  /** The PETs that visitors say they use: a code for each row, and the names behind each code. */
  readonly pets?: { readonly codes: Codes; readonly names: readonly (readonly string[])[] };
}

export interface Population {
  readonly summary: PopulationSummary;
  /** A family with no visitors is absent. */
  readonly browsers: Partial<Record<Browser, Visitors>>;
  /** For an attribute of the population, the one whose verdict applies if a model has none of its own. */
  readonly judgedAs?: Readonly<Record<string, string>>;
}

/** Populations have no WebKit visitors. */
export function visitorsOf(population: Population | undefined, family: Family): Visitors | undefined {
  return family === "webkit" ? undefined : population?.browsers[family];
}
