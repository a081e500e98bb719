import { createHash } from "node:crypto";
import type { Runner } from "../../analysis/schemas/names.ts";
import type { Plan } from "../../analysis/schemas/plan.ts";
import { jsonContent } from "../../layers/aws/bucket.ts";
import { dataKeys } from "../../layers/aws/layout.ts";
import { pathsOf, renameFonts, type StoredFile, systemFontPath } from "../../layers/aws/stored-files.ts";
import type { Sites } from "../../layers/stores/store.ts";
import type { Deployment } from "./deployment.ts";
import type { JobReference, RunState, StoredJob, StoredPlan } from "./documents.ts";
import { type Job, planJobs } from "./jobs.ts";
import { stageFiles } from "./stage-files.ts";
import { runIdAt } from "./step.ts";
import { RUN_HOURS, visitsEndAt } from "./time-limit.ts";

export interface RunRequest extends Deployment {
  readonly run: string;
  /** When the state machine started, from which its time limit counts. */
  readonly startedAt?: string;
}

/** Time for a task to start, on top of three times its guessed work. */
const START_SECONDS = 900;

/** Plans a run, and stores what its jobs and the collector need. Called again for the same run, it changes nothing. */
export async function startRun(request: RunRequest): Promise<RunState> {
  const { run, deployed, startedAt } = request;
  const { pets, files } = await stageFiles(request);
  const { plan, jobs } = planJobs(deployed.suite, { run, pets, createdAt: startedAt });
  const notes = [...plan.notes, ...fontsLackingInLambda(plan, files)];
  return startRound({ plan: { ...plan, notes }, jobs, files }, 0, request);
}

/** Stores a round's plan, and what its jobs and the collector need. */
export async function startRound(
  draft: StoredPlan,
  round: number,
  { run, sites, data, table }: Pick<RunRequest, "run" | "sites" | "data" | "table">,
): Promise<RunState> {
  // Secrets and job ids are random. Whichever try stored them first is the one that every try goes by.
  const stored = JSON.parse(
    await data.writeOnce(dataKeys.plan(run, round), jsonContent(draft)),
  ) as StoredPlan;
  const cells = stored.plan.cells.filter((cell) => cell.round === round);
  const jobs = stored.jobs.filter((job) => cells.some(({ id }) => id === job.cells[0]));
  const expiresAt = Date.parse(stored.plan.createdAt) + RUN_HOURS * 3_600_000;
  await table.putGrants(
    run,
    cells.map((cell) => ({ cell, sites, expiresAt })),
  );
  for (const job of jobs)
    await data.write(dataKeys.job(run, job.id), jsonContent(sliceOf(stored, job, sites)));
  return { ...stateOf(stored.plan, jobs, round), ...(stored.isCut && { isCut: true }) };
}

/** The same for every try within one execution, and in the order of time. */
export function runIdOfExecution(executionArn: string, startedAt: string): string {
  return runIdAt(new Date(startedAt), createHash("sha256").update(executionArn).digest("hex").slice(0, 6));
}

export function stateOf(plan: Pick<Plan, "run" | "createdAt">, jobs: readonly Job[], round = 0): RunState {
  const { run } = plan;
  const startBy = new Date(visitsEndAt(plan)).toISOString();
  const references = (runner: Runner): JobReference[] =>
    jobs
      .filter((job) => job.runner === runner)
      .map((job) => ({ run, job: job.id, startBy, timeoutSeconds: START_SECONDS + 3 * job.seconds }));
  return { run, round, headless: references("headless"), desktop: references("desktop") };
}

function sliceOf({ plan, files }: StoredPlan, job: Job, sites: Sites): StoredJob {
  const byId = new Map(plan.cells.map((cell) => [cell.id, cell]));
  const cells = job.cells.flatMap((id) => byId.get(id) ?? []);
  const pets = plan.pets.filter(({ id }) => cells.some((cell) => (cell.pet ?? cell.baselineOf) === id));
  const locate = (font: string): string => (job.runner === "headless" && copyOf(font, files)) || font;
  const platforms = plan.platforms
    .filter(({ id }) => cells.some((cell) => cell.platform === id))
    .map((platform) => renameFonts(platform, locate));
  const needed = pathsOf(pets, platforms);
  return {
    plan: { ...plan, cells, pets, platforms },
    sites,
    files: files.filter((file) => needed.has(file.path)),
  };
}

function fontsLackingInLambda({ cells, platforms }: Plan, files: readonly StoredFile[]): string[] {
  const lacking = [...pathsOf([], platforms)].filter((font) => !copyOf(font, files));
  if (lacking.length === 0 || !cells.some((cell) => cell.runner === "headless")) return [];
  return [
    `Chromium in Lambda lacks these font folders, which the machine that deployed did not supply: ${lacking.join(", ")}. Fewer attributes may be resolved there.`,
  ];
}

function copyOf(font: string, files: readonly StoredFile[]): string | undefined {
  return files.find(({ path }) => path === font || path === systemFontPath(font))?.path;
}
