import { z } from "zod";
import { findingSchema } from "./finding.ts";
import { shareSchema } from "./linking.ts";
import { baselineSchema, petReportSchema, statusSchema } from "./report.ts";
import { verdictNameSchema, verdictSchema } from "./verdict.ts";

const defaultSchema = verdictNameSchema
  .optional()
  .describe("The verdict of every attribute that is not listed.");

/** Read as a string first, so that a wrong word and a wrong object each get their own message. */
const wordSchema = z.string().pipe(verdictNameSchema);

/** With a transform, the verdict goes without saying. */
const verdictShape = { ...verdictSchema.shape, verdict: verdictNameSchema.optional() };

const petShape = {
  ...petReportSchema.shape,
  id: z.string().min(1).max(200),
  users: z.int().min(1).optional(),
  share: shareSchema.optional(),
  status: statusSchema.default("ok"),
  default: defaultSchema,
  findings: z.array(findingSchema).default([]),
  score: z.unknown().optional().describe("Ignored: it is computed again."),
};

const writtenPetSchema = z.strictObject({
  ...petShape,
  attributes: z.record(z.string(), z.union([wordSchema, z.strictObject(verdictShape)])),
});
export type WrittenPet = z.infer<typeof writtenPetSchema>;

const reportedPetSchema = z.object({
  ...petShape,
  attributes: z.record(z.string(), z.union([wordSchema, z.object(verdictShape)])),
});

/** A hand-written file. A mistyped key would quietly change a score, so unknown keys are refused. */
export const masksSchema = z.strictObject({
  $schema: z.string().optional(),
  schemaVersion: z.literal(1).optional(),
  default: defaultSchema,
  pets: z.array(writtenPetSchema).min(1),
});

/** What scoring reads of a report. Later versions may add keys. */
export const reportMasksSchema = z.object({
  schemaVersion: z.literal(1).optional(),
  default: defaultSchema,
  experiment: z
    .object({
      settings: z.object({ seed: z.int().min(0).optional() }).optional(),
      baselines: z.array(baselineSchema.pick({ browser: true, resolved: true })).default([]),
    })
    .optional(),
  pets: z.array(reportedPetSchema).min(1),
});
