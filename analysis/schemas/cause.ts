import { z } from "zod";
import { findingKindSchema } from "./finding.ts";
import { weightSchema } from "./linking.ts";

/** The findings that one change to the PET would mend. */
export const causeSchema = z.object({
  id: z.string().describe("The same from run to run, such as leak:workers."),
  kind: findingKindSchema,
  attributes: z.array(z.string()),
  findings: z.array(z.int().min(0)).describe("Places in the PET's `findings`."),
  summary: z.string(),
  remedy: z.string(),
  reproduce: z.string().optional().describe("JavaScript for the browser's console."),
  lookAlikes: weightSchema
    .optional()
    .describe("Per million visitors, for the determined tracker. Absent if the population cannot weigh it."),
  accepted: z.boolean().optional().describe("The config accepts it, so it fails no gate."),
});
export type Cause = z.infer<typeof causeSchema>;

/** A question that was still open when the run ended, or a check that was planned and never read. */
export const unsettledSchema = z.object({
  question: z.string().describe("One of the questions in docs/method.md, such as leak or unread."),
  attribute: z.string().optional(),
  context: z.string().optional(),
  route: z.string().optional(),
  cause: z.string().optional().describe("The id of the cause that it could turn out to be."),
  accepted: z.boolean().optional().describe("The config accepts that cause, so this fails no gate."),
});
export type Unsettled = z.infer<typeof unsettledSchema>;
