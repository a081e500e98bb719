import { z } from "zod";

/** The two visits that a tracker tries to link: two sites in one session, or one site before and after a restart. */
export const visitsSchema = z.enum(["acrossSites", "onReturn"]);
export type Visits = z.infer<typeof visitsSchema>;

export const shareSchema = z
  .number()
  .gt(0, "a share is more than 0 and at most 1, so 1% is 0.01")
  .max(1, "a share is more than 0 and at most 1, so 1% is 0.01")
  .describe("The part of its browser family's visitors who show the same signs as the PET's users.");

const lookAlikesSchema = z
  .object({ estimate: z.number(), low: z.number(), high: z.number() })
  .describe("Look-alikes per million visitors. The bounds allow for what was not tried, and for few pairs.");
export type LookAlikes = z.infer<typeof lookAlikesSchema>;

const linkSchema = z.object({
  without: z.number().describe("Look-alikes per million visitors, with no PET."),
  everyone: lookAlikesSchema.describe("If all visitors used it."),
  alone: lookAlikesSchema.describe("For one user, if nobody else used it."),
  atShare: lookAlikesSchema.optional().describe("For one user, at `share`. Absent if that is unknown."),
  breakEven: z.number().nullable().describe("The share from which it helps: 0 if always, null if never."),
  outcome: z.enum(["harder", "easier", "same", "depends"]).describe("To link, than with no PET."),
  turnsOn: z
    .array(z.enum(["share", "untried", "few-visitors"]))
    .optional()
    .describe("Why the outcome is `depends`."),
  tags: z.array(z.string()).optional().describe("The attributes that identify a user in both visits."),
});
export type Link = z.infer<typeof linkSchema>;

const signSchema = z.object({
  cause: z.string().optional().describe("Absent for a value that no visitor has."),
  attribute: z.string().optional(),
  summary: z.string(),
});
export type Sign = z.infer<typeof signSchema>;

const trackerSchema = z.object({
  detectable: z.boolean().describe("Whether this tracker can tell who uses the PET."),
  signs: z.array(signSchema).describe("What it can tell by. Empty if a mask file decided."),
  acrossSites: linkSchema,
  onReturn: linkSchema,
});
export type TrackerLinking = z.infer<typeof trackerSchema>;

export const linkingSchema = z.object({
  share: z.number().optional(),
  pairs: z.number().describe("The pairs of visitors who look alike with no PET, on which `without` rests."),
  plain: trackerSchema,
  determined: trackerSchema,
});
export type Linking = z.infer<typeof linkingSchema>;

/** What one cause gives away: a user's look-alikes with and without it, in the visits where that matters most. */
export const weightSchema = z.object({ visits: visitsSchema, unmended: z.number(), mended: z.number() });
export type Weight = z.infer<typeof weightSchema>;
