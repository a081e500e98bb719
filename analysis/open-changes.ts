import type { MaskModel, Verdict } from "./schemas/verdict.ts";

/** The value was seen to change, and the verdict is inconclusive. Reports without `changed` tell it by the reason. */
export function isOpenChange(verdict: Verdict | undefined): boolean {
  if (verdict?.verdict !== "inconclusive") return false;
  return verdict.changed ?? (verdict.reason === "unsettled" || verdict.reason === "other-build");
}

export function openChanges(model: MaskModel): string[] {
  return Object.keys(model).filter((attribute) => isOpenChange(model[attribute]));
}
