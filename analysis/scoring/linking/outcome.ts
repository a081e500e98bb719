import type { Link, LookAlikes } from "../../schemas/linking.ts";

/** A user's look-alikes per million if nobody else used the PET, and if everybody did. */
export interface Ends {
  readonly alone: number;
  readonly everyone: number;
}

/** Stands in for a share that is unknown, where PETs or causes must be put in order. No outcome rests on it. */
export const ASSUMED_SHARE = 0.01;

/** What is left of floating-point error. */
const TOLERANCE = 1e-9;

export function endsOf(
  { alone, everyone }: Pick<Link, "alone" | "everyone">,
  bound: keyof LookAlikes = "estimate",
): Ends {
  return { alone: alone[bound], everyone: everyone[bound] };
}

/** With 1% of visitors using it, 600 look-alikes among users and none among the rest make 6. */
export function lookAlikesAt(share: number, { alone, everyone }: Ends): number {
  return alone + share * (everyone - alone);
}

/** The share at which the line from `alone` to `everyone` rises above `without`. */
export function breakEvenOf(without: number, { alone, everyone }: Ends): number | null {
  const [first, last] = [compare(alone, without), compare(everyone, without)];
  if (first > 0 || (first === 0 && last > 0)) return 0;
  return last > 0 ? (without - alone) / (everyone - alone) : null;
}

/** The least and the most that the bounds allow it to be. */
export function breakEvenRangeOf(link: Link): [least: number | null, most: number | null] {
  return [breakEvenOf(link.without, endsOf(link, "high")), breakEvenOf(link.without, endsOf(link, "low"))];
}

/** At a share that is unknown, it must hold for all of them. */
export function outcomeAt(share: number | undefined, without: number, ends: Ends): Link["outcome"] {
  const shares = share === undefined ? [0, 1] : [share];
  const sides = shares.map((one) => compare(lookAlikesAt(one, ends), without));
  if (sides.includes(1)) return sides.includes(-1) ? "depends" : "harder";
  return sides.includes(-1) ? "easier" : "same";
}

/** The estimate's outcome, if nothing that was left untried could change it. */
export function judge(
  share: number | undefined,
  without: number,
  { estimate, fewest, most }: Readonly<Record<"estimate" | "fewest" | "most", Ends>>,
): Pick<Link, "outcome" | "turnsOn"> {
  const likely = outcomeAt(share, without, estimate);
  const turnsOn: Link["turnsOn"] = [];
  if (likely === "depends") turnsOn.push("share");
  if ([fewest, most].some((ends) => outcomeAt(share, without, ends) !== likely)) turnsOn.push("untried");
  return turnsOn.length > 0 ? { outcome: "depends", turnsOn } : { outcome: likely };
}

function compare(rate: number, without: number): number {
  return Math.abs(rate - without) <= TOLERANCE * without ? 0 : Math.sign(rate - without);
}
