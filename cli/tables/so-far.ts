import { openChanges } from "../../analysis/open-changes.ts";
import type { PetReport } from "../../analysis/schemas/report.ts";
import { formatCauses } from "./causes.ts";
import { formatItem } from "./text.ts";

/** What a PET's first visits show. Its open questions are left out, since the follow-ups are for those. */
export function formatSoFar(pet: PetReport): string[] {
  const open = openChanges(pet.attributes);
  return [
    ...formatCauses({ ...pet, unsettled: [] }),
    ...(open.length > 0 ? [formatItem(`changed, but not yet settled: ${open.join(", ")}`)] : []),
  ];
}
