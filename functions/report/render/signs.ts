import { kindOf } from "../../../analysis/checks/list.ts";
import type { PetReport } from "../../../analysis/schemas/report.ts";

/** An added header or a blocked bait is masked by the rules, and hides nothing. */
export function isOnlySign({ findings }: Pick<PetReport, "findings">, attribute: string): boolean {
  return findings.some(
    (finding) =>
      finding.attribute === attribute && finding.kind === "reveals-pet" && kindOf(finding).isPlain?.(finding),
  );
}
