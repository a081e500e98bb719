import { kindOf } from "../../checks/list.ts";
import { groupBy } from "../../group.ts";
import type { Visitors } from "../../population/population.ts";
import type { Sign } from "../../schemas/linking.ts";
import type { PetReport } from "../../schemas/report.ts";
import { describeValue } from "../../schemas/value.ts";
import type { Tracker } from "../trackers.ts";
import { valueThatNobodyHas } from "./shown.ts";

const LONGEST_VALUE = 60;

/** What lets a tracker tell who uses the PET: the findings that it notices, then the values that no visitor has. */
export function signsOf(visitors: Visitors, pet: PetReport, tracker: Tracker): Sign[] {
  const noticed = pet.findings.filter(
    (finding) => kindOf(finding).gives === "sign" && tracker.notices(finding),
  );
  const found = [...groupBy(noticed, ({ cause, kind }) => cause ?? kind)].flatMap(([cause, [first]]) =>
    first ? { cause, attribute: first.attribute, summary: first.message ?? kindOf(first).meaning } : [],
  );
  const odd = Object.entries(pet.attributes)
    .filter(([, { verdict, reason }]) => verdict === "masked" || reason === "install-tag")
    .flatMap(([attribute, verdict]) => {
      const value = valueThatNobodyHas(visitors, attribute, verdict);
      if (value === undefined) return [];
      const summary = `It shows ${attribute} as ${describeValue(value, LONGEST_VALUE)}, which no visitor has.`;
      return { attribute, summary };
    });
  return [...found, ...odd];
}
