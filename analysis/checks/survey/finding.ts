import { listValues } from "../../evidence/evidence.ts";
import { pathAt, type Spot } from "../../evidence/sheet.ts";
import { groupBy } from "../../group.ts";
import { TOP_PAGE } from "../../schemas/observation.ts";
import type { Value } from "../../schemas/value.ts";
import { SURVEY } from "../../survey/records.ts";
import type { Found } from "../check.ts";

/** One path that shows something, on one platform. */
export interface Shown {
  readonly spot: Spot;
  readonly platform: string;
  readonly stock: Value;
  readonly pet: Value;
}

const MOST_PATHS = 50;
const PATHS_IN_SNIPPET = 3;
const LONGEST_NAMED = 70;

/** What all findings of the survey have, for paths of one realm. */
export function describePaths(
  all: readonly Shown[],
): Pick<Found, "context" | "route" | "paths" | "evidence"> {
  const shown = inOrder(all);
  const evidence = [...groupBy(shown, ({ platform }) => platform)].map(([platform, own]) =>
    listValues(
      platform,
      own.map(({ spot, stock }) => ({ [pathAt(spot)]: stock })),
      own.map(({ spot, pet }) => ({ [pathAt(spot)]: pet })),
    ),
  );
  return {
    context: shown[0]?.spot.group.realm === "worker" ? "worker" : TOP_PAGE,
    route: SURVEY,
    paths: pathsOf(shown).slice(0, MOST_PATHS),
    evidence,
  };
}

/** Such as "navigator.vendor and 3 more paths". */
export function namePaths(all: readonly Shown[]): string {
  const [first = "", ...others] = pathsOf(inOrder(all));
  const name =
    first.length > LONGEST_NAMED
      ? `…${first.slice(Math.max(first.lastIndexOf(")(") + 1, first.length - LONGEST_NAMED))}`
      : first;
  return others.length > 0
    ? `${name} and ${others.length} more ${others.length > 1 ? "paths" : "path"}`
    : name;
}

/**
 * JavaScript for the console that logs, and resolves to, the first paths' values under `name`, beside `more`.
 * Only give it paths that a stock browser has: a page under a PET could have stored any code as one.
 */
export function snippetOf(all: readonly Shown[], name: string, more = ""): string {
  const paths = pathsOf(inOrder(all)).slice(0, PATHS_IN_SNIPPET);
  const inWorker = all[0]?.spot.group.realm === "worker";
  const call = inWorker
    ? 'new Promise((done) => { new Worker(URL.createObjectURL(new Blob(["(" + read + ")().then(postMessage)"]))).onmessage = ({ data }) => done(data); })'
    : "read()";
  return [
    "(async () => {",
    "  const read = async () => {",
    '    const show = (v) => (typeof v === "function" ? [v.name, v.length, "prototype" in v, String(v)].join() : Object(v) === v ? [{}.toString.call(v), Object.isFrozen(v), JSON.stringify(v)].join() : String(v));',
    '    const twice = async (path) => { const [a, b] = [await path(), await path()]; return show(a) + (Object.is(a, b) ? "" : ", then another: " + show(b)); };',
    "    return Promise.all([",
    ...paths.map((path) => `      async () => ${path},`),
    "    ].map((path) => twice(path).catch(({ name }) => name)));",
    "  };",
    ...(inWorker
      ? [
          "  // The survey's worker has an address of the site. A PET may patch this blob: worker, and not that one.",
        ]
      : []),
    `  const seen = { ${name}: await ${call}${more && `, ${more}`} };`,
    "  console.log(seen);",
    "  return seen;",
    "})();",
  ].join("\n");
}

/** The shortest of each area, and then the others by their length. */
function inOrder(all: readonly Shown[]): Shown[] {
  const sorted = all.toSorted((a, b) => pathAt(a.spot).length - pathAt(b.spot).length);
  const heads = [...groupBy(sorted, ({ spot }) => spot.group.area).values()].flatMap((own) =>
    own.slice(0, 1),
  );
  return [...new Set([...heads, ...sorted])];
}

function pathsOf(shown: readonly Shown[]): string[] {
  return [...new Set(shown.map(({ spot }) => pathAt(spot)))];
}
