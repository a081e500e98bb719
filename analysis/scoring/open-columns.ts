import type { OpenColumn } from "../masks/columns.ts";
import type { Column, Visitors } from "../population/population.ts";
import { partitionOf } from "./partition.ts";

/** Columns that tell a tracker no more than it learns, whatever the visitors with an open value show. */
export interface LeastColumns {
  /** Such a visitor joins the largest set that looks the same in the closed columns, which gives the least entropy. */
  readonly forEntropy: readonly Column[];
  /** Such a visitor could as well end a small set's being small, so all the sets that it could join become one. */
  readonly forShares: readonly Column[];
}

export function closeColumns(visitors: Visitors, columns: readonly OpenColumn[]): LeastColumns {
  const closed = columns.filter(({ open }) => open === undefined);
  const opened = columns.filter(({ open }) => open !== undefined);
  if (opened.length === 0) return { forEntropy: closed, forShares: closed };

  const groups = partitionOf(visitors, closed);
  const sets = partitionOf(visitors, [
    { codes: Uint32Array.from(groups.setOfRow), cardinality: groups.sizes.length },
    ...opened,
  ]);
  const groupOf = (set: number): number => groups.setOfRow[sets.rows[set] as number] as number;
  const isOpen = Array.from(sets.rows, (row) => opened.some(({ codes, open }) => codes[row] === open));
  const sizeOf = (set: number): number => (isOpen[set] ? 0 : (sets.sizes[set] ?? -1));
  const largest = new Int32Array(groups.sizes.length).fill(-1);
  const hasOpen = new Uint8Array(groups.sizes.length);
  for (const set of sets.rows.keys()) {
    if (sizeOf(set) > sizeOf(largest[groupOf(set)] as number)) largest[groupOf(set)] = set;
    if (isOpen[set]) hasOpen[groupOf(set)] = 1;
  }
  const joined = (joins: (set: number) => boolean): Column[] => {
    const codes = Uint32Array.from(sets.setOfRow, (set) =>
      joins(set) ? (largest[groupOf(set)] as number) : set,
    );
    return [{ codes, cardinality: sets.sizes.length }];
  };
  return {
    forEntropy: joined((set) => isOpen[set] === true),
    forShares: joined((set) => hasOpen[groupOf(set)] === 1),
  };
}
