import type { Traits } from "../schemas/survey.ts";

/** What a follow-up can be meant to settle, by the name that a cell and a PET's `unsettled` have in `question`. */
export const QUESTIONS = {
  "second-look": "does it last over time, a restart and a new install?",
  "first-loads": "noise, or only different at first?",
  standard: "a fixed value, or a lucky draw?",
  tag: "a tag, or a draw at each start?",
  boundary: "how often is it drawn?",
  variants: "how many variants are there?",
  "some-loads": "sometimes off, or a lucky draw?",
  leak: "a leak, or a lucky draw?",
  "cross-site": "one value on both sites, or a lucky draw?",
  "private-window": "the same value in a private window, or a lucky draw?",
  genuine: "a leak, or what any browser shows that really has the masked value?",
  unread: "what shows where nothing could be read?",
  costs: "broken or slow, or a busy machine?",
  sweep: "what does it show for other real values?",
} as const;

/** Amounts of evidence: fresh profiles, restarts of them, reloads of a site, fresh profiles with deep loads, a private window or a survey, and genuine browsers. */
export type Supply = "installs" | "restarts" | "reloads" | "deep" | "private" | "survey" | "genuine";

/** Something that the evidence leaves open. */
export interface Question {
  readonly question: keyof typeof QUESTIONS;
  readonly attribute?: string;
  readonly context?: string;
  readonly route?: string;
  /** The id of the cause that it could turn out to be. */
  readonly cause?: string;
  /** The visits that would help, on any of the platforms. Absent if none would. */
  readonly needs?: {
    readonly platforms: readonly string[];
    readonly of: Supply;
    readonly count: number;
    readonly traits?: Traits;
    /** The value is the same on all platforms, so a sweep's install counts too. */
    readonly takesSweeps?: boolean;
  };
  /** Its answer would only add detail, so it is not reported as open. */
  readonly isOptional?: true;
}
