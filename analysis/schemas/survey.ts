import { z } from "zod";
import { valueSchema } from "./value.ts";

/** What a stock browser can really be given. Where a value follows several, it is named after the first. */
export const traitSchema = z.enum(["language", "time zone", "theme", "screen", "cores", "pixel ratio"]);
export type Trait = z.infer<typeof traitSchema>;

/** Such as `{ "time zone": "Asia/Tokyo", screen: [1920, 1080] }`. */
export const traitsSchema = z.partialRecord(traitSchema, valueSchema);
export type Traits = z.infer<typeof traitsSchema>;

const pathSchema = z.object({
  path: z.string().describe("A JavaScript expression."),
  context: z.string().optional().describe('"worker" if it was read in one. Absent for the top page.'),
});

export const surveySchema = z.object({
  read: z
    .int()
    .describe("How many values of the top page were read with the PET, and hold still without it."),
  readInWorker: z.int().optional(),
  changed: z
    .array(
      pathSchema.extend({
        baseline: valueSchema,
        pet: valueSchema,
        platform: z.string().optional(),
        unsettled: z
          .boolean()
          .optional()
          .describe("The run was too short to show that the stock browser holds this value still."),
      }),
    )
    .describe("Every value that the PET changes, as one platform showed it."),
  exposed: z
    .array(
      pathSchema.extend({ follows: z.string().describe('Such as "language", or "platform" if unknown.') }),
    )
    .describe("What still differs between platforms with the PET, though no attribute reads it."),
  omitted: z
    .object({ changed: z.int(), exposed: z.int() })
    .optional()
    .describe("How many more each list would have had."),
});
export type Survey = z.infer<typeof surveySchema>;
