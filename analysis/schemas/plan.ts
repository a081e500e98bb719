import { z } from "zod";
import { settingsSchema } from "./config.ts";
import { browserSchema, runnerSchema, siteDomainSchema } from "./names.ts";
import { resolvedPetSchema } from "./pet.ts";
import { platformSchema } from "./platform.ts";
import { scriptErrorSchema } from "./script-error.ts";
import { traitsSchema } from "./survey.ts";
import { sweepStepSchema } from "./sweep.ts";

/** One fresh profile of one arm on one platform: the unit that is retried, resumed and lost. */
export const cellSchema = z.object({
  id: z.string().describe("Unique within the run."),
  pet: z.string().nullable(),
  browser: browserSchema,
  runner: runnerSchema,
  platform: z.string(),
  install: z.int().min(0),
  reloads: z.array(z.int().min(1)).min(1).describe("Loads per site, for each session."),
  emulated: z.array(z.string()),
  round: z.int().min(0).optional().describe("0 is the first round. Plans with a fixed grid have none."),
  question: z.string().optional().describe("What a follow-up is meant to settle."),
  baselineOf: z.string().optional().describe("The PET whose own `baseline` this is."),
  deep: z
    .boolean()
    .optional()
    .describe("Its last session ends with deep loads that also read the further places and routes."),
  onOneSite: z.boolean().optional().describe("Only the second site has that deep load."),
  asksLibraries: z
    .boolean()
    .optional()
    .describe("The libraries run on both sites and twice on one, not only once."),
  privateWindow: z
    .boolean()
    .optional()
    .describe("The last loads of its last session are made again in a private window."),
  tasks: z.array(z.string()).optional().describe("What its last session does once all else is stored."),
  lateSeconds: z.number().optional().describe("The first session's last loads wait until it is this old."),
  sweep: z
    .array(sweepStepSchema)
    .optional()
    .describe("A sweep has one load for each step, on the first site."),
  only: z
    .array(z.string())
    .optional()
    .describe("The only attributes that its top pages read, besides the headers."),
  survey: z.boolean().optional().describe("Its last session takes the survey, once its loads are stored."),
  genuine: traitsSchema
    .optional()
    .describe(
      "It is no baseline: the stock browser makes one load with these values in place of the platform's.",
    ),
  byHand: z
    .boolean()
    .optional()
    .describe("A person opens it in their own browser, which nothing confines or drives."),
  edition: z
    .int()
    .optional()
    .describe("Which places its deep loads read: those that this edition has. The first has no number."),
  secret: z.string().describe("Signs the cell's tickets. It never reaches a browser or a report."),
});
export type Cell = z.infer<typeof cellSchema>;

/** Of a cell or of its observations: the stock browser, on the platform as it is. */
export function isBaseline({ pet, genuine }: Pick<Cell, "pet" | "genuine">): boolean {
  return pet === null && !genuine;
}

export const plannedPetSchema = resolvedPetSchema.extend({
  version: z.string().optional(),
  sha256: z.string().optional(),
  unavailable: z
    .object({ status: z.enum(["failed", "skipped"]), message: z.string() })
    .optional()
    .describe("Why it has no cells."),
});
export type PlannedPet = z.infer<typeof plannedPetSchema>;

export const planSchema = z.object({
  schemaVersion: z.literal(1),
  run: z.string(),
  createdAt: z.iso.datetime(),
  settings: settingsSchema,
  siteDomain: siteDomainSchema
    .optional()
    .describe("What the two sites' names end in. Absent for localhost, and for a deployment's sites."),
  platforms: z.array(platformSchema),
  pets: z.array(plannedPetSchema),
  cells: z.array(cellSchema),
  notes: z.array(z.string()).describe("What the run has to do without."),
});
export type Plan = z.infer<typeof planSchema>;

/** By a content script in the page's world, by one in a world of its own, from its own code, or in no way that shows. */
const injectionSchema = z.enum(["page-world", "isolated", "api", "none"]);
export type Injection = z.infer<typeof injectionSchema>;

/** How a cell ended, after its retries. */
export const outcomeSchema = z.object({
  run: z.string(),
  cell: z.string(),
  attempt: z.int().min(0).describe("The try whose observations count."),
  status: z
    .enum(["ok", "blocked", "failed", "lost"])
    .describe(
      "blocked: the page never reported. failed: the PET did not load. lost: the browser crashed or hung.",
    ),
  message: z.string().optional(),
  errors: z.array(scriptErrorSchema).optional(),
  notes: z
    .array(z.string())
    .optional()
    .describe("What the browser made of the PET, such as a pref that it does not know."),
  lacks: z
    .array(z.string())
    .optional()
    .describe("The manifest keys that some content script of the PET lacks."),
  injection: injectionSchema
    .optional()
    .describe("How the extension gets its code into pages, by its manifest."),
  watchedSeconds: z.number().optional().describe("The time from the cell's first load to its last."),
  hasNoPrivateWindow: z
    .boolean()
    .optional()
    .describe("The browser could not be made to open one beside an ordinary window."),
  browserVersion: z.string().optional(),
  petVersion: z.string().optional(),
  petSha256: z.string().optional(),
  seconds: z.number().optional(),
  processor: z
    .string()
    .optional()
    .describe("The kind of CPU, where the cells of one run have several machines."),
});
export type Outcome = z.infer<typeof outcomeSchema>;
