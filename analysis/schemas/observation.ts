import { z } from "zod";
import { familySchema } from "./names.ts";
import { traitsSchema } from "./survey.ts";
import { sweepStepSchema } from "./sweep.ts";
import { valueSchema } from "./value.ts";

/** The context that verdicts rest on: the top page, once it has settled. */
export const TOP_PAGE = "page";

/** The top page once more, straight after the first reading. */
export const SECOND_READ = "page/again";

/** The ids that fingerprinting libraries gave the browser. */
export const LIBRARIES = "libraries";

const count = z.int().min(0);

export const observationSchema = z.looseObject({
  pet: z.string().min(1).nullable().describe("Null for the baseline."),
  browser: familySchema,
  platform: z.string().min(1),
  install: count.describe("Counts fresh profiles."),
  session: count.describe("Counts restarts of one profile."),
  site: count.describe("Counts the two sites."),
  load: count.describe("Counts reloads."),
  context: z.string().min(1).describe('Where the values were read. Verdicts use "page".'),
  values: z.record(z.string(), valueSchema),
  unread: z
    .string()
    .optional()
    .describe('Why the context has no values: "timeout", or "unavailable" if the page could not create it.'),
  run: z.string().optional().describe("Arms are compared only within one run."),
  runner: z.string().optional().describe("Arms are compared only within one runner."),
  attempt: count.optional().describe("Counts tries at a cell. Only one try of a cell is evidence."),
  baselineOf: z.string().optional().describe("On a baseline that serves only one PET: that PET."),
  late: z.boolean().optional().describe("The load came after a long pause in its session."),
  sweep: sweepStepSchema
    .optional()
    .describe("The real values of this step of a sweep. It counts for a learned mask, and for no verdict."),
  genuine: traitsSchema
    .optional()
    .describe("The stock browser had these values in place of the platform's. Such a line is no baseline."),
  emulated: z
    .array(z.string())
    .optional()
    .describe("Attributes that a browser setting of the platform moves."),
});
export type Observation = z.infer<typeof observationSchema>;
