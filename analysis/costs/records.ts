// How the page stores what it found. This file is bundled into the pages too.

/** The context of a line that lists the browser's APIs under `names`. */
export const APIS = "costs/apis";

export const PAGE_START = "page-start";

/** A type and no interface, so that it passes for a line's values. */
export type Try = {
  /** Empty if the task gave the right answer. */
  readonly fault: string;
  /** It gave no answer at all, which a busy machine can bring about too. */
  readonly hung: boolean;
  /** Its shortest time, by the collector's clock. */
  readonly milliseconds: number;
};

export const LONGEST_FAULT = 200;

/** How long a task may take before it counts as hung. */
export const PATIENCE_MS = 12_000;

export function taskContext(task: string): string {
  return `costs/task/${task}`;
}

/** Such lines count for no verdict or finding. */
export function isCostContext(context: string): boolean {
  return context.startsWith("costs/");
}
