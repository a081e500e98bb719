import { isObject, type Value } from "../schemas/value.ts";

export type System = "windows" | "apple" | "linux";

/** The system that a user agent, a platform string or a set of client hints names. */
export function systemOf(value: Value): System | undefined {
  const text = field(value, "platform") ?? field(value, "sec-ch-ua-platform") ?? value;
  if (typeof text !== "string") return undefined;
  if (/Win(dows|32|64)/i.test(text)) return "windows";
  if (/Mac|iPhone|iPad|\biOS/i.test(text)) return "apple";
  return /Linux|X11|Android|Chrom(e|ium) OS/i.test(text) ? "linux" : undefined;
}

export function field(value: Value | undefined, name: string): Value | undefined {
  return isObject(value) ? value[name] : undefined;
}
