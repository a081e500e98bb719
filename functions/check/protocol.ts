// What `check`'s server and its pages agree on. This file is bundled into the pages too.

/** Where an arm stands, as its page shows it. */
export type Stage =
  /** The page should take the browser through a session's loads. */
  | "measure"
  /** This arm is done, and the other is not. */
  | "wait"
  /** Both are done, and this browser may be restarted. */
  | "restart"
  /** This arm's restart is done, and the other's is open. */
  | "restarted"
  | "finishing"
  | "report";

export interface Status {
  readonly stage: Stage;
  /** Grows with every change. A request that names it waits for the next. */
  readonly revision: number;
}

/** What a person can do to a tab that would pass for the PET's doing. Going back or forward is a reload too. */
export type Disturbance = "reloaded" | "resized";

/** Why a tab was sent back before its loads were done. */
export const SETBACKS = ["replaced", "silent", "other-family", "unreachable", "reloaded", "resized"] as const;
export type Setback = (typeof SETBACKS)[number];

/** Brave's lists block a third party's request to `localhost` or to this address, unless it comes from the other. */
export const BY_NUMBER = "127.0.0.1";

/** What the guide page is served with. */
export interface GuideSetup {
  /** The arm's address, with a slash at the end. */
  readonly home: string;
  readonly sites: readonly string[];
  readonly status: Status;
  readonly setback?: Setback;
}
