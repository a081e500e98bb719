import type { Series } from "../evidence/series.ts";
import type { Verdict } from "../schemas/verdict.ts";

/** Whether an inconclusive attribute showed a value that the baseline, which held still, did not. */
export function showsOpenChange({ verdict, reason }: Verdict, { masked }: Series): boolean {
  if (verdict !== "inconclusive") return false;
  return reason === "missing-evidence"
    ? masked.length > 0
    : reason === "unsettled" || reason === "other-build";
}
