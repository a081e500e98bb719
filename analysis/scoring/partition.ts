import type { Column, Visitors } from "../population/population.ts";
import { Sets } from "./sets.ts";
import { addKeys, allocateKeys, Terms } from "./terms.ts";

/** Rows grouped into anonymity sets. */
export interface Partition {
  /** An index into the other two. */
  readonly setOfRow: Int32Array;
  /** The first row of each set. */
  readonly rows: Int32Array;
  /** The visitors in each. */
  readonly sizes: Float64Array;
}

/** The sets of a tracker that sees `columns`. */
export function partitionOf(
  { rows, weights }: Pick<Visitors, "rows" | "weights">,
  columns: Iterable<Column>,
): Partition {
  const sets = new Sets(rows);
  const terms = new Terms();
  const looked = allocateKeys(rows);
  sets.reset(weights ?? new Uint8Array(rows).fill(1));
  for (const column of columns) {
    terms.lookUp(column, column.codes, looked);
    addKeys(sets, [looked], rows);
  }
  sets.merge();
  return {
    setOfRow: sets.places,
    rows: sets.members.slice(0, sets.count),
    sizes: sets.sizes.slice(0, sets.count),
  };
}
