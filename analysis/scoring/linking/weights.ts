// What each cause gives away. Causes overlap, so each is weighed as if it were the PET's only one.
import { signalOf } from "../../attributes.ts";
import { kindOf } from "../../checks/list.ts";
import { worstFirst } from "../../checks/severity.ts";
import type { Cause } from "../../schemas/cause.ts";
import { type Visits, visitsSchema, type Weight } from "../../schemas/linking.ts";
import type { PetReport } from "../../schemas/report.ts";
import { TRACKERS } from "../trackers.ts";
import type { Later, PairCounter } from "./counter.ts";
import { Crowd } from "./crowd.ts";
import { UNNAMED } from "./lasting.ts";
import { rateIn } from "./link.ts";
import { ASSUMED_SHARE, lookAlikesAt } from "./outcome.ts";

/** The PET's causes with their weights, worst first. */
export function startWeights(counter: PairCounter, pet: PetReport, causes: readonly Cause[]): Later<Cause[]> {
  const startCount = (crowd: Crowd, isDetected: boolean): Later<number> => {
    const [everyone, alone] = [crowd.amongUsers("estimate"), !isDetected && crowd.amongOthers("estimate")];
    return () =>
      lookAlikesAt(pet.share ?? ASSUMED_SHARE, {
        alone: alone ? rateIn(alone) : 0,
        everyone: rateIn(everyone),
      });
  };
  const startWeight = (cause: Cause, visits: Visits): Later<Weight> => {
    const crowdWith = (findings: PetReport["findings"]): Crowd =>
      new Crowd(counter, { ...pet, findings }, TRACKERS.determined, visits, (id) =>
        findings.some(
          (finding) => (finding.attribute ?? UNNAMED) === id && kindOf(finding).links?.includes(visits),
        ),
      );
    const own = cause.findings.flatMap((at) => pet.findings[at] ?? []);
    const unmended = startCount(crowdWith(own), pet.detectable ?? kindOf(cause).gives === "sign");
    const mended = startCount(crowdWith([]), pet.detectable ?? false);
    return () => ({ visits, unmended: unmended(), mended: mended() });
  };

  const started = causes.map((cause) => {
    const { gives, links = visitsSchema.options } = kindOf(cause);
    return { cause, weights: gives === "nothing" ? [] : links.map((visits) => startWeight(cause, visits)) };
  });
  const signals = new Set([...counter.visitors.columns.keys()].map(signalOf));
  return () =>
    started
      .map(({ cause, weights }) => {
        const [worst] = weights.map((weight) => ({ ...cause, lookAlikes: weight() })).sort(worstFirst);
        // A real value that the population lacks may be worth any number of look-alikes.
        const isUnknown =
          kindOf(cause).gives === "real-value" && !cause.attributes.some((id) => signals.has(signalOf(id)));
        const canWeigh = worst && counter.withNoPet().alike > 0 && !isUnknown;
        return canWeigh ? worst : cause;
      })
      .sort(worstFirst);
}
