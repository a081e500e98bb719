import { z } from "zod";
import { browserSchema } from "./names.ts";
import { metricsSchema, populationSummarySchema } from "./score.ts";

export const sizeSchema = z.tuple([z.int(), z.int()]).describe("Width and height, in pixels.");
export type Size = z.infer<typeof sizeSchema>;

/** Every size from `from` to `to`, with width and height stepped separately. */
export const sizeRangeSchema = z.object({ from: sizeSchema, to: sizeSchema, step: sizeSchema });
export type SizeRange = z.infer<typeof sizeRangeSchema>;

export const strategySchema = z.object({
  cap: sizeSchema,
  quantum: sizeSchema,
  ...metricsSchema.shape,
  lostPixels: z.number().describe("The mean difference between the screen's area and the window's."),
  lostShare: z.number().describe("The mean share of the screen that the window leaves unused."),
  oversized: z
    .number()
    .optional()
    .describe("The share of visitors whose screen is narrower or lower than the window."),
});
export type Strategy = z.infer<typeof strategySchema>;

export const tradeoffSchema = z.object({
  schemaVersion: z.literal(1),
  population: populationSummarySchema,
  browser: browserSchema,
  size: z.number().describe("The visitors that the search ran on."),
  pet: z.string().optional().describe("The PET whose other visible attributes stay in the fingerprint."),
  visible: z.array(z.string()).describe("What the tracker sees besides the reported size."),
  caps: z.array(sizeRangeSchema),
  quanta: z.array(sizeRangeSchema),
  searched: z.int(),
  reference: strategySchema.describe("Tor's: 1000x1000 in steps of 200x100."),
  better: z
    .array(strategySchema)
    .describe("Both losses are lower than the reference's and no metric is higher. By cap, then quantum."),
  frontier: z
    .array(strategySchema)
    .describe("The searched strategies that no other beats on all five figures at once. Least loss first."),
  fittingFrontier: z
    .array(strategySchema)
    .optional()
    .describe(
      "The frontier among the strategies that are no more `oversized` than the reference. Absent if that is `frontier`.",
    ),
});
export type Tradeoff = z.infer<typeof tradeoffSchema>;
