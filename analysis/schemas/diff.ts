import { z } from "zod";
import { taskOutcomeSchema } from "./costs.ts";
import { findingSchema } from "./finding.ts";
import { familySchema } from "./names.ts";
import { statusSchema } from "./report.ts";
import { verdictSchema } from "./verdict.ts";

/** Most urgent first. */
export const effectSchema = z
  .enum(["regression", "improvement", "changed", "evidence-lost", "evidence-gained"])
  .describe(
    "regression, improvement: both runs could have seen the difference. changed: neither better nor worse. " +
      "evidence-lost, evidence-gained: one run could not have seen what the other saw.",
  );
export type Effect = z.infer<typeof effectSchema>;

const bareVerdict = verdictSchema.omit({ evidence: true });

export const verdictChangeSchema = z.object({
  attribute: z.string(),
  from: bareVerdict.optional().describe("Absent if the old report does not list the attribute."),
  to: bareVerdict.optional().describe("Absent if the new report does not list the attribute."),
  effect: effectSchema,
});
export type VerdictChange = z.infer<typeof verdictChangeSchema>;

export const findingChangeSchema = z.object({
  finding: findingSchema.omit({ evidence: true }),
  change: z.enum(["appeared", "vanished"]),
  cause: z.string().optional().describe("The id of its cause, in the report that has the finding."),
  effect: effectSchema,
});
export type FindingChange = z.infer<typeof findingChangeSchema>;

const taskChangeSchema = z.object({
  task: z.string(),
  title: z.string().optional(),
  from: taskOutcomeSchema.optional().describe("Absent if the old report does not list the task."),
  to: taskOutcomeSchema.optional().describe("Absent if the new report does not list the task."),
  detail: z.string().optional().describe("As in the new report."),
  effect: effectSchema,
});
export type TaskChange = z.infer<typeof taskChangeSchema>;

const costsChangeSchema = z.object({
  onlyIn: z.enum(["old", "new"]).optional().describe("Only this report has costs, so the lists are empty."),
  tasks: z.array(taskChangeSchema),
  removed: z.array(z.string()).describe("APIs that the PET takes away only in the new report."),
  restored: z.array(z.string()).describe("APIs that it takes away only in the old report."),
});
export type CostsChange = z.infer<typeof costsChangeSchema>;

/** A version or a setting that differs between the runs, and may explain other changes. */
export const circumstanceSchema = z.object({ what: z.string(), from: z.string(), to: z.string() });
export type Circumstance = z.infer<typeof circumstanceSchema>;

export const petDiffSchema = z.object({
  id: z.string(),
  browser: familySchema,
  status: z.object({ from: statusSchema, to: statusSchema }),
  compared: z.boolean().describe("Both runs measured the PET. If not, no verdict or finding is listed."),
  versions: z.array(circumstanceSchema),
  verdicts: z.array(verdictChangeSchema),
  findings: z.array(findingChangeSchema),
  costs: costsChangeSchema
    .optional()
    .describe("Absent if the PET was not compared, or neither report has costs."),
});
export type PetDiff = z.infer<typeof petDiffSchema>;

export const regressionSchema = z.object({
  pet: z.string(),
  attribute: z.string().optional(),
  message: z.string().describe("What got worse, in one line. Untrusted text."),
});
export type Regression = z.infer<typeof regressionSchema>;

const sideSchema = z.object({ run: z.string().optional(), startedAt: z.string().optional() });

export const diffSchema = z.object({
  schemaVersion: z.literal(1),
  old: sideSchema,
  new: sideSchema,
  circumstances: z.array(circumstanceSchema),
  added: z.array(z.string()).describe("PETs that only the new report has."),
  removed: z.array(z.string()).describe("PETs that only the old report has."),
  pets: z.array(petDiffSchema).describe("Every PET that both reports have, changed or not."),
  regressions: z.array(regressionSchema),
});
export type Diff = z.infer<typeof diffSchema>;
