import { z } from "zod";
import { cloudConfigShape } from "./cloud-config.ts";
import { type Pet, petSchema } from "./pet.ts";
import { type Platform, platformSchema } from "./platform.ts";
import { type PopulationOptions, populationOptionsSchema } from "./population-config.ts";

const fraction = z.number().gt(0).lt(1);

export const settingsSchema = z.object({
  reloads: z.int().min(1).max(100).default(3).describe("Loads per site in the first round."),
  idleMinutes: z.number().min(0).max(1440).default(0).describe("The pause before the second session."),
  f: z.number().gt(0).max(1).default(0.75).describe("The share of values that a PET must change to matter."),
  alpha: fraction.default(0.1).describe("The accepted chance of missing such a PET."),
  seed: z.int().min(0).default(1).describe("Seeds the popularity samples."),
  deepChecks: z.boolean().default(true).describe("Look for leaks, contradictions and removable noise."),
  libraries: z
    .boolean()
    .default(true)
    .describe("Ask fingerprinting libraries whether they recognise the browser."),
  costs: z.boolean().default(true).describe("Measure what the PET breaks and slows."),
  survey: z.boolean().default(true).describe("With deepChecks: compare every value that a page can reach."),
  rounds: z.int().min(0).max(8).default(4).describe("The most rounds of follow-ups after the first."),
  draws: z
    .int()
    .min(2)
    .max(100)
    .default(8)
    .describe("How many installs must agree before a value that never varied counts as fixed."),
  sweepLaunches: z.int().min(0).max(100).default(2).describe("The most launches of each PET in sweeps."),
  lateSeconds: z
    .number()
    .min(0)
    .max(600)
    .default(45)
    .describe("How long a session stays open before a late look at the masks. 0 leaves that out."),
  timeoutSeconds: z.number().min(1).max(600).default(30).describe("How long one page load may take."),
  retries: z
    .int()
    .min(0)
    .max(5)
    .default(1)
    .describe("Further tries at a cell whose browser crashed or hung."),
});
export type Settings = z.infer<typeof settingsSchema>;

export const configSchema = z.strictObject({
  $schema: z.string().optional(),
  platforms: z
    .array(z.union([z.string(), platformSchema]))
    .min(1)
    .optional(),
  pets: z
    .array(z.union([z.string(), petSchema.partial({ browser: true })]))
    .min(1)
    .optional(),
  population: z.union([z.string().min(1), populationOptionsSchema.partial({ path: true })]).optional(),
  concurrency: z.int().min(1).max(64).optional().describe("Browsers at once on one machine."),
  collectPopulation: z
    .boolean()
    .default(false)
    .describe("Let visitors of the page contribute their fingerprint."),
  ...settingsSchema.shape,
  ...cloudConfigShape,
});
export type Config = z.infer<typeof configSchema>;

/** A config with its defaults filled in, its names looked up and its paths made absolute. */
export interface Suite extends Omit<Config, "pets" | "platforms" | "population"> {
  readonly pets: readonly Pet[];
  readonly platforms: readonly Platform[];
  /** Absent for the default population. */
  readonly population?: PopulationOptions;
  /** True if nobody named the PETs, so that one which this machine cannot run is no failure. */
  readonly defaultPets: boolean;
}
