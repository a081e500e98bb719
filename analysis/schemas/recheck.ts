import { z } from "zod";

const recheckedCauseSchema = z.object({
  pet: z.string(),
  id: z.string().describe("The id of a cause, or breaks:<task>."),
  status: z.enum(["mended", "still-there", "unsettled"]),
  detail: z.string().describe("What was read, what still shows, or why there is no answer."),
  remedy: z.string().optional(),
});
export type RecheckedCause = z.infer<typeof recheckedCauseSchema>;

/** Whether some causes of a run are still there, with the PETs' files as they are now. */
export const recheckSchema = z.object({
  schemaVersion: z.literal(1),
  run: z.string().describe("The run whose causes and baseline these are."),
  mended: z.boolean().describe("Every cause that was asked about is mended."),
  causes: z.array(recheckedCauseSchema),
  newCauses: z
    .array(z.object({ pet: z.string(), id: z.string(), summary: z.string() }))
    .describe("What showed in these visits and not in the run. They did not look everywhere."),
  visits: z.int().min(0).describe("Fresh profiles, the baseline's among them."),
});
export type Recheck = z.infer<typeof recheckSchema>;
