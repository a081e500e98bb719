import { InputError } from "../errors.ts";
import type { Finding } from "../schemas/finding.ts";
import type { Check, Kind } from "./check.ts";
import { claimDisputed, undocumented } from "./claims.ts";
import { contradictions } from "./contradictions/contradictions.ts";
import { forms } from "./forms/forms.ts";
import { leaks } from "./leaks/leaks.ts";
import { maskOff } from "./leaks/mask-off.ts";
import { thirdPartyOnly } from "./leaks/third-party-only.ts";
import { readableNoise } from "./readable-noise.ts";
import { removableNoise } from "./removable-noise.ts";
import { crossSiteTag } from "./shared-draws/cross-site-tag.ts";
import { privateWindowLink } from "./shared-draws/private-window.ts";
import { signs } from "./signs.ts";
import { surveyLeaks } from "./survey/leaks.ts";
import { surveySigns } from "./survey/signs.ts";
import { installTag, siteTag } from "./tags.ts";
import { weakNoise } from "./weak-noise.ts";

/** Worst first. A new check takes a line here, and a row in docs/findings.md. */
export const CHECKS: readonly Check[] = [
  installTag,
  crossSiteTag,
  siteTag,
  maskOff,
  leaks,
  thirdPartyOnly,
  surveyLeaks,
  readableNoise,
  removableNoise,
  weakNoise,
  privateWindowLink,
  claimDisputed,
  contradictions,
  signs,
  forms,
  surveySigns,
  undocumented,
];

export const KINDS: readonly string[] = [...new Set(CHECKS.map(({ kind }) => kind))];

export function kindOf({ kind }: Pick<Finding, "kind">): Kind {
  return CHECKS.find((check) => check.kind === kind) ?? { kind, title: kind, meaning: "", gives: "sign" };
}

export function givesRealValue(finding: Pick<Finding, "kind">): boolean {
  return kindOf(finding).gives === "real-value";
}

/** A later release's report may have kinds whose weight this one cannot know. */
export function notesOnUnknownKinds(findings: readonly Pick<Finding, "kind">[]): string[] {
  return [...new Set(findings.map(({ kind }) => kind))]
    .filter((kind) => !KINDS.includes(kind))
    .map(
      (kind) =>
        `this release does not know findings of the kind ${JSON.stringify(kind.slice(0, 80))}, and counts them only as signs of the PET`,
    );
}

/** In a hand-written file, a mistyped kind would leave a leak out of the scores and the gates. `place` names the list in the error. */
export function refuseUnknownKinds(findings: readonly Pick<Finding, "kind">[], place: string): void {
  const index = findings.findIndex(({ kind }) => !KINDS.includes(kind));
  if (index < 0) return;
  const kind = JSON.stringify(findings[index]?.kind.slice(0, 80));
  throw new InputError(
    `${place}[${index}].kind: ${kind} is no kind of finding; allowed: ${KINDS.join(", ")}`,
  );
}
