import type { Cause } from "../schemas/cause.ts";
import type { Finding } from "../schemas/finding.ts";
import type { PetReport } from "../schemas/report.ts";
import type { Verdict } from "../schemas/verdict.ts";

export function causeOf({ causes, findings }: PetReport, finding: Finding): Cause | undefined {
  return causes?.find((cause) => cause.findings.some((place) => findings[place] === finding));
}

/** Whether both arms gave steady, comparable values, even if too few for a verdict. */
export function wasObserved(verdict: Verdict | undefined): verdict is Verdict {
  if (verdict === undefined) return false;
  return (
    verdict.verdict !== "inconclusive" ||
    verdict.reason === "too-few-values" ||
    verdict.reason === "emulation-discarded"
  );
}

/** The platforms on which both arms gave a value, if the verdict carries its evidence. */
export function platformsOf(verdict: Verdict): string[] | undefined {
  return verdict.evidence
    ?.filter(({ baseline, pet }) => baseline.length > 0 && pet.length > 0)
    .map(({ platform }) => platform);
}

/** Whether `pet` lost cells that `other` has. A partial PET that does not say what it lost may have lost any. */
export function lacksCellsOf(pet: PetReport, other: PetReport): boolean {
  if (pet.status !== "partial") return false;
  if (!pet.missing?.length) return true;
  return pet.missing.some(
    (gap) => !other.missing?.some((same) => same.platform === gap.platform && same.install === gap.install),
  );
}
