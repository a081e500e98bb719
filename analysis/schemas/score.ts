import { z } from "zod";
import { linkingSchema } from "./linking.ts";

export const metricsSchema = z.object({
  entropy: z.number().describe("Bits."),
  unique: z.number().describe("The share of visitors in an anonymity set of size 1."),
  atMost10: z.number().describe("The share of visitors in an anonymity set of size 10 or less."),
});
export type Metrics = z.infer<typeof metricsSchema>;

/** Anonymity sets whose size lies from `min` to `max`: how many, and the share of visitors in them. */
export const anonymitySetsSchema = z.array(
  z.object({ min: z.int(), max: z.int(), sets: z.int(), share: z.number() }),
);
export type AnonymitySets = z.infer<typeof anonymitySetsSchema>;

const sampleSchema = z.object({
  users: z.int(),
  mean: metricsSchema,
  sem: metricsSchema,
  upperBound: z.boolean().optional().describe("There are more users than visitors, so nothing was sampled."),
  note: z.string().optional(),
});
export type Sample = z.infer<typeof sampleSchema>;

const rangeSchema = z.object({
  estimate: metricsSchema,
  low: metricsSchema.describe("If all that was not tried is hidden."),
  high: metricsSchema.describe("If all that was not tried is visible."),
});
export type Range = z.infer<typeof rangeSchema>;

export const scoreSchema = z.object({
  linking: linkingSchema.optional().describe("Whether its users are harder or easier to link."),
  trackers: z
    .object({
      plain: rangeSchema.describe("Reads the top page once, and ignores what varies."),
      determined: rangeSchema.describe("Uses every finding."),
    })
    .optional(),
  untried: z
    .array(z.string())
    .optional()
    .describe("The attributes that keep `low` and `high` apart, most bits first."),
  byUsers: z.array(sampleSchema).optional().describe("The plain estimate among so many users, fewest first."),
  best: metricsSchema,
  worst: metricsSchema,
  effectiveness: z
    .object({ best: metricsSchema, worst: metricsSchema })
    .optional()
    .describe("No mask, less the score."),
  anonymitySets: anonymitySetsSchema.optional().describe("Under `best`."),
  maskNext: z
    .array(z.object({ attribute: z.string(), bits: z.number(), ownBits: z.number().optional() }))
    .optional()
    .describe(
      "What masking one more attribute would take off the plain estimate, most first, and its bits alone.",
    ),
  assumedMasked: z
    .array(z.string())
    .optional()
    .describe("Inconclusive attributes of the population, which `best` removes without evidence."),
  unscored: z.array(z.string()).optional().describe("Masked attributes that the population lacks."),
  atPopularity: sampleSchema.optional().describe("`best` among the PET's own users."),
});
export type Score = z.infer<typeof scoreSchema>;

export const populationSummarySchema = z.object({
  source: z.string(),
  synthetic: z.boolean(),
  layout: z.string().optional(),
  rows: z.int().optional().describe("The rows that were read, dropped ones too."),
  attributes: z.array(z.string()),
  modelled: z
    .array(z.string())
    .optional()
    .describe("The attributes whose values a model derived, where the others come from recorded devices."),
  dropped: z.record(z.string(), z.number()).describe("Rows, by the first reason that applied."),
  unmappedColumns: z.array(z.string()).optional(),
  notes: z.array(z.string()).optional(),
});
export type PopulationSummary = z.infer<typeof populationSummarySchema>;

const groupSchema = z.object({ size: z.number(), ...metricsSchema.shape });

/** The observational method: the visitors who say that they use a PET, against the rest. */
export const observedSchema = z.object({
  pet: z.string(),
  users: groupSchema,
  rest: groupSchema.optional().describe("Absent if everyone uses the PET."),
  effectiveness: metricsSchema.optional().describe("The rest, less the users."),
  atEqualSize: z
    .object({ size: z.number(), mean: metricsSchema, sem: metricsSchema })
    .optional()
    .describe("The same difference, with the larger group sampled down to the size of the smaller."),
  warnings: z.array(z.string()),
});
export type Observed = z.infer<typeof observedSchema>;

export const browserScoreSchema = z.object({
  size: z.number(),
  noMask: metricsSchema,
  baseMask: metricsSchema,
  anonymitySets: anonymitySetsSchema.optional().describe("With no mask."),
  observed: z.array(observedSchema).optional().describe("Present if the population has a `pet` column."),
});
export type BrowserScore = z.infer<typeof browserScoreSchema>;

/** What a tracker sees. A score from before the estimates has only its two cases, and the cautious one stands in. */
export function rangeOf(score: Score, tracker: "plain" | "determined" = "plain"): Range {
  return score.trackers?.[tracker] ?? { estimate: score.worst, low: score.best, high: score.worst };
}
