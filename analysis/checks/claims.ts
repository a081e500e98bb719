import { signalOf } from "../attributes.ts";
import type { PetReport } from "../schemas/report.ts";
import type { MaskModel, Reason } from "../schemas/verdict.ts";
import type { Check, Found } from "./check.ts";

export const claimDisputed: Check = {
  id: "claim-disputed",
  kind: "claim-disputed",
  title: "Does not keep a claim",
  meaning: "The PET is said to mask an attribute that was seen unmasked.",
  gives: "nothing",
  run: (_, model, { claims = [] }) => ({ findings: findDisputes(model, claims) }),
};

/** With no list of claims at all, nothing can be called undocumented. */
export const undocumented: Check = {
  id: "undocumented",
  kind: "undocumented",
  title: "Masks more than it claims",
  meaning: "An attribute is masked that the PET's claims do not list.",
  gives: "nothing",
  isMinor: true,
  run: (_, model, { claims }) => ({
    findings: Object.entries(model)
      .filter(
        ([id, { verdict }]) =>
          verdict === "masked" && claims?.every((claim) => signalOf(claim) !== signalOf(id)),
      )
      .map(([attribute, { evidence }]) => ({
        attribute,
        message: `${attribute} is changed, but is not among the claims.`,
        evidence,
        cause: "undocumented",
        remedy: "Add it to the claims, if it is intended.",
      })),
  }),
};

export function claimsOf(pet: PetReport): string[] {
  const marked = Object.keys(pet.attributes).filter((attribute) => pet.attributes[attribute]?.claimed);
  return [...new Set([...(pet.claims ?? []), ...marked])];
}

export function findDisputes(model: MaskModel, claims: readonly string[]): Found[] {
  return Object.entries(model)
    .filter(([attribute, { verdict }]) => verdict === "unmasked" && claims.includes(attribute))
    .map(([attribute, { reason, evidence }]) => ({
      attribute,
      message: `${attribute} is claimed to be masked, but ${whatWasSeen(reason)}.`,
      ...(evidence && { evidence }),
      cause: "claim-disputed",
      remedy: "Mask it, or correct the claim.",
    }));
}

/** A mask file may give a verdict and no reason. */
function whatWasSeen(reason: Reason | undefined): string {
  if (reason === undefined) return "its verdict is unmasked";
  return reason === "install-tag"
    ? "its value stays with the install"
    : "the page read the same values as without the PET";
}
