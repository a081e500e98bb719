import { SCREEN_SIDES } from "../attributes.ts";
import type { Browser } from "../schemas/names.ts";
import { type Device, deviceOf, type Family, familyOf } from "./agents.ts";
import { NO_JAVASCRIPT } from "./cells.ts";
import { isRole } from "./column-map.ts";
import type { Field } from "./table.ts";

export interface Cleaned {
  /** The rows to keep, in order. If nothing tells the families apart, they all stand under `unknown`. */
  readonly kept: Readonly<Record<Browser | "unknown", Int32Array>>;
  readonly dropped: Record<string, number>;
  readonly notes: string[];
}

type Fields = ReadonlyMap<string, Field>;
type Rule = readonly [reason: string, applies: (row: number) => boolean];

export const SMALLEST_SIDE = 100;
export const LARGEST_SIDE = 20_000;

/** The study's cleaning. Each dropped row is counted under the first rule that it breaks. */
export function cleanRows(
  fields: Fields,
  rows: number,
  { clean = true, browser }: { clean?: boolean | undefined; browser?: Browser | undefined },
): Cleaned {
  const agents = ["device", "browser", "header.userAgent", "userAgent"].flatMap((id) => fields.get(id) ?? []);
  const family = (row: number): Family => firstKnown(agents, row, familyOf) ?? browser ?? "unknown";
  const device = (row: number): Device => firstKnown(agents, row, deviceOf) ?? "unknown";
  const isTold = agents.some(({ dictionary }) =>
    dictionary.readings.some((one) => familyOf(one) !== "unknown"),
  );
  const weight = fields.get("weight");
  const rules: Rule[] = [
    ["zeroWeight", (row) => weight !== undefined && readingAt(weight, row) === 0],
    ...(clean ? studyRules(fields, device) : []),
    ["otherBrowser", (row) => family(row) === "other"],
    ["unknownBrowser", (row) => isTold && family(row) === "unknown"],
  ];

  const dropped: Record<string, number> = Object.fromEntries(rules.map(([reason]) => [reason, 0]));
  const passed = new Int32Array(rows)
    .map((_, row) => row)
    .filter((row) => {
      const broken = rules.find(([, applies]) => applies(row));
      if (broken) dropped[broken[0]] = (dropped[broken[0]] ?? 0) + 1;
      return !broken;
    });
  const notes: string[] = [];
  const visitors = clean ? oneRowPerCookie(fields, passed, notes) : passed;
  dropped.repeatVisit = passed.length - visitors.length;
  const ofFamily = (wanted: Family): Int32Array => visitors.filter((row) => family(row) === wanted);
  return {
    kept: { firefox: ofFamily("firefox"), chromium: ofFamily("chromium"), unknown: ofFamily("unknown") },
    dropped: Object.fromEntries(Object.entries(dropped).filter(([, count]) => count > 0)),
    notes,
  };
}

export function isPossibleSide(length: number): boolean {
  return length >= SMALLEST_SIDE && length <= LARGEST_SIDE;
}

function studyRules(fields: Fields, device: (row: number) => Device): Rule[] {
  const cookie = fields.get("cookieId");
  const sides = SCREEN_SIDES.flatMap((id) => fields.get(id) ?? []);
  const scriptless = [...fields].flatMap(([id, { dictionary, codes }]) => {
    const code = isRole(id) ? undefined : dictionary.codeOf(NO_JAVASCRIPT);
    return code === undefined ? [] : [{ codes, code }];
  });
  return [
    ["noJavaScript", (row) => scriptless.some(({ codes, code }) => codes.get(row) === code)],
    ["impossibleScreen", (row) => sides.some((side) => !isPossibleSide(readingAt(side, row)))],
    ["mobile", (row) => device(row) === "mobile"],
    ["otherDevice", (row) => device(row) === "other"],
    // Without a cookie, a visitor who comes back would count as several who look alike.
    ["noCookie", (row) => cookie?.codes.get(row) === 0],
  ];
}

/** Keeps each cookie's earliest visit. Where time does not tell, content does, so that row order never matters. */
function oneRowPerCookie(fields: Fields, rows: Int32Array, notes: string[]): Int32Array {
  const cookie = fields.get("cookieId");
  if (!cookie) return rows;
  const time = fields.get("time");
  const timeAt = (row: number): number => {
    const reading = time ? readingAt(time, row) : Number.NaN;
    return Number.isNaN(reading) ? Number.MAX_VALUE : reading;
  };
  const others = [...fields].filter(([id]) => id !== "time").sort(([a], [b]) => (a < b ? -1 : 1));
  const byContent = (a: number, b: number): number =>
    others.reduce(
      (order, [, { dictionary, codes }]) => order || dictionary.compare(codes.get(a), codes.get(b)),
      0,
    );

  const chosen = new Int32Array(cookie.dictionary.size).fill(-1);
  let isUndated = false;
  for (const row of rows) {
    const code = cookie.codes.get(row);
    const rival = chosen[code] as number;
    isUndated ||= rival !== -1 && Math.max(timeAt(row), timeAt(rival)) === Number.MAX_VALUE;
    if (rival === -1 || (timeAt(row) - timeAt(rival) || byContent(row, rival)) < 0) chosen[code] = row;
  }
  if (isUndated) {
    notes.push(
      "Some repeat visits have no counter, or no date that reads one way only, so the one that was kept may not be the first.",
    );
  }
  return rows.filter((row) => chosen[cookie.codes.get(row)] === row);
}

export function readingAt({ dictionary, codes }: Field, row: number): number {
  return dictionary.readings[codes.get(row)] ?? Number.NaN;
}

function firstKnown<Kind extends string>(
  agents: readonly Field[],
  row: number,
  unpack: (agent: number) => Kind,
): Kind | undefined {
  for (const agent of agents) {
    const kind = unpack(readingAt(agent, row));
    if (kind !== "unknown") return kind;
  }
  return undefined;
}
