import { z } from "zod";

/** What a probe read: any JSON value, or a marker. */
export const valueSchema = /* @__PURE__ */ z.json(); // Pure, so that a page can import this file without zod.
export type Value = z.infer<typeof valueSchema>;

/**
 * A marker is an object with a `$probe` key. The page doubles a leading `$` in the keys of real objects,
 * so no real value can pass for one.
 */
export const ABSENT = { $probe: "absent" } as const;
export const TIMED_OUT = { $probe: "timeout" } as const;
/** Something between the browser and the collector rewrites this header. */
export const UNOBSERVABLE = { $probe: "unobservable" } as const;

export function threw(errorName: string): Value {
  return { $probe: "threw", error: errorName };
}

export function isObject(value: Value | undefined): value is Record<string, Value> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function markerOf(value: Value | undefined): string | undefined {
  return isObject(value) && typeof value.$probe === "string" ? value.$probe : undefined;
}

/** "Absent" and "threw" are things that a tracker sees. A time-out or a rewritten header says nothing. */
export function isEvidence(value: Value | undefined): value is Value {
  const marker = markerOf(value);
  return value !== undefined && marker !== TIMED_OUT.$probe && marker !== UNOBSERVABLE.$probe;
}

/** Equal for equal values, whatever the order of their keys. */
export function valueKey(value: Value): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(valueKey).join(",")}]`;
  const entries = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
  return `{${entries.map(([key, item]) => `${JSON.stringify(key)}:${valueKey(item)}`).join(",")}}`;
}

/** As in a template, which would throw on an object that has a key named `toString`. */
export function textOf(value: Value | undefined): string {
  if (Array.isArray(value)) return value.map(textOf).join();
  return typeof value === "object" ? valueKey(value) : `${value}`;
}

export function distinctValues(values: readonly Value[]): Value[] {
  return [...new Map(values.map((value) => [valueKey(value), value])).values()];
}

/** A value as a person reads it, cut to `limit` characters. The result is untrusted text. */
export function describeValue(value: Value, limit = 80): string {
  const text = spell(value);
  return text.length > limit ? `${text.slice(0, limit - 1)}…` : text;
}

/** JSON, but for markers at any depth, which become words in brackets, and for keys, which lose their added `$`. */
function spell(value: Value): string {
  if (Array.isArray(value)) return `[${value.map(spell).join(",")}]`;
  if (!isObject(value)) return JSON.stringify(value);
  if (markerOf(value) !== undefined) return `(${describeMarker(value)})`;
  const entries = Object.entries(value).map(
    ([key, item]) => `${JSON.stringify(key.replace(/^\$(?=\$|__proto__$)/, ""))}:${spell(item)}`,
  );
  return `{${entries.join(",")}}`;
}

function describeMarker({ $probe: marker, ...details }: Record<string, Value>): string {
  const { error = "an error", length, hash } = details;
  switch (marker) {
    case ABSENT.$probe:
      return "does not exist";
    case TIMED_OUT.$probe:
      return "no answer";
    case UNOBSERVABLE.$probe:
      return "rewritten on the way";
    case "threw":
      return `failed with ${textOf(error)}`;
    case "digest":
      return `a value of ${textOf(length)} characters, with the hash ${textOf(hash)}`;
    case "unsteady":
      return "another value at each call";
    case "nested":
      return "nested too deep to record";
    case "undefined":
      return "undefined";
    default:
      return ["the", marker, ...Object.values(details)].map(textOf).join(" ");
  }
}
