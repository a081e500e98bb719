import type { Cause } from "../schemas/cause.ts";
import { KINDS, kindOf } from "./list.ts";

type Weighed = Pick<Cause, "kind" | "lookAlikes" | "accepted">;

/** Mending a serious cause gives a user at least so many times the look-alikes. */
const SERIOUS = 2;

/** Where the population cannot weigh a cause, whatever gives away a real value or a tag is taken to be serious. */
export function givesMuchAway({ kind, lookAlikes }: Weighed): boolean {
  if (!lookAlikes) return ["real-value", "tag"].includes(kindOf({ kind }).gives);
  return lookAlikes.mended > 0 && lookAlikes.mended >= SERIOUS * lookAlikes.unmended;
}

/** The serious ones, then by what mending would win, then by kind. Accepted ones come last. */
export function worstFirst(a: Weighed, b: Weighed): number {
  const rank = ({ kind }: Weighed): number => (KINDS.includes(kind) ? KINDS.indexOf(kind) : KINDS.length);
  return (
    Number(a.accepted ?? false) - Number(b.accepted ?? false) ||
    Number(givesMuchAway(b)) - Number(givesMuchAway(a)) ||
    winOf(b) - winOf(a) ||
    rank(a) - rank(b)
  );
}

function winOf({ lookAlikes }: Weighed): number {
  return lookAlikes ? Math.max(0, lookAlikes.mended - lookAlikes.unmended) : 0;
}
