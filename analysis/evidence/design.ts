import type { Traits } from "../schemas/survey.ts";
import type { Boundary } from "./boundaries.ts";

/** What a run set out to do. */
export interface Design {
  /** It could follow up on what it saw. Otherwise its visits are all there will be, and what held still is believed. */
  readonly followsUp: boolean;
  /** How many draws must agree before a value that never varied counts as fixed. */
  readonly draws: number;
  readonly boundaries: readonly Boundary[];
  /** The contexts that its deep loads were to read. */
  readonly contexts: readonly string[];
  /** It was to look into a private window, and the browser can open one. */
  readonly opensPrivateWindow?: boolean;
  /** It was to take the survey. */
  readonly surveys?: boolean;
  /** The genuine browsers that it has tried. */
  readonly genuine?: readonly { readonly platform: string; readonly given: Traits }[];
  /** The PET is another browser, and is compared with the stock one. */
  readonly otherBuild: boolean;
  /** The longest time from the first load of one of the PET's installs to its last. */
  readonly watchedSeconds?: number;
}

/** For observations that came without a plan. */
export const NO_PLAN: Design = {
  followsUp: false,
  draws: 2,
  boundaries: [],
  contexts: [],
  otherBuild: false,
};
