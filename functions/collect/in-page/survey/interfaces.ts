import { HOLE } from "../../../../analysis/survey/records.ts";
import type { Sheet } from "./sheet.ts";
import { accessorOf } from "./walk.ts";

/** These only repeat what the description of a function says, or point back at it. */
const IMPLIED = new Set(["length", "name", "prototype", "constructor", "arguments", "caller"]);
/** Second names for an interface that is read under its first. */
const ALIAS = /^(Image|Audio|Option|WebKitCSSMatrix|WebKitMutationObserver)$/;

/** The globals and their prototypes. Each is read under its own name. */
const named = new Set<unknown>();

/** Every global, and every member of each interface and namespace. No getter is called. */
export function readInterfaces(sheet: Sheet): void {
  // The window's own hidden ancestor lists our page's elements.
  if (self.Window) named.add(Object.getPrototypeOf(Window.prototype));
  for (const { value } of Object.values(Object.getOwnPropertyDescriptors(self)))
    if (typeof value === "function") named.add(value).add(value.prototype);
  for (const [name, value] of readMembers(sheet, "self", self)) {
    if (/^[A-Z]|^console$/.test(name) && !ALIAS.test(name)) readHolder(sheet, name, value, 2);
  }
}

/** A browser builds an interface when it is first asked for, which takes longer than reading it. */
export function buildInterfaces(): void {
  Object.getOwnPropertyDescriptors(self);
}

function readHolder(sheet: Sheet, path: string, holder: unknown, levels: number): void {
  if (Object(holder) !== holder) return;
  const members = readMembers(sheet, path, holder as object);
  const prototype: unknown = Object.getOwnPropertyDescriptor(holder, "prototype")?.value;
  if (Object(prototype) === prototype) readMembers(sheet, `${path}.prototype`, prototype as object);
  if (levels === 1 || typeof holder === "function") return;
  for (const [name, value] of members)
    if (/^[A-Z][a-z]/.test(name)) readHolder(sheet, `${path}.${name}`, value, 1);
}

/** Gives the members that are no getters. */
function readMembers(sheet: Sheet, path: string, owner: object): [string, unknown][] {
  const [values, getters] = [path + HOLE, `${path}.__lookupGetter__("${HOLE}")`];
  const members: [string, unknown][] = [];
  // An empty group says that it was read, so that a member which a PET adds or takes away shows.
  sheet.groups[values] ??= {};
  sheet.groups[getters] ??= {};
  for (const [name, { get, value }] of membersOf(owner, path)) {
    if (typeof owner === "function" ? IMPLIED.has(name) : name === "constructor") continue;
    // An interface has its constants twice.
    if (/^[A-Z]/.test(name) && typeof value === "number" && path.endsWith(".prototype")) continue;
    if (get && /^[\w$]+$/.test(name)) sheet.readOnce(getters, name, () => get, name);
    else members.push([name, sheet.readOnce(values, accessorOf(name), () => value, name)]);
  }
  return members;
}

/**
 * Its own members, and those of its ancestors up to the first that is another interface. A PET may put a subclass or
 * a wrapper in an interface's place, which neither takes members from that interface nor gives any to its heirs.
 */
function membersOf(owner: object, path: string): Map<string, PropertyDescriptor> {
  const isAnother = (ancestor: object): boolean => {
    const name = interfaceOf(ancestor);
    return !path.split(".").includes(name) && (named.has(ancestor) || Object.hasOwn(self, name));
  };
  const members = new Map<string, PropertyDescriptor>();
  for (
    let at: object | null = owner;
    at && (at === owner || !isAnother(at));
    at = Object.getPrototypeOf(at)
  ) {
    for (const name of Object.getOwnPropertyNames(at))
      if (!members.has(name)) members.set(name, Object.getOwnPropertyDescriptor(at, name) ?? {});
  }
  return members;
}

/** The name of a constructor, or of a prototype's constructor. */
function interfaceOf(holder: object): string {
  const made = Object(Object.getOwnPropertyDescriptor(holder, "constructor")?.value ?? holder);
  const name: unknown = Object.getOwnPropertyDescriptor(made, "name")?.value;
  return typeof name === "string" ? name : "";
}
