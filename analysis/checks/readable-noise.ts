import { attributeFacts } from "../attributes.ts";
import { listValues } from "../evidence/evidence.ts";
import { othersThan, type Series } from "../evidence/series.ts";
import { TOP_PAGE } from "../schemas/observation.ts";
import { markerOf, type Value, valueKey } from "../schemas/value.ts";
import { type Check, changedIn } from "./check.ts";
import { REMOVABLE_NOISE } from "./removable-noise.ts";

/** A way to read the real value off a shown one. It is tried on each part of a list or a record. */
interface Way {
  readonly route: string;
  readonly how: string;
  fits(shown: Value, real: Value): boolean;
  /** Whether what fits could not as well have come from one pool for all. */
  isTelling(series: Series, way: Way): boolean;
}

/** With more, the last digits are what tells machines apart, and rounding would take them off too. */
const MOST_DECIMALS = 6;
const SHORTEST_TEXT = 4;
const SMALL_OFFSET = { share: 0.05, least: 2 };

const WAYS: readonly Way[] = [
  {
    route: "rounding",
    how: "Rounding gives",
    fits(shown, real) {
      if (typeof shown !== "number" || typeof real !== "number") return false;
      const decimals = Array.from({ length: MOST_DECIMALS + 1 }).findIndex(
        (_, n) => Number(real.toFixed(n)) === real,
      );
      // Two digits to spare, or 1.25 would pass for a noisy 1.
      return decimals >= 0 && Number(shown.toFixed(decimals + 2)) === real;
    },
    isTelling: followsPlatform,
  },
  {
    route: "added-text",
    how: "Taking off the text that was added gives",
    fits: (shown, real) =>
      typeof shown === "string" &&
      typeof real === "string" &&
      real.length >= SHORTEST_TEXT &&
      shown.includes(real),
    isTelling: followsPlatform,
  },
  {
    route: "added-entries",
    how: "Dropping the entries that change gives",
    fits(shown, real) {
      if (!Array.isArray(shown) || !Array.isArray(real)) return false;
      const entries = new Set(shown.map(valueKey));
      return shown.length >= real.length && real.every((entry) => entries.has(valueKey(entry)));
    },
    // Any list holds an empty one.
    isTelling: (series, way) =>
      series.masked.some(({ real }) => !real.has("[]")) && followsPlatform(series, way),
  },
  {
    route: "small-offset",
    how: "The noise is smaller than what tells machines apart, so any one read nearly gives",
    fits: (shown, real) =>
      typeof shown === "number" &&
      typeof real === "number" &&
      Math.abs(shown - real) <= Math.max(SMALL_OFFSET.least, SMALL_OFFSET.share * Math.abs(real)),
    isTelling({ masked }) {
      const reals = masked.flatMap(({ real }) => [...real.values()]);
      const noise = masked.flatMap(({ real, shown }) => distances([...real.values()], [...shown.values()]));
      return Math.max(...distances(reals, reals)) > 2 * Math.max(...noise);
    },
  },
  {
    route: "shared-offset",
    how: "Every machine's value is moved by about as much, so moving it back nearly gives",
    fits: (shown, real) => typeof shown === "number" && typeof real === "number",
    isTelling({ masked }) {
      const reals = masked.flatMap(({ real }) => [...real.values()]);
      const offsets = masked.flatMap(({ real, shown }) =>
        [...shown].flatMap(([key, value]) =>
          real.has(key) ? [] : [...real.values()].map((own) => offsetsOf(value, own)),
        ),
      );
      const spread = distances(offsets, offsets).reduce((a, b) => Math.max(a, b), 0);
      return Math.max(...distances(reals, reals)) > 2 * spread;
    },
  },
];

/** Values that vary, and still hold the real one for anybody to read. */
export const readableNoise: Check = {
  ...REMOVABLE_NOISE,
  id: "readable-noise",
  run: (evidence, model) => ({
    findings: changedIn(model).flatMap((attribute) => {
      const series = evidence.series(attribute);
      const way = wayToRead(series);
      if (!way) return [];
      return {
        attribute,
        context: TOP_PAGE,
        route: way.route,
        message: `${way.how} the real value of ${attribute}.`,
        evidence: series.masked.map(({ platform, real, shown }) =>
          listValues(platform, real.values(), shown.values()),
        ),
        cause: `removable-noise:${way.route}`,
        remedy:
          "Show a value that does not follow from the real one: one for everybody, or a draw from one pool for all.",
      };
    }),
  }),
};

/** The way that works on every value that the PET showed, if it shows several. */
export function wayToRead(series: Series): Way | undefined {
  const { masked } = series;
  // One mask beside the real value is a fixed mask that is off at times.
  const varies = masked.some(
    ({ real, shown }) => [...shown.keys()].filter((key) => !real.has(key)).length > 1,
  );
  if (!varies || attributeFacts(series.attribute).rendered) return undefined;
  return WAYS.find(
    (way) =>
      masked.every(({ real, shown }) => allFit(way, shown.values(), real.values())) &&
      way.isTelling(series, way),
  );
}

/** A list of every font that any platform has would fit them all. */
function followsPlatform(series: Series, way: Way): boolean {
  const pairs = series.masked.flatMap((one) => othersThan(one, series).map((other) => ({ one, other })));
  return (
    pairs.length === 0 ||
    pairs.some(({ one, other }) => !allFit(way, other.shown.values(), one.real.values()))
  );
}

function allFit(way: Way, shown: Iterable<Value>, [real = null]: Iterable<Value>): boolean {
  return [...shown].every((value) => holds(way, value, real));
}

function holds(way: Way, shown: Value, real: Value): boolean {
  if (valueKey(shown) === valueKey(real) || way.fits(shown, real)) return true;
  const parts = partsOf(shown, real);
  return parts.length > 0 && parts.every(([one, other]) => holds(way, one, other));
}

/** The parts of two lists or records, side by side. None unless they have the same shape. */
function partsOf(a: Value, b: Value): [Value, Value][] {
  if (!a || !b || typeof a !== "object" || typeof b !== "object" || markerOf(a) || markerOf(b)) return [];
  const [own, other] = [new Map(Object.entries(a)), new Map(Object.entries(b))];
  const isAlike = own.size === other.size && [...own.keys()].every((key) => other.has(key));
  return isAlike ? [...own].map(([key, part]) => [part, other.get(key) ?? null]) : [];
}

/** By how much each number in a value was moved. */
function offsetsOf(shown: Value, real: Value): number[] {
  if (typeof shown === "number" && typeof real === "number") return [shown - real];
  return partsOf(shown, real).flatMap(([one, other]) => offsetsOf(one, other));
}

/** How far apart each two are, in the number in which they differ most. */
function distances(some: readonly Value[], others: readonly Value[]): number[] {
  const between = (a: Value, b: Value): number =>
    typeof a === "number" && typeof b === "number"
      ? Math.abs(a - b)
      : Math.max(0, ...partsOf(a, b).map(([one, other]) => between(one, other)));
  return some.flatMap((one) => others.map((other) => between(one, other)));
}
