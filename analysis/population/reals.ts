import type { Value } from "../schemas/value.ts";
import { allocateCodes } from "./codes.ts";
import type { Codes, Column, Visitors } from "./population.ts";

/** The visitors' real values of one attribute, or of several together. Of several, a value is a list. */
export interface Reals {
  readonly codes: Codes;
  readonly cardinality: number;
  /** Undefined if the population has not kept it. */
  valueAt(code: number): Value | undefined;
  codesOf(value: Value): number[];
}

/** Undefined if the population lacks one of the attributes. */
export function realsOf(visitors: Visitors, attributes: readonly string[]): Reals | undefined {
  const columns = attributes.flatMap((attribute) => visitors.columns.get(attribute) ?? []);
  if (columns.length < attributes.length) return undefined;
  const parts = columns.map(ofColumn);
  return parts.length === 1 ? parts[0] : together(parts, visitors.rows);
}

/** How many visitors have each code. */
export function countVisitors({ weights }: Visitors, { codes, cardinality }: Column): Float64Array {
  const counts = new Float64Array(cardinality);
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row] as number;
    counts[code] = (counts[code] as number) + (weights ? (weights[row] as number) : 1);
  }
  return counts;
}

function ofColumn({ codes, cardinality, numbers, values, codesOf }: Column): Reals {
  return {
    codes,
    cardinality,
    valueAt: (code) => (numbers && !Number.isNaN(numbers[code]) ? numbers[code] : values?.[code]),
    codesOf: codesOf ?? (() => []),
  };
}

function together(parts: readonly Reals[], rows: number): Reals {
  const known = new Map<number, number>();
  const firstRows: number[] = [];
  const codes = allocateCodes(rows, rows);
  for (let row = 0; row < rows; row++) {
    let key = 0;
    for (const part of parts) key = key * part.cardinality + (part.codes[row] as number);
    let code = known.get(key);
    if (code === undefined) {
      code = firstRows.push(row) - 1;
      known.set(key, code);
    }
    codes[row] = code;
  }
  return {
    codes,
    cardinality: firstRows.length,
    valueAt(code) {
      const list = parts.map((part) => part.valueAt(part.codes[firstRows[code] as number] as number));
      return list.every((value) => value !== undefined) ? list : undefined;
    },
    codesOf(value) {
      if (!Array.isArray(value)) return [];
      const keys = parts.reduce(
        (sofar, part, at) =>
          sofar.flatMap((key) =>
            part.codesOf(value[at] ?? null).map((code) => key * part.cardinality + code),
          ),
        [0],
      );
      return keys.flatMap((key) => known.get(key) ?? []);
    },
  };
}
