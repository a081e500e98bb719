import type { Link } from "../../../../analysis/schemas/linking.ts";
import {
  breakEvenRangeOf,
  endsOf,
  lookAlikesAt,
  outcomeAt,
} from "../../../../analysis/scoring/linking/outcome.ts";
import { roundShare } from "../format.ts";

export type Tone = "good" | "warn" | "bad" | "plain";

/** What a PET does to its user in one pair of visits, by the estimate. */
export interface Effect {
  readonly likely: Link["outcome"];
  /** Ends the sentence "It …". */
  readonly words: string;
  /** The same in two or three words. */
  readonly label: string;
  readonly tone: Tone;
  /** The higher, the worse for the user. Effects that differ by 1 or more are worth telling apart. */
  readonly harm: number;
}

/** A gain below this is no reason to install anything. */
const NOTABLE = 1.1;
/** No PET has so many users. */
const OUT_OF_REACH = 0.5;
const HARM = { harder: 0, barely: 1, same: 2, depends: 100, easier: 101 };

/** `users` is who a share is of, such as "Firefox users". `where` follows "to link". */
export function effectOf(link: Link, share: number | undefined, users: string, where = ""): Effect {
  const { without, breakEven } = link;
  const ends = endsOf(link);
  const likely = outcomeAt(share, without, ends);
  const isUnsure = link.turnsOn?.includes("untried") ?? false;
  const makes = (how: string): string => `${isUnsure ? "probably " : ""}makes you ${how} to link${where}`;
  const hedged = (label: string): string => (isUnsure ? `probably ${label}` : label);
  const atShare = share === undefined ? "" : `, with the ${roundShare(share)} of ${users} who have it`;
  const sure = (tone: Tone): Tone => (isUnsure ? "warn" : tone);

  if (likely === "same") {
    const words = makes("neither harder nor easier");
    return { likely, words, label: hedged("no difference"), tone: "plain", harm: HARM.same };
  }
  if (likely === "easier") {
    const would =
      breakEven && breakEven < OUT_OF_REACH ? `, and would help from ${roundShare(breakEven)}` : "";
    const words = `${makes("easier")}${breakEven ? atShare : ""}${would}`;
    return { likely, words, label: hedged("easier to link"), tone: "bad", harm: HARM.easier };
  }
  if (likely === "harder") {
    const isSlight = lookAlikesAt(share ?? 0, ends) < NOTABLE * without;
    const words = `${makes(isSlight ? "only a little harder" : "harder")}${breakEven ? atShare : ""}`;
    return isSlight
      ? { likely, words, label: hedged("little difference"), tone: "plain", harm: HARM.barely }
      : { likely, words, label: hedged("harder to link"), tone: sure("good"), harm: HARM.harder };
  }
  if (!breakEven) {
    const words = `${makes("harder")} only while few ${users} have it`;
    return { likely, words, label: "helps few", tone: "warn", harm: HARM.barely };
  }
  // A tracker that needs twice the share is one step worse.
  const harm = HARM.depends + Math.log2(breakEven);
  const many = roundShare(breakEven);
  if (breakEven >= OUT_OF_REACH) {
    const mayBeInReach = (breakEvenRangeOf(link)[0] ?? 1) < OUT_OF_REACH;
    const probably = mayBeInReach ? "probably " : "";
    const words = `${probably}makes you easier to link${where} unless ${many} of ${users} have it`;
    return { likely, words, label: `${probably}easier to link`, tone: "bad", harm };
  }
  const words = `${makes("harder")} only once about ${many} of ${users} have it, and easier until then`;
  return { likely, words, label: `helps once ${many} have it`, tone: "warn", harm };
}
