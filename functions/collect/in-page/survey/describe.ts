import type { Value } from "../../../../analysis/schemas/value.ts";
import { FUNCTION, OBJECT } from "../../../../analysis/survey/records.ts";
import { encodeValue } from "../encode.ts";
import { hashText } from "../hash.ts";

const NATIVE = /^function (?:[gs]et )?([\w$]*)\(\) \{\s*\[native code\]\s*\}$/;
const LONGEST_TEXT = 200;
const MOST_ITEMS = 64;

/** A value as the survey stores it. `name` is the member under which it was found, and `again` a second reading. */
export function describe(raw: unknown, name = "", again = raw): Value {
  if (typeof raw === "function") return FUNCTION + describeFunction(raw as () => unknown, name);
  if (typeof raw === "string" && raw.length > LONGEST_TEXT) return `${raw.slice(0, 60)}… ${hashText(raw)}`;
  if (Object(raw) !== raw || isListOfPlainValues(raw)) return encodeValue(raw);
  const marks = [raw !== again && "new at each call", Object.isFrozen(raw) && "frozen"].filter(Boolean);
  return OBJECT + [kindOf(raw), ...marks].join(", ");
}

/** Whether `describe` leaves its members for a walk. */
export function hasMembers(raw: unknown): raw is object {
  return typeof raw === "object" && raw !== null && !isListOfPlainValues(raw);
}

/** Its number of arguments, and whatever else is not as in most native functions. */
function describeFunction(code: () => unknown, name: string): string {
  const source = Function.prototype.toString.call(code);
  const isNative = NATIVE.exec(source)?.[1] === name;
  const isNamed = code.name === name || code.name === `get ${name}`;
  const hasPrototype = /^[a-z]/.test(name) && Object.hasOwn(code, "prototype");
  if (isNative && isNamed && !hasPrototype) return `${code.length}`;
  const start = source.replace(/\s+/g, " ").slice(0, 60);
  return `${code.length}, named "${String(code.name)}"${hasPrototype ? ", with a prototype" : ""}: ${start}`;
}

function kindOf(raw: unknown): string {
  return Object.prototype.toString.call(raw).slice(8, -1);
}

function isListOfPlainValues(raw: unknown): boolean {
  if (!Array.isArray(raw) && !(ArrayBuffer.isView(raw) && "length" in raw)) return false;
  const list = raw as ArrayLike<unknown>;
  return list.length <= MOST_ITEMS && Array.from(list).every((item) => Object(item) !== item);
}
