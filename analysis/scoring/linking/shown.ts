// What a PET's users show, in the population's own codes, so that they can be held against visitors with no PET.
import { attributeFacts } from "../../attributes.ts";
import { maskOf, realsFor } from "../../masks/columns.ts";
import { isArithmetic, pairsOf, readsItself, shownNumber } from "../../masks/transforms.ts";
import type { Column, Visitors } from "../../population/population.ts";
import { countVisitors } from "../../population/reals.ts";
import { distinctValues, markerOf, type Value, valueKey } from "../../schemas/value.ts";
import type { Verdict } from "../../schemas/verdict.ts";
import { NOBODY, type Sides } from "./cross-pairs.ts";

/** How a changed attribute compares between a user and a visitor with no PET. Undefined leaves it out for everybody. */
export interface Comparisons {
  readonly estimate: Sides;
  readonly fewest: Sides;
  readonly most: Sides | undefined;
}

/** For a value that no visitor is known to have. */
export const UNMATCHED: Sides = { cardinality: 1, user: () => NOBODY, other: () => NOBODY };
const UNKNOWN: Comparisons = { estimate: UNMATCHED, fewest: UNMATCHED, most: undefined };

/** Under a fixed mask. A user whose real value was not tried could look like anybody or like nobody. */
export function compareMask(visitors: Visitors, attribute: string, verdict: Verdict): Comparisons {
  const column = visitors.columns.get(attribute) as Column;
  const { transform = constantIn(verdict), tried } = maskOf(attribute, verdict);
  const reals = transform && realsFor(visitors, attribute, transform);
  if (!transform || !reals) return UNKNOWN;

  const codeOf = (value: Value): number => commonestCode(visitors, column, value);
  const { constant, table = [] } = transform;
  const numbers = new Map<number, number>();
  const shownByReal = Int32Array.from({ length: reals.cardinality }, (_, code) => {
    const real = isArithmetic(transform) ? reals.valueAt(code) : undefined;
    if (typeof real !== "number") return KEPT;
    const shown = shownNumber(attribute, transform, real);
    if (!numbers.has(shown)) numbers.set(shown, codeOf(shown));
    return numbers.get(shown) as number;
  });
  if (constant !== undefined) shownByReal.fill(codeOf(constant));
  for (const [real, shown] of pairsOf(table))
    for (const code of reals.codesOf(real)) shownByReal[code] = codeOf(shown);

  const isOwn = readsItself(attribute, transform);
  const sidesFor = (map: Int32Array): Sides => {
    const isShown = new Uint8Array(column.cardinality).fill(Number(!isOwn && map.includes(KEPT)));
    for (const [real, shown] of map.entries()) {
      const code = shown === KEPT && isOwn ? real : shown;
      if (code >= 0) isShown[code] = 1;
    }
    return {
      cardinality: column.cardinality,
      user(row) {
        const shown = map[reals.codes[row] as number] as number;
        return shown === KEPT ? (column.codes[row] as number) : shown;
      },
      other: (row) => (isShown[column.codes[row] as number] ? (column.codes[row] as number) : NOBODY),
    };
  };
  const estimate = sidesFor(shownByReal);
  const known = new Set(tried?.flatMap(reals.codesOf));
  const isWhole = !tried || countVisitors(visitors, reals).every((count, code) => !count || known.has(code));
  const isSure = isWhole && (constant === undefined || canLookUp(visitors, column, attribute, verdict));
  return {
    estimate,
    fewest: isWhole
      ? estimate
      : sidesFor(shownByReal.map((shown, code) => (known.has(code) ? shown : NOBODY))),
    most: isSure ? estimate : undefined,
  };
}

/** A value that a rule or a table does not cover stays as it is. */
const KEPT = -2;

/** Under a tag, whose draws that were seen stand for its pool. Each user has one of them, so the count is to be divided by `draws`. */
export function compareTag(
  visitors: Visitors,
  attribute: string,
  { evidence = [] }: Verdict,
): { sides: Sides; draws: number } {
  const column = visitors.columns.get(attribute);
  const drawn = distinctValues(evidence.flatMap(({ pet }) => pet));
  const codes = new Set(column && drawn.map((value) => commonestCode(visitors, column, value)));
  codes.delete(NOBODY);
  if (!column || codes.size === 0) return { sides: UNMATCHED, draws: 1 };
  const other = (row: number): number => (codes.has(column.codes[row] as number) ? 0 : NOBODY);
  return { sides: { cardinality: 1, user: () => 0, other }, draws: drawn.length };
}

/** The first value of the PET's making, if it made some on every platform and no visitor has any of them. */
export function valueThatNobodyHas(
  visitors: Visitors,
  attribute: string,
  verdict: Verdict,
): Value | undefined {
  const column = visitors.columns.get(attribute);
  const byPlatform = madeValuesIn(verdict);
  const values = [...byPlatform.flat(), ...otherValuesOf(visitors, attribute, verdict)];
  const isSign =
    column &&
    byPlatform.every(({ length }) => length > 0) &&
    canLookUp(visitors, column, attribute, verdict) &&
    values.every((value) => commonestCode(visitors, column, value) === NOBODY);
  return isSign ? values[0] : undefined;
}

/** What a rule, or a table that was learned, shows for the visitors' real values. */
function otherValuesOf(visitors: Visitors, attribute: string, { transform, tried }: Verdict): Value[] {
  if (!transform || !isArithmetic(transform))
    return pairsOf((tried && transform?.table) ?? []).map(([, shown]) => shown);
  const reals = realsFor(visitors, attribute, transform);
  const numbers = Array.from({ length: reals?.cardinality ?? 0 }, (_, code) => reals?.valueAt(code));
  return [
    ...new Set(
      numbers.flatMap((real) => (typeof real === "number" ? shownNumber(attribute, transform, real) : [])),
    ),
  ];
}

/** For each platform. A mask that was written down has one, with its constant. */
function madeValuesIn({ evidence, transform }: Verdict): Value[][] {
  if (!evidence) return transform?.constant === undefined ? [] : [[transform.constant]];
  return evidence
    .filter(({ baseline, pet }) => baseline.length > 0 && pet.length > 0)
    .map(({ baseline, pet }) => pet.filter((value) => !baseline.map(valueKey).includes(valueKey(value))));
}

/**
 * Whether it says anything that no visitor has the PET's value. It does not if nobody has the stock browser's either,
 * as with another page's hashes or last year's user agents. A refusal is an empty cell in any population.
 */
function canLookUp(visitors: Visitors, column: Column, attribute: string, verdict: Verdict): boolean {
  if (!verdict.evidence || madeValuesIn(verdict).flat().every(isEmpty)) return true;
  const reals = attributeFacts(attribute).rendered
    ? []
    : verdict.evidence.flatMap(({ baseline }) => baseline);
  return reals.some((value) => !isEmpty(value) && commonestCode(visitors, column, value) !== NOBODY);
}

function isEmpty(value: Value): boolean {
  return value === null || ["absent", "undefined", "threw"].includes(markerOf(value) ?? "");
}

/** A rendering or a refusal has no learned mask, though it may be one value for all. */
function constantIn({ evidence = [] }: Verdict): Verdict["transform"] {
  const [constant, ...others] = distinctValues(evidence.flatMap(({ pet }) => pet));
  return constant !== undefined && others.length === 0 ? { constant } : undefined;
}

const counted = new WeakMap<Column, Float64Array>();

/** A file may spell one value in several ways, and may have it only in the other browser family. */
function commonestCode(visitors: Visitors, column: Column, value: Value): number {
  const counts = counted.get(column) ?? countVisitors(visitors, column);
  counted.set(column, counts);
  const spellings = (isEmpty(value) ? [value, null] : [value]).flatMap((one) => column.codesOf?.(one) ?? []);
  const [code = NOBODY] = spellings
    .filter((one) => counts[one])
    .sort((a, b) => (counts[b] as number) - (counts[a] as number));
  return code;
}
