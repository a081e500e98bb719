import { z } from "zod";
import { causeSchema, unsettledSchema } from "./cause.ts";
import { costsSchema } from "./costs.ts";
import { findingSchema } from "./finding.ts";
import { librariesSchema } from "./library.ts";
import { familySchema } from "./names.ts";
import { browserScoreSchema, populationSummarySchema, scoreSchema } from "./score.ts";
import { scriptErrorSchema } from "./script-error.ts";
import { surveySchema } from "./survey.ts";
import { type Verdict, verdictSchema } from "./verdict.ts";

export const statusSchema = z.enum(["ok", "partial", "blocked", "failed", "skipped"]);
export type Status = z.infer<typeof statusSchema>;

export const missingSchema = z.object({
  arm: z.enum(["pet", "baseline"]),
  platform: z.string(),
  install: z.int().optional(),
  cause: z.string(),
});
export type Missing = z.infer<typeof missingSchema>;

export const petReportSchema = z.object({
  id: z.string(),
  name: z.string().optional(),
  browser: familySchema,
  with: z.array(z.string()).optional().describe("The ids of the PETs that were installed together with it."),
  runner: z.string().optional(),
  version: z.string().optional(),
  sha256: z.string().optional(),
  browserVersion: z.string().optional(),
  users: z.int().optional(),
  share: z.number().optional(),
  detectable: z.boolean().optional().describe("As a mask file said. Otherwise the evidence decides."),
  chosen: z
    .array(z.string())
    .optional()
    .describe("Fixed values that may come from one user's settings. The score assumes that all chose them."),
  claims: z.array(z.string()).optional(),
  tool: z
    .string()
    .optional()
    .describe("Shared by the PETs of one browser that are the same tool: the id of the plainest of them."),
  status: statusSchema,
  message: z.string().optional(),
  missing: z.array(missingSchema).optional(),
  errors: z.array(scriptErrorSchema).optional().describe("What the PET's own scripts threw."),
  notes: z.array(z.string()).optional().describe("What a reader should know of how this PET behaved."),
  contexts: z
    .array(z.string())
    .optional()
    .describe("Where values were read with the PET. A finding could not have been made anywhere else."),
  maskedCount: z.int().optional(),
  attributes: z.record(z.string(), verdictSchema),
  findings: z.array(findingSchema),
  causes: z.array(causeSchema).optional().describe("The findings, grouped by what an author would fix."),
  unsettled: z.array(unsettledSchema).optional().describe("What the run could neither show nor rule out."),
  checks: z.array(z.string()).optional().describe("The checks that ran."),
  costs: costsSchema.optional().describe("Absent if the run did not measure them."),
  survey: surveySchema.optional().describe("Absent if the run took none."),
  libraries: librariesSchema.optional(),
  score: scoreSchema
    .optional()
    .describe("Absent if the PET was not measured, or the population has no visitor with its browser."),
});
export type PetReport = z.infer<typeof petReportSchema>;

/** PETs that mask the same attributes share a group. Groups come most masked first. */
export const rankingSchema = z.array(
  z.object({
    pets: z.array(z.string()),
    maskedCount: z.int(),
    above: z
      .array(z.string())
      .describe("Every PET of another group whose masked attributes this group masks too."),
  }),
);
export type Ranking = z.infer<typeof rankingSchema>;

export const baselineSchema = z.object({
  browser: familySchema,
  runner: z.string().optional(),
  version: z.string().optional(),
  platforms: z.array(z.string()),
  resolved: z.array(z.string()).describe("Attributes on which a PET that does nothing would be unmasked."),
});
export type Baseline = z.infer<typeof baselineSchema>;

// A report records a config, but is not checked as one: a default would invent a setting that nobody used,
// and a limit or an unknown key would refuse the report of a later release.
const recordedSettingsSchema = z
  .object({
    reloads: z.int(),
    idleMinutes: z.number(),
    f: z.number(),
    alpha: z.number(),
    seed: z.int(),
    deepChecks: z.boolean(),
    libraries: z.boolean(),
    costs: z.boolean(),
    survey: z.boolean(),
    rounds: z.int(),
    draws: z.int(),
    sweepLaunches: z.int(),
    lateSeconds: z.number(),
    timeoutSeconds: z.number(),
    retries: z.int(),
  })
  .partial()
  .describe("As in the config. A setting is absent where the observations came without their plan.");

const recordedPlatformSchema = z
  .looseObject({
    id: z.string(),
    timezone: z.string().optional(),
    locale: z.string().optional(),
    screen: z.string().optional(),
  })
  .describe("As in the config.");

export const experimentSchema = z.object({
  runs: z.array(z.string()),
  startedAt: z.string().optional(),
  maskmeterVersion: z.string().optional(),
  siteDomain: z
    .string()
    .optional()
    .describe("What the two sites' names end in. Absent for localhost, and for a deployment's sites."),
  settings: recordedSettingsSchema,
  platforms: z.array(recordedPlatformSchema),
  baselines: z.array(baselineSchema),
  notes: z.array(z.string()),
});
export type Experiment = z.infer<typeof experimentSchema>;

export const reportSchema = z.object({
  schemaVersion: z.literal(1),
  status: z.enum(["ok", "partial"]).optional().describe("partial if any PET is not ok."),
  experiment: experimentSchema.optional(),
  population: populationSummarySchema,
  browsers: z.partialRecord(familySchema, browserScoreSchema),
  pets: z.array(petReportSchema),
  ranking: rankingSchema.optional(),
});
export type Report = z.infer<typeof reportSchema>;

/** Whether the PET's verdicts rest on any evidence. */
export function wasMeasured(pet: { readonly status: Status }): boolean {
  return pet.status === "ok" || pet.status === "partial";
}

/** Attribute ids come from files, so `constructor` must not find a method. */
export function verdictOf(pet: PetReport, attribute: string | undefined): Verdict | undefined {
  return attribute !== undefined && Object.hasOwn(pet.attributes, attribute)
    ? pet.attributes[attribute]
    : undefined;
}
