import type { z } from "zod";
import { reportSchema } from "./report.ts";
import { transformSchema } from "./transform.ts";

type Path = readonly PropertyKey[];
type Holder = Record<PropertyKey, unknown>;

/** By the end of its path, what an unknown word is read as. Each claims as little as its list allows. */
const STAND_INS: readonly (readonly [RegExp, string])[] = [
  [/\.boundaries\.\w+$/, "untested"],
  [/\.costs\.tasks\..*\.outcome$/s, "untested"],
  [/\.linking\..*\.outcome$/, "depends"],
  [/\.extent$/, "partial"],
  [/\.arm$/, "pet"],
];

/** Where an unknown word is left out: with how many levels of what holds it. */
const OMISSIONS: readonly (readonly [RegExp, number])[] = [
  [/\.(reason|boundary|turnsOn\.\d+)$/, 0],
  [/\.lookAlikes\.visits$/, 1],
];

/**
 * A report without the keys and words of a later release that the schema would refuse. Every other fault stays, for
 * the schema to name. So does an unknown verdict, status or browser: those lists are fixed within a schema version.
 */
export function withoutLaterAdditions(data: unknown): unknown {
  try {
    const issues = reportSchema.safeParse(data).error?.issues;
    if (!issues) return data;
    const report = structuredClone(data);
    // From the end, so that taking an item from a list moves none that is still to come.
    for (const issue of [...issues].reverse()) pass(report, issue);
    return report;
  } catch (error) {
    // The stack ran out, which the schema's own pass will say.
    if (error instanceof RangeError) return data;
    throw error;
  }
}

function pass(report: unknown, issue: z.core.$ZodIssue): void {
  const { path } = issue;
  const place = path.map(String).join(".");
  if (path[2] === "attributes" && path[4] === "transform") {
    passTransform(at(report, path.slice(0, 4)), issue);
  } else if (issue.code === "unrecognized_keys") {
    for (const key of issue.keys) remove(report, [...path, key]);
  } else if (issue.code === "invalid_key" && path[0] === "browsers") {
    remove(report, path);
  } else if (issue.code === "invalid_value" && typeof at(report, path) === "string") {
    const word = STAND_INS.find(([pattern]) => pattern.test(place))?.[1];
    const levels = OMISSIONS.find(([pattern]) => pattern.test(place))?.[1];
    if (word !== undefined)
      Object.assign(at(report, path.slice(0, -1)) ?? {}, { [String(path.at(-1))]: word });
    else if (levels !== undefined) remove(report, path.slice(0, path.length - levels));
  }
}

/** A transform of an unknown kind is left out, as if none had been learned. */
function passTransform(verdict: unknown, issue: z.core.$ZodIssue): void {
  const path = issue.path.slice(4);
  const isWord = ["round", "window"].includes(String(path.at(-1))) && typeof at(verdict, path) === "string";
  const branches = issue.code === "invalid_union" ? issue.errors.flat() : [issue];
  const keys = branches.flatMap((inner) => (inner.code === "unrecognized_keys" ? inner.keys : []));
  if (!isWord && keys.length === 0) return;
  for (const key of keys) remove(verdict, [...path, key]);
  const faults = transformSchema.safeParse(at(verdict, ["transform"])).error?.issues ?? [];
  if (faults.every(({ code }) => code === "unrecognized_keys")) return;
  for (const key of ["transform", "coverage", "tried"]) remove(verdict, [key]);
}

function at(root: unknown, path: Path): unknown {
  return path.reduce(
    (value, key) => (isHolder(value) && Object.hasOwn(value, key) ? value[key] : undefined),
    root,
  );
}

function remove(root: unknown, path: Path): void {
  const holder = at(root, path.slice(0, -1));
  const key = path.at(-1) ?? "";
  if (Array.isArray(holder)) holder.splice(Number(key), 1);
  else if (isHolder(holder)) delete holder[key];
}

function isHolder(value: unknown): value is Holder {
  return typeof value === "object" && value !== null;
}
