import { givesRealValue } from "../checks/list.ts";
import { applyTransform } from "../masks/columns.ts";
import type { Column, Population, Visitors } from "../population/population.ts";
import type { PetReport } from "../schemas/report.ts";
import type { MaskModel, Verdict } from "../schemas/verdict.ts";

/** What a tracker sees of one attribute. */
export interface Exposure {
  readonly attribute: string;
  readonly verdict: Verdict;
  /** Absent if it sees nothing. */
  readonly best: Column | undefined;
  /** What it sees in the worst case besides `best`. That it only adds is why `worst` is never below `best`. */
  readonly worstAdds: Column | undefined;
}

const INCONCLUSIVE: Verdict = { verdict: "inconclusive" };

export function exposuresOf(population: Population, visitors: Visitors, pet: PetReport): Exposure[] {
  const defeated = pet.findings.filter(givesRealValue).map(({ attribute }) => attribute);
  return [...visitors.columns].map(([attribute, column]) => {
    // The verdict of an older twin is a guess: good enough for `best`, and no proof.
    const isOwn = Object.hasOwn(pet.attributes, attribute);
    const verdict = verdictOf(population, pet.attributes, attribute);
    if (verdict.verdict === "unmasked") return { attribute, verdict, best: column, worstAdds: undefined };
    // The study's figures know a mask only where it is written down for every value.
    const transform = isOwn && verdict.verdict === "masked" && !verdict.tried ? verdict.transform : undefined;
    const holds = isOwn && isProven({ ...verdict, transform }) && !defeated.includes(attribute);
    const best = transform && applyTransform(visitors, attribute, transform);
    return { attribute, verdict, best, worstAdds: holds ? undefined : column };
  });
}

export function verdictOf(population: Population, model: MaskModel, attribute: string): Verdict {
  return model[judgedName(population, model, attribute)] ?? INCONCLUSIVE;
}

/** The model's key for an attribute of the population. */
export function judgedName(population: Population, model: MaskModel, attribute: string): string {
  return Object.hasOwn(model, attribute) ? attribute : (population.judgedAs?.[attribute] ?? attribute);
}

function isProven({ verdict, reason, boundary, extent, transform }: Verdict): boolean {
  if (verdict !== "masked") return false;
  // A transform spells out what is left of the value.
  if (transform) return true;
  if (reason === undefined) return boundary !== "session" && extent !== "partial";
  if (reason === "varies") return boundary === "load" || boundary === "site";
  return reason === "standardized" && extent === "full";
}
