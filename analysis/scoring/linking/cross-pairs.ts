import type { Column } from "../../population/population.ts";
import { type Partition, partitionOf } from "../partition.ts";
import { type Pairs, pairsAmong } from "./rates.ts";

/** The code of a value that the other side never shows. */
export const NOBODY = -1;

/** One attribute, in codes that both sides share: what a row would show with the PET, and what it shows without. */
export interface Sides {
  readonly cardinality: number;
  user(row: number): number;
  other(row: number): number;
}

/**
 * How often one visitor with the PET looks like another without it. Both show `columns` as they are. Each pair is
 * tried both ways round and counts as two halves, so with no `changed` attribute this is the count without a PET.
 */
export function countCrossPairs(
  { rows, sizes }: Partition,
  columns: readonly Column[],
  changed: readonly Sides[],
): Pairs {
  const all = pairsAmong(sizes.reduce((sum, size) => sum + size, 0));
  const unchanged = columns.map(({ codes, cardinality }): Sides => {
    const codeOf = (row: number): number => codes[row] as number;
    return { cardinality, user: codeOf, other: codeOf };
  });
  const attributes = [...unchanged, ...changed].sort((a, b) => b.cardinality - a.cardinality);

  // Few visitors have just what a mask shows, and few users share their other values. The rest need no grouping.
  const everyone = (): Int32Array => {
    const sets = new Int32Array(rows.length);
    for (let set = 0; set < sets.length; set++) sets[set] = set;
    return sets;
  };
  const others = changed.reduce(
    (left, { other }) => keep(left, (set) => other(rows[set] as number) !== NOBODY),
    everyone(),
  );
  const users = attributes.reduce((left, { cardinality, user, other }) => {
    const isShown = new Uint8Array(cardinality);
    for (const set of others) isShown[other(rows[set] as number)] = 1;
    return keep(left, (set) => isShown[user(rows[set] as number)] === 1);
  }, everyone());

  function* sideBySide(): Iterable<Column> {
    for (const { cardinality, user, other } of attributes) {
      const codes = new Uint32Array(users.length + others.length);
      let at = 0;
      for (const set of users) codes[at++] = user(rows[set] as number);
      for (const set of others) codes[at++] = other(rows[set] as number);
      yield { codes, cardinality };
    }
  }
  const { setOfRow: groupAt, sizes: groups } = partitionOf(
    { rows: users.length + others.length },
    sideBySide(),
  );
  const [usersIn, othersIn] = [new Float64Array(groups.length), new Float64Array(groups.length)];
  const groupAsUser = new Int32Array(rows.length).fill(NOBODY);
  let selves = 0;
  users.forEach((set, at) => {
    const group = groupAt[at] as number;
    groupAsUser[set] = group;
    usersIn[group] = (usersIn[group] as number) + (sizes[set] as number);
  });
  others.forEach((set, at) => {
    const group = groupAt[users.length + at] as number;
    othersIn[group] = (othersIn[group] as number) + (sizes[set] as number);
    if (groupAsUser[set] === group) selves += sizes[set] as number;
  });

  // One more visitor in a group adds as many pairs as the other side has there.
  let [matches, crowding] = [0, 0];
  usersIn.forEach((count, group) => {
    const other = othersIn[group] as number;
    matches += count * other;
    crowding += count * other * (count + other - 2);
  });
  const alike = (matches - selves) / 2;
  return { alike, all, spread: alike === 0 ? 1 : Math.max(1, crowding / (2 * alike) - 1) };
}

/** Filters in place, which a typed array's own `filter` does several times more slowly. */
function keep(sets: Int32Array, stays: (set: number) => boolean): Int32Array {
  let count = 0;
  for (let at = 0; at < sets.length; at++) if (stays(sets[at] as number)) sets[count++] = sets[at] as number;
  return sets.subarray(0, count);
}
