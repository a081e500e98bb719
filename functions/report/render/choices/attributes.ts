import { givesRealValue } from "../../../../analysis/checks/list.ts";
import { wasObserved } from "../../../../analysis/diff/lookup.ts";
import { isOpenChange } from "../../../../analysis/open-changes.ts";
import { type PetReport, verdictOf } from "../../../../analysis/schemas/report.ts";
import { isOnlySign } from "../signs.ts";
import { type Difference, gather, type Kind } from "./difference.ts";

const KINDS = {
  masked: { side: "gain", label: "newly masked" },
  bare: { side: "loss", label: "no longer masked" },
  leaky: { side: "other", label: "newly masked, but the real value can still be had" },
  sign: { side: "other", label: "newly changed, which hides nothing" },
  noSign: { side: "other", label: "no longer changed, which hid nothing" },
  remasked: { side: "other", label: "masked in another way" },
  open: { side: "unknown", label: "attributes that are unsettled or unread with one or both" },
} satisfies Record<string, Kind>;

export function compareAttributes(plainest: PetReport, pet: PetReport): Difference[] {
  const ids = new Set([...Object.keys(pet.attributes), ...Object.keys(plainest.attributes)]);
  return gather(
    KINDS,
    [...ids].map((id) => [id, kindOfChange(plainest, pet, id)]),
  );
}

function kindOfChange(plainest: PetReport, pet: PetReport, id: string): Kind | undefined {
  const [from, to] = [verdictOf(plainest, id), verdictOf(pet, id)];
  const [was, is] = [from?.verdict === "masked", to?.verdict === "masked"];
  if (isOpenChange(from) || isOpenChange(to)) return KINDS.open;
  if (!was && !is) return undefined;
  if (!wasObserved(from) || !wasObserved(to)) return KINDS.open;
  if (was && is) {
    const isSame = from.reason === to.reason && from.boundary === to.boundary && from.extent === to.extent;
    return isSame ? undefined : KINDS.remasked;
  }
  if (was) return isOnlySign(plainest, id) ? KINDS.noSign : KINDS.bare;
  if (isOnlySign(pet, id)) return KINDS.sign;
  return pet.findings.some((one) => one.attribute === id && givesRealValue(one)) ? KINDS.leaky : KINDS.masked;
}
