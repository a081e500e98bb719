import type { Transform } from "../schemas/transform.ts";
import { describeValue, distinctValues } from "../schemas/value.ts";
import { pairsOf, readWindow } from "./transforms.ts";

const LONGEST_VALUE = 60;
const MOST_EDGES = 50;

/** A transform as a phrase, such as "rounds down to 200, at most 1400". It may quote a PET, so it is untrusted text. */
export function describeTransform(transform: Transform): string {
  const { constant, window, table, of } = transform;
  if (constant !== undefined) return `always ${describeValue(constant, LONGEST_VALUE)}`;
  const source = of ? `, from ${of.join(" and ")}` : "";
  if (table) {
    const pairs = pairsOf(table);
    const shown = distinctValues(pairs.map(([, value]) => value)).length;
    return `shows ${count(shown, "value")} for ${count(pairs.length, "real one")}, by a table${source}`;
  }
  if (!window) return `${describeRounding(transform)}${source}`;
  const { cap, quantum, share, frame } = readWindow(window);
  const room = share < 1 ? `${Number((share * 100).toPrecision(6))}% of the screen` : "the screen";
  const less = frame.some((pixels) => pixels > 0) ? ` less ${frame.join("x")}` : "";
  return `shows the window: ${room}${less}, rounded down to ${quantum.join("x")}, at most ${cap.join("x")}${source}`;
}

function describeRounding({ buckets, round = "down", min, max }: Transform): string {
  const edges = [buckets ?? []].flat();
  const listed = edges.length > MOST_EDGES ? count(edges.length, "edge") : edges.join(", ");
  const target = edges.length > 1 ? `one of ${listed}` : edges[0];
  return [
    buckets !== undefined && `rounds ${round === "nearest" ? "to the nearest" : `${round} to`} ${target}`,
    min !== undefined && `at least ${min}`,
    max !== undefined && `at most ${max}`,
  ]
    .filter(Boolean)
    .join(", ");
}

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}
