import { z } from "zod";
import { listedValuesSchema } from "./verdict.ts";

export const findingKindSchema = z.string().describe("One of the kinds in docs/findings.md, such as leak.");

/** `kind`, `attribute`, `context` and `route` together identify a finding from run to run. */
export const findingSchema = z.object({
  kind: findingKindSchema,
  attribute: z.string().optional(),
  context: z.string().optional(),
  route: z.string().optional(),
  paths: z.array(z.string()).optional().describe("Of the route `survey`: the expressions that show it."),
  check: z.string().optional().describe("The check that found it."),
  cause: z.string().optional().describe("The id of its cause."),
  watchedSeconds: z.number().optional().describe("Of a tag: the longest that one install was watched."),
  message: z.string().optional().describe("One sentence for the PET's author. Its cause has the remedy."),
  evidence: z.array(listedValuesSchema).optional(),
});
export type Finding = z.infer<typeof findingSchema>;
