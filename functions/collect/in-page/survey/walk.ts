import { HOLE } from "../../../../analysis/survey/records.ts";
import names from "../../generated/spec-names.ts";
import { hasMembers } from "./describe.ts";
import type { Sheet } from "./sheet.ts";

const TELLING_METHODS = new Set(names.methods);
const MOST_ITEMS = 8;
const MOST_MEMBERS = 300;

const anyOf = (...lines: string[]): string => lines.join(" ").replaceAll(" ", "|");

/** Members that tell of our own page, of the moment, or of what the page has done, and nothing of the browser. */
const OF_THE_MOMENT = new RegExp(
  `^(on[a-z]+|[A-Z\\d_]+|${anyOf(
    "location history navigation URL documentURI baseURI referrer domain origin cookie cookieStore lastModified",
    "localStorage sessionStorage event opener name all children childNodes forms images links scripts embeds anchors",
    "timeOrigin timing memory eventCounts interactionCount timeStamp currentTime timeline getOutputTimestamp",
    "usage usageDetails rtt downlink userActivation hasFocus state id playbackStats playoutStats",
    "hidden visibilityState webkitHidden webkitVisibilityState fullScreen",
    "stack filename lineNumber columnNumber getRegistration getRegistrations isInputPending",
    "getAnimations getRootNode getHTML getSelection view target currentTarget movementX movementY",
  )})$`,
);

/** Members that say where the window is, and how large. They are read with the area `window`. */
const OF_THE_WINDOW = new RegExp(
  `^(${anyOf("(inner|outer)(Width|Height) screen(X|Y|Left|Top) mozInnerScreen[XY] visualViewport viewport")})$`,
);

/** The globals that are read with the interfaces, or by a recipe of their own. */
const HAS_OWN_READING = /^[A-Z]|^(navigator|clientInformation)$/;

/** Reads an object's members, and theirs, by its getters and by those methods that only tell something. */
export function walk(
  sheet: Sheet,
  path: string,
  owner: object,
  depth: number,
  seen = new Set<unknown>(),
): void {
  seen.add(owner);
  const group = (path.startsWith("await ") ? `(${path})` : path) + HOLE;
  const goOn = (next: string, raw: unknown): void => {
    // Our page's own markup is kept out.
    const isMarkup = "Node" in self && raw instanceof Node && raw !== document;
    if (depth > 1 && hasMembers(raw) && !(raw instanceof Promise) && !seen.has(raw) && !isMarkup)
      walk(sheet, next, raw, depth - 1, seen);
  };
  sheet.groups[group] ??= {};
  for (const [name, isMethod] of membersOf(owner)) {
    const key = isMethod ? `.${name}()` : accessorOf(name);
    const read = (): unknown => (isMethod ? Reflect.get(owner, name).call(owner) : Reflect.get(owner, name));
    const raw = sheet.readTwice(group, key, read, name);
    const next = group.slice(0, -1) + key;
    // A promise in a getter, such as `ready` or `closed`, waits for something that the page would have to do.
    if (isMethod && raw instanceof Promise)
      sheet.make(
        `await ${next}`,
        () => raw,
        (made) => goOn(`await ${next}`, made),
      );
    else goOn(next, raw);
  }
}

export function accessorOf(name: string): string {
  if (/^\d+$/.test(name)) return `[${name}]`;
  return /^[A-Za-z_$][\w$]*$/.test(name) ? `.${name}` : `[${JSON.stringify(name)}]`;
}

function membersOf(owner: object): [name: string, isMethod: boolean][] {
  const members = new Map<string, boolean>();
  for (let at = owner; at && at !== Object.prototype; at = Object.getPrototypeOf(at)) {
    for (const name of Object.getOwnPropertyNames(at)) {
      const isLeftOut = OF_THE_MOMENT.test(name) || OF_THE_WINDOW.test(name) || Number(name) >= MOST_ITEMS;
      if (isLeftOut || members.has(name) || (owner === self && HAS_OWN_READING.test(name))) continue;
      const isMethod = typeof Object.getOwnPropertyDescriptor(at, name)?.value === "function";
      if (!isMethod || TELLING_METHODS.has(name)) members.set(name, isMethod);
    }
  }
  return [...members].slice(0, MOST_MEMBERS);
}
