import { attributeFacts } from "../attributes.ts";
import { InputError } from "../errors.ts";
import { allocateCodes } from "../population/codes.ts";
import type { Codes, Column, Visitors } from "../population/population.ts";
import { countVisitors, type Reals, realsOf } from "../population/reals.ts";
import type { Transform } from "../schemas/transform.ts";
import { markerOf, valueKey } from "../schemas/value.ts";
import type { Verdict } from "../schemas/verdict.ts";
import { isArithmetic, type Pair, pairsOf, readsItself, shownNumber, sourcesOf } from "./transforms.ts";

/** A column in which the visitors with the code `open` could show anything, since their real value was not tried. */
export interface OpenColumn extends Column {
  readonly open?: number;
}

/** What a tracker sees of a standardized attribute. Undefined is nothing. Equal columns are one object. */
export interface MaskColumns {
  readonly estimate: Column | undefined;
  /** Pass a tracker's low columns through `closeColumns` before they are counted. */
  readonly low: OpenColumn | undefined;
  readonly high: Column | undefined;
}

/** A verdict's mask, with the real values that it was seen to hold for. */
type Mask = Pick<Verdict, "transform" | "tried">;

/** What the tracker sees of an attribute that the visitors have: a column, or nothing for a constant. */
export function applyTransform(
  visitors: Visitors,
  attribute: string,
  transform: Transform,
): Column | undefined {
  if (transform.constant !== undefined) return undefined;
  const reals = realsFor(visitors, attribute, transform);
  return reals ? shownColumn(visitors, attribute, transform, reals) : visitors.columns.get(attribute);
}

/** The estimate extends a rule to the real values that were not tried. `low` and `high` leave those open. */
export function maskColumns(visitors: Visitors, attribute: string, verdict: Verdict): MaskColumns {
  const column = visitors.columns.get(attribute);
  const { transform, tried } = maskOf(attribute, verdict);
  const reals = transform && realsFor(visitors, attribute, transform);
  if (!transform || !reals) {
    const isHidden = transform ? transform.constant !== undefined : verdict.extent !== "partial";
    return {
      estimate: isHidden ? undefined : column,
      low: undefined,
      high: isHidden && !tried ? undefined : column,
    };
  }
  if (!tried) {
    const shown = applyTransform(visitors, attribute, transform);
    return { estimate: shown, low: shown, high: shown };
  }
  const keys = shownKeys(reals, attribute, transform);
  const estimate = transform.constant === undefined ? recode(attribute, reals, keys) : undefined;
  const known = new Set(tried.flatMap(reals.codesOf));
  if (countVisitors(visitors, reals).every((count, code) => count === 0 || known.has(code)))
    return { estimate, low: estimate, high: estimate };

  const high = recode(
    attribute,
    reals,
    keys.map((key, code) => (known.has(code) ? key : keptKey(code))),
  );
  const classes = new Set([...known].map((code) => keys[code]));
  if (classes.size < 2) return { estimate, low: undefined, high };
  const low = recode(
    attribute,
    reals,
    keys.map((key, code) => (known.has(code) ? key : OPEN)),
    OPEN,
  );
  return { estimate, low: { ...low, open: 0 }, high };
}

/** The share of visitors whose real value was tried. Undefined if the population cannot say. */
export function coverageOf(
  visitors: Visitors,
  attribute: string,
  { transform, tried }: Mask,
): number | undefined {
  const reals = transform && tried && realsFor(visitors, attribute, transform);
  if (!reals) return undefined;
  const counts = countVisitors(visitors, reals);
  const covered = [...new Set(tried.flatMap(reals.codesOf))].reduce(
    (sum, code) => sum + (counts[code] ?? 0),
    0,
  );
  return covered / visitors.size;
}

/** A verdict with no learned mask knows only what the platforms showed. */
export function maskOf(attribute: string, verdict: Verdict): Mask {
  if (verdict.transform) return verdict;
  const { extent, evidence = [] } = verdict;
  const pairs = evidence.flatMap(({ baseline: [real, ...reals], pet: [shown, ...others] }): Pair[] =>
    real === undefined || shown === undefined || reals.length + others.length > 0 ? [] : [[real, shown]],
  );
  const [first] = pairs;
  // A rendering or a refusal is no bucket.
  if (!first || attributeFacts(attribute).rendered || markerOf(first[1])) return {};
  return {
    transform: extent === "full" ? { constant: first[1] } : { table: pairs },
    tried: pairs.map(([real]) => real),
  };
}

/** Without a screen, the window rule makes do with the work area. */
export function realsFor(visitors: Visitors, attribute: string, transform: Transform): Reals | undefined {
  const sources = sourcesOf(attribute, transform);
  if (
    isArithmetic(transform) &&
    sources.some((id) => visitors.columns.has(id) && !visitors.columns.get(id)?.numbers)
  )
    throw new InputError(`${sources[0]} is not a number, so only a constant or a table can transform it`);
  return realsOf(visitors, sources) ?? (transform.window && realsOf(visitors, [attribute]));
}

const OPEN = "open";

function keptKey(code: number): string {
  return `kept ${code}`;
}

/** By code, a key of what is shown. A value that a rule or a table does not cover stays as it is. */
function shownKeys(reals: Reals, attribute: string, transform: Transform): string[] {
  const { constant, table } = transform;
  const keys = Array.from({ length: reals.cardinality }, (_, code) => {
    if (constant !== undefined) return "constant";
    const real = reals.valueAt(code);
    return !table && typeof real === "number"
      ? String(shownNumber(attribute, transform, real))
      : keptKey(code);
  });
  const pairs = pairsOf(table ?? []);
  // A visitor whom the table leaves alone hides among those who are given that value.
  for (const [, shown] of readsItself(attribute, transform) ? pairs : [])
    for (const code of reals.codesOf(shown)) keys[code] = valueKey(shown);
  for (const [real, shown] of pairs) for (const code of reals.codesOf(real)) keys[code] = valueKey(shown);
  return keys;
}

/** Where a table that reads other attributes has no entry, a visitor shows the attribute's own real value. */
function shownColumn(visitors: Visitors, attribute: string, transform: Transform, reals: Reals): Column {
  const keys = shownKeys(reals, attribute, transform);
  const own = realsOf(visitors, [attribute]);
  const both =
    transform.table &&
    !readsItself(attribute, transform) &&
    realsOf(visitors, [...new Set([...sourcesOf(attribute, transform), attribute])]);
  if (!own || !both) return recode(attribute, reals, keys);

  const ownKeys = Array.from({ length: own.cardinality }, (_, code) => keptKey(code));
  for (const [, shown] of pairsOf(transform.table ?? []))
    for (const code of own.codesOf(shown)) ownKeys[code] = valueKey(shown);
  const jointKeys = new Array<string>(both.cardinality);
  for (let row = 0; row < visitors.rows; row++) {
    const real = reals.codes[row] as number;
    const key = keys[real] === keptKey(real) ? ownKeys[own.codes[row] as number] : keys[real];
    jointKeys[both.codes[row] as number] = key as string;
  }
  return recode(attribute, both, jointKeys);
}

/** One attribute's equal columns are one object, so that what is counted for one score serves the others. */
const recodings = new WeakMap<Codes, Map<string, Column>>();

/** Visitors with equal keys get one code. `first` gets the code 0. */
function recode(attribute: string, { codes }: Reals, keys: readonly string[], first?: string): Column {
  const results = new Map<string, number>(first === undefined ? [] : [[first, 0]]);
  const recoded = keys.map((key) => {
    if (!results.has(key)) results.set(key, results.size);
    return results.get(key) as number;
  });
  const known = recodings.get(codes) ?? new Map<string, Column>();
  const name = `${attribute} ${recoded}`;
  const earlier = known.get(name);
  if (earlier) return earlier;

  const mapped = allocateCodes(codes.length, results.size);
  for (let row = 0; row < codes.length; row++) mapped[row] = recoded[codes[row] as number] as number;
  const column = { codes: mapped, cardinality: results.size };
  recodings.set(codes, known.set(name, column));
  return column;
}
