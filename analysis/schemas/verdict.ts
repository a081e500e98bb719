import { z } from "zod";
import { transformSchema } from "./transform.ts";
import { valueSchema } from "./value.ts";

export const verdictNameSchema = z.enum(["masked", "unmasked", "inconclusive"]);
export type VerdictName = z.infer<typeof verdictNameSchema>;

export const reasonSchema = z.enum([
  "baseline-varies",
  "varies",
  "install-tag",
  "standardized",
  "unchanged",
  "too-few-values",
  "emulation-discarded",
  "unobservable",
  "missing-evidence",
  "unsettled",
  "other-build",
]);
export type Reason = z.infer<typeof reasonSchema>;

export const boundarySchema = z.enum(["load", "site", "session"]);

export const crossingSchema = z.enum(["varies", "same", "untested"]);
export type Crossing = z.infer<typeof crossingSchema>;

/** Finest first. */
export const boundariesSchema = z
  .object({
    read: crossingSchema,
    load: crossingSchema,
    site: crossingSchema,
    session: crossingSchema,
    install: crossingSchema,
  })
  .describe("Whether the value changes across each boundary, with all coarser ones held fixed.");
export type Boundaries = z.infer<typeof boundariesSchema>;

/** The distinct values that each arm showed on one platform. */
export const listedValuesSchema = z.object({
  platform: z.string(),
  baseline: z.array(valueSchema),
  pet: z.array(valueSchema),
  omitted: z.int().optional().describe("Further distinct values that are not listed."),
  emulated: z.boolean().optional(),
});
export type ListedValues = z.infer<typeof listedValuesSchema>;

export const verdictSchema = z.object({
  verdict: verdictNameSchema,
  reason: reasonSchema.optional(),
  changed: z
    .boolean()
    .optional()
    .describe(
      "Of an inconclusive verdict: the value differed with the PET, but it is not settled that this masks it.",
    ),
  boundary: boundarySchema.optional(),
  boundaries: boundariesSchema.optional(),
  variants: z
    .int()
    .min(1)
    .optional()
    .describe(
      "About how many values a random mask or a tag draws from. Absent if they are too many to count.",
    ),
  variantsSeen: z.int().min(1).optional().describe("The most distinct values that one platform showed."),
  draws: z
    .int()
    .min(1)
    .optional()
    .describe("How many draws the verdict rests on. For a value that never varied, each install is one."),
  addsToReal: z
    .boolean()
    .optional()
    .describe(
      "A draw that outlasts a load was not seen to replace the real value: platforms that differ never shared one.",
    ),
  patched: z
    .boolean()
    .optional()
    .describe(
      "The value seems unchanged, but the PET patches its getter, so it may change values not `tried`.",
    ),
  extent: z.enum(["full", "partial"]).optional(),
  emulated: z.boolean().optional().describe("A browser setting moved this attribute on some platform."),
  claimed: z.boolean().optional(),
  transform: transformSchema.optional(),
  coverage: z.number().min(0).max(1).optional().describe("The share of visitors whose real value was tried."),
  tried: z
    .array(valueSchema)
    .optional()
    .describe("The real values that the transform was seen to hold for. Without it, it holds for all."),
  evidence: z.array(listedValuesSchema).optional(),
});
export type Verdict = z.infer<typeof verdictSchema>;

/** A PET's verdicts by attribute id. */
export type MaskModel = Record<string, Verdict>;
