// What the steps hand each other in AWS. Data goes through S3; the state machine carries only ids.
import type { Suite } from "../../analysis/schemas/config.ts";
import type { Plan, PlannedPet } from "../../analysis/schemas/plan.ts";
import type { StoredFile } from "../../layers/aws/stored-files.ts";
import type { Sites } from "../../layers/stores/store.ts";
import type { Job } from "./jobs.ts";

/** A suite whose local files have been uploaded. The synth writes it. */
export interface DeployedSuite {
  readonly suite: Omit<Suite, "pets"> & { readonly pets: readonly PlannedPet[] };
  /** The PETs' files and the platforms' fonts. */
  readonly files: readonly StoredFile[];
  readonly populationFile?: StoredFile;
}

/** It holds every cell's secret. Only the plan, review and report steps may read it. */
export interface StoredPlan {
  readonly plan: Plan;
  /** Those of all rounds so far. */
  readonly jobs: readonly Job[];
  /** The last error of each job that an earlier round gave up, by the job's id. */
  readonly failed?: Readonly<Record<string, string>>;
  /** Some follow-ups were left out, so no further round is planned. */
  readonly isCut?: boolean;
  readonly files: readonly StoredFile[];
}

/** All that one job may know: its plan has only its own cells and PETs. */
export interface StoredJob {
  readonly plan: Plan;
  readonly sites: Sites;
  readonly files: readonly StoredFile[];
}

export interface JobReference {
  readonly run: string;
  readonly job: string;
  /** After this time, the state machine passes the job over. */
  readonly startBy: string;
  readonly timeoutSeconds: number;
}

/** The output of the plan and review steps: a round's jobs for each runner. */
export interface RunState {
  readonly run: string;
  readonly round: number;
  /** Present if some follow-ups were left out. */
  readonly isCut?: true;
  readonly headless: readonly JobReference[];
  readonly desktop: readonly JobReference[];
}

/** The input of the review and report steps. A job that failed for good has the name of its last error. */
export interface VisitedState {
  readonly run: string;
  readonly round?: number;
  /** Present if the review step failed for good. */
  readonly unreviewed?: object;
  readonly headless: readonly { readonly job: string; readonly error?: string }[];
  readonly desktop: VisitedState["headless"];
}
