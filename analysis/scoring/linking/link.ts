import { TRACES } from "../../contexts/places.ts";
import type { Link, Linking, LookAlikes, TrackerLinking, Visits } from "../../schemas/linking.ts";
import { type PetReport, verdictOf } from "../../schemas/report.ts";
import { TRACKERS, type Tracker } from "../trackers.ts";
import type { Later, PairCounter } from "./counter.ts";
import { type Case, type Count, Crowd } from "./crowd.ts";
import { breakEvenOf, endsOf, judge, lookAlikesAt } from "./outcome.ts";
import { likelyRates, rateOf } from "./rates.ts";
import { signsOf } from "./signs.ts";

/** Whether a tracker can tell who uses the PET. It `may` if the PET's traces were never read. */
type Telling = "can" | "may" | "cannot";

/** Asks for all the counts behind `score.linking`. docs/linking.md has the method. */
export function startLinking(counter: PairCounter, pet: PetReport): Later<Linking> {
  const [plain, determined] = [
    startTracker(counter, pet, TRACKERS.plain),
    startTracker(counter, pet, TRACKERS.determined),
  ];
  return () => ({
    ...(pet.share !== undefined && { share: pet.share }),
    pairs: counter.withNoPet().alike,
    plain: plain(),
    determined: determined(),
  });
}

export function rateIn({ pairs, tagValues }: Count): number {
  return rateOf(pairs()) / tagValues;
}

function startTracker(counter: PairCounter, pet: PetReport, tracker: Tracker): Later<TrackerLinking> {
  const signs = pet.detectable === undefined ? signsOf(counter.visitors, pet, tracker) : [];
  const detectable = pet.detectable ?? signs.length > 0;
  const isUnread =
    pet.unsettled?.some(({ context }) => context === TRACES) && tracker.uses({ kind: "reveals-pet" });
  const telling = detectable ? "can" : isUnread ? "may" : "cannot";
  const startFor = (visits: Visits): Later<Link> =>
    startLink(counter, pet, new Crowd(counter, pet, tracker, visits), telling);
  const [acrossSites, onReturn] = [startFor("acrossSites"), startFor("onReturn")];
  return () => ({ detectable, signs, acrossSites: acrossSites(), onReturn: onReturn() });
}

function startLink(counter: PairCounter, pet: PetReport, crowd: Crowd, telling: Telling): Later<Link> {
  const nobody = { pairs: counter.none, tagValues: 1 };
  const standsOut = (which: Case): boolean => telling === "can" || (telling === "may" && which === "fewest");
  const everyone = forEachCase((which) => crowd.amongUsers(which));
  const alone = forEachCase((which) => (standsOut(which) ? nobody : crowd.amongOthers(which)));

  return () => {
    const { share } = pet;
    const without = rateOf(counter.withNoPet());
    const ends = forEachCase((which) => ({ alone: rateIn(alone[which]), everyone: rateIn(everyone[which]) }));
    const tags = crowd.tagsIn("estimate");
    const hidesNothing = tags.length === 0 && ends.estimate.everyone === without;
    const isCountless =
      everyone.estimate.tagValues === Number.POSITIVE_INFINITY && crowd.tagsIn("most").length > 0;
    // Neither has anything to hope for: it would take a change that was never seen, or a repeat that never came.
    const isSettled = isCountless || (hidesNothing && crowd.untried.every((id) => wasLeftAlone(pet, id)));
    // Where no two visitors look alike, nobody knows how many look-alikes a user has to lose.
    const isTooFew =
      without === 0 && ends.estimate.alone === 0 && (telling === "can" || crowd.changesAnything);
    const ranges = { everyone: boundsOf(everyone), alone: boundsOf(alone, nobody) };
    return {
      without,
      ...ranges,
      ...(share !== undefined && {
        atShare: {
          estimate: lookAlikesAt(share, endsOf(ranges)),
          low: lookAlikesAt(share, endsOf(ranges, "low")),
          high: lookAlikesAt(share, endsOf(ranges, "high")),
        },
      }),
      breakEven: breakEvenOf(without, ends.estimate),
      ...(isTooFew
        ? { outcome: "depends", turnsOn: ["few-visitors"] }
        : judge(share, without, isSettled ? { ...ends, most: ends.estimate } : ends)),
      ...(tags.length > 0 && { tags }),
    };
  };
}

/** A count that is `certain` follows from the model, and owes nothing to the sample. */
function boundsOf({ estimate, fewest, most }: Record<Case, Count>, certain?: Count): LookAlikes {
  return {
    estimate: rateIn(estimate),
    low: likelyRates(fewest.pairs()).low / fewest.tagValues,
    high: most === certain ? 0 : likelyRates(most.pairs()).high / most.tagValues,
  };
}

/** Whether a run saw nothing of the PET on an attribute, though it had too little to prove that. */
function wasLeftAlone(pet: PetReport, attribute: string): boolean {
  const verdict = verdictOf(pet, attribute);
  if (!verdict) return Object.values(pet.attributes).some(({ evidence }) => evidence);
  return (
    !verdict.patched && ["too-few-values", "baseline-varies", "unobservable"].includes(verdict.reason ?? "")
  );
}

function forEachCase<Result>(make: (which: Case) => Result): Record<Case, Result> {
  return { estimate: make("estimate"), fewest: make("fewest"), most: make("most") };
}
