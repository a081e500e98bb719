import type { Kit } from "./kit.ts";

/** Something that ordinary sites do, with a right answer that holds on any machine and under any mask. */
export interface Task {
  /** Follows "It breaks". */
  readonly title: string;
  /** What a user would see if it broke. */
  readonly seen: string;
  /** It leaves its page unfit for other tasks. */
  readonly spoilsPage?: true;
  /**
   * Runs in a page, and throws if the answer is wrong. Its source is also its snippet, so it may use nothing but the
   * browser and the kit. A page cannot do its own start again, so that task has only its snippet.
   */
  readonly run: Work | string;
}

export type Work = (kit: Kit) => Promise<void>;
