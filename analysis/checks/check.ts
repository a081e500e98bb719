import type { Evidence } from "../evidence/evidence.ts";
import type { Question } from "../evidence/question.ts";
import type { Finding } from "../schemas/finding.ts";
import type { Visits } from "../schemas/linking.ts";
import type { Injection } from "../schemas/plan.ts";
import type { MaskModel } from "../schemas/verdict.ts";

/** A kind of finding. Several checks may find the same kind. */
export interface Kind {
  readonly kind: string;
  readonly title: string;
  readonly meaning: string;
  /** What a tracker gets from it. Gates and scores go by this. */
  readonly gives: "real-value" | "tag" | "sign" | "nothing";
  /** Of a tag: the visits that it lets a tracker link. */
  readonly links?: readonly Visits[];
  /** Of a sign: whether the top page's values alone show this one. */
  isPlain?(finding: Finding): boolean;
  /** It is no fault of the PET's. */
  readonly isMinor?: true;
}

export interface Check extends Kind {
  /** Reports list the checks that ran, so that what a new one finds is no regression. */
  readonly id: string;
  /** It runs, and is listed, only where both arms took the survey. */
  readonly needsSurvey?: true;
  run(evidence: Evidence, model: MaskModel, subject: Subject): Result;
}

export interface Result {
  readonly findings: Found[];
  readonly open?: Question[];
}

/** A finding, with what its cause is to say. */
export interface Found extends Omit<Finding, "kind" | "check"> {
  readonly cause: string;
  readonly message: string;
  readonly remedy: string;
  /** Ends the sentence "The real value can be read …". */
  readonly way?: string;
  /** JavaScript for the console. */
  readonly snippet?: string;
}

/** What is known of the PET besides the evidence. */
export interface Subject {
  readonly claims?: readonly string[];
  /** `settings` are prefs and flags alone: such a PET has no code to change. */
  readonly form: "extension" | "settings" | "other";
  readonly injection?: Injection;
  /** The keys that the manifest's content scripts lack. */
  readonly lacks: readonly string[];
  /** What the checks before this one in the list have found. */
  readonly earlier: readonly (Found & Pick<Finding, "kind">)[];
}

/** The attributes that the PET changes, even if only into a tag, or if it is still open how. */
export function changedIn(model: MaskModel): string[] {
  return Object.entries(model)
    .filter(
      ([, { verdict, reason }]) => verdict === "masked" || reason === "unsettled" || reason === "install-tag",
    )
    .map(([attribute]) => attribute);
}
