import { kindOf } from "../../../../analysis/checks/list.ts";
import { describeTransform } from "../../../../analysis/masks/describe.ts";
import { isOpenChange } from "../../../../analysis/open-changes.ts";
import type { Finding } from "../../../../analysis/schemas/finding.ts";
import type { Boundaries, Reason, Verdict } from "../../../../analysis/schemas/verdict.ts";
import { count, percent } from "../format.ts";

/** How a cell of the matrix is drawn. Each has a shape of its own, so that colour only repeats it. */
export const LOOKS = {
  proven: { glyph: "●", meaning: "masked, proven" },
  unproven: { glyph: "◐", meaning: "masked, not proven to protect" },
  unsettled: { glyph: "≠", meaning: "changed, but unsettled" },
  unmasked: { glyph: "○", meaning: "unmasked" },
  tag: { glyph: "▲", meaning: "identifies the install" },
  inconclusive: { glyph: "?", meaning: "inconclusive" },
} as const;
export type Look = keyof typeof LOOKS;

const REASONS: Record<Reason, string> = {
  "baseline-varies": "The value varies even without the PET, so a change cannot be put down to the PET.",
  varies: "With the PET the value keeps changing. Without it, the value holds still.",
  "install-tag":
    "With the PET the value differs between installs and stayed fixed within one for as long as it was watched: an identifier.",
  standardized: "With the PET the value holds still, and differs from the browser's own.",
  unchanged:
    "The PET left the value alone, on enough different values to rule out that it masks most of them.",
  "too-few-values":
    "The PET left the value alone, but the platforms gave too few different values to be sure.",
  "emulation-discarded": "The PET only undid a setting that simulates the platform, which shows nothing.",
  unobservable: "Something between the browser and the collector rewrites this value.",
  unsettled: "The PET changes it, but the follow-ups ended before they could tell a rule from a lucky draw.",
  "other-build": "It differs from the stock browser, but another version or build could explain that.",
  "missing-evidence": "The readings that would decide this are missing.",
};

export function lookOf(verdict: Verdict, findings: readonly Finding[]): Look {
  if (verdict.reason === "install-tag") return "tag";
  if (isOpenChange(verdict)) return "unsettled";
  if (verdict.verdict !== "masked") return verdict.verdict;
  const isUndone = findings.some((finding) => ["real-value", "tag"].includes(kindOf(finding).gives));
  return isProvenVerdict(verdict) && !isUndone ? "proven" : "unproven";
}

function isProvenVerdict({ reason, boundary, extent }: Verdict): boolean {
  return reason === undefined || boundary === "load" || boundary === "site" || extent === "full";
}

/** The few words in a cell, where the matrix has room for them. */
export function wordsOf(whole: Verdict, findings: readonly Finding[]): string {
  const { verdict, reason, boundary, extent } = whole;
  const has = (kind: Finding["kind"]): boolean => findings.some((finding) => finding.kind === kind);
  if (reason === "install-tag") return "install tag";
  if (isOpenChange(whole)) return "changed, unsettled";
  if (verdict !== "masked") return verdict;
  if (has("leak")) return "leaks";
  if (has("removable-noise") || has("weak-noise")) return "weak noise";
  if (has("site-tag")) return "site tag";
  if (reason === "varies") return boundary ? `varies by ${boundary}` : "varies";
  if (reason !== "standardized") return verdict;
  if (extent === "full") return "standardized";
  return has("reveals-pet") ? "stands out" : "changed";
}

/** Why the verdict is what it is, and how far it can be trusted, in sentences. */
export function explainVerdict(verdict: Verdict, findings: readonly Finding[]): string[] {
  const { reason, boundary, extent, emulated, transform, coverage, boundaries, variants, draws, patched } =
    verdict;
  const standsOut = verdict.verdict === "masked" && findings.some(({ kind }) => kind === "reveals-pet");
  return [
    reason === "missing-evidence" && verdict.changed && "The value differed with the PET.",
    reason && REASONS[reason],
    extent === "full" && "Different real values all became one.",
    extent === "partial" && "It was not seen to merge all real values into one.",
    boundary === "session" && "It is fixed until the browser restarts, so the worst case leaves it visible.",
    standsOut && "Masked does not mean safer here: the change shows sites that the PET is there.",
    emulated && "On some platform a browser setting moved this attribute, with and without the PET.",
    transform && `The mask ${describeTransform(transform).replace(/^always/, "always shows")}.`,
    coverage !== undefined && `The real values of ${percent(coverage)} of visitors were tried.`,
    variants !== undefined && `It draws from about ${variants} values.`,
    draws !== undefined && `This rests on ${count(draws, reason === "standardized" ? "install" : "draw")}.`,
    patched && "The PET patches the getter, so it may change real values that were not tried.",
    boundaries && describeBoundaries(boundaries),
  ].filter((line) => typeof line === "string");
}

function describeBoundaries({ read, load, site, session, install }: Boundaries): string {
  return `Between two reads: ${read}. Loads: ${load}. Sites: ${site}. Restarts: ${session}. Installs: ${install}.`;
}
