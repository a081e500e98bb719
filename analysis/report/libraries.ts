import { z } from "zod";
import type { Arm } from "../evidence/arm.ts";
import type { Keyed } from "../evidence/boundaries.ts";
import type { Comparison } from "../evidence/comparison.ts";
import { boundariesOf, variationOf } from "../evidence/variation.ts";
import type { Libraries } from "../schemas/library.ts";
import { LIBRARIES } from "../schemas/observation.ts";

const resultSchema = z.object({ version: z.string(), id: z.string() });

type Result = Keyed & { readonly version: string };
type Recognition = NonNullable<Libraries[string]["baseline"]>;

/** How each fingerprinting library's id behaves with the PET and without. Undefined if none gave an id. */
export function librariesOf(comparisons: readonly Comparison[]): Libraries | undefined {
  const lines = comparisons.flatMap(({ pet }) => pet.lines(LIBRARIES));
  const entries = [...new Set(lines.flatMap(({ values }) => Object.keys(values)))].flatMap((name) => {
    const [shown = [], usual = []] = (["pet", "baseline"] as const).map((arm) =>
      comparisons.map((comparison) => resultsIn(comparison[arm], name)).filter(({ length }) => length > 0),
    );
    const version = shown[0]?.[0]?.version;
    const baseline = usual.length > 0 ? { baseline: recognitionOf(usual) } : {};
    return version === undefined ? [] : [[name, { version, ...recognitionOf(shown), ...baseline }] as const];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function resultsIn(arm: Arm, name: string): Result[] {
  return arm.readings(name, LIBRARIES).flatMap((reading) => {
    const result = resultSchema.safeParse(reading.value).data;
    return result ? { ...reading, key: result.id, version: result.version } : [];
  });
}

function recognitionOf(platforms: readonly (readonly Result[])[]): Recognition {
  const { read: _, ...boundaries } = boundariesOf(variationOf(platforms));
  const ids = platforms.map((results) => new Set(results.map(({ key }) => key)));
  const areApart =
    new Set(ids.flatMap((some) => [...some])).size === ids.reduce((sum, { size }) => sum + size, 0);
  // An id that is new at every load differs everywhere, and tells nothing apart.
  return {
    boundaries,
    ...(platforms.length > 1 && { tellsPlatformsApart: areApart && boundaries.load !== "varies" }),
  };
}
