import type { Effect, VerdictChange } from "../schemas/diff.ts";
import type { PetReport } from "../schemas/report.ts";
import { verdictOf } from "../schemas/report.ts";
import { isEvidence, type Value, valueKey } from "../schemas/value.ts";
import type { ListedValues, Verdict } from "../schemas/verdict.ts";
import { lacksCellsOf, platformsOf, wasObserved } from "./lookup.ts";

interface Side {
  readonly pet: PetReport;
  readonly verdict: Verdict | undefined;
}

export function changedVerdicts(before: PetReport, after: PetReport): VerdictChange[] {
  const attributes = new Set([...Object.keys(after.attributes), ...Object.keys(before.attributes)]);
  return [...attributes].flatMap((attribute) => {
    const from = verdictOf(before, attribute);
    const to = verdictOf(after, attribute);
    if (isSame(from, to)) return [];
    const effect = effectOf(attribute, { pet: before, verdict: from }, { pet: after, verdict: to });
    return [{ attribute, from: withoutEvidence(from), to: withoutEvidence(to), effect }];
  });
}

/** Why an attribute is inconclusive is no change, and neither is a detail that only one report gives. */
function isSame(from: Verdict | undefined, to: Verdict | undefined): boolean {
  if (nameOf(from) !== nameOf(to)) return false;
  if (!from || !to || to.verdict === "inconclusive") return true;
  return (["reason", "boundary", "extent"] as const).every(
    (key) => from[key] === undefined || to[key] === undefined || from[key] === to[key],
  );
}

function effectOf(attribute: string, before: Side, after: Side): Effect {
  const step = strengthOf(after.verdict) - strengthOf(before.verdict);
  if (step !== 0) {
    const [strong, weak] = step < 0 ? [before, after] : [after, before];
    // A header that only the PET sends is "masked" by the rules, yet protects nobody.
    if (onlyStandsOut(strong, attribute) && wasObserved(weak.verdict)) return "changed";
    if (showsLess(weak, strong)) return step < 0 ? "regression" : "improvement";
  }
  if (nameOf(after.verdict) === "inconclusive") return "evidence-lost";
  if (nameOf(before.verdict) === "inconclusive") return "evidence-gained";
  if (sawMore(before, after)) return "evidence-lost";
  return sawMore(after, before) ? "evidence-gained" : "changed";
}

/** The order of protection. The top rank is what the `worst` score counts as proven. */
function strengthOf(verdict: Verdict | undefined): number {
  if (verdict?.reason === "install-tag") return -1;
  if (verdict?.verdict !== "masked") return 0;
  return verdict.boundary === "session" || verdict.extent === "partial" ? 1 : 2;
}

function onlyStandsOut({ pet, verdict }: Side, attribute: string): boolean {
  return (
    verdict?.reason === "standardized" &&
    verdict.extent !== "full" &&
    pet.findings.some((finding) => finding.kind === "reveals-pet" && finding.attribute === attribute)
  );
}

/** Whether the weaker verdict is the PET's doing, rather than a difference in what the runs could see. */
function showsLess(weak: Side, strong: Side): boolean {
  if (!wasObserved(weak.verdict) || !wasObserved(strong.verdict)) return false;
  const isDecided = weak.verdict.verdict !== "inconclusive" && strong.verdict.verdict !== "inconclusive";
  const hasEvidence = Boolean(weak.verdict.evidence?.length && strong.verdict.evidence?.length);
  if (weak.verdict.reason === "install-tag") {
    return hasEvidence ? !lacksCellsOf(strong.pet, weak.pet) : isDecided;
  }
  if (!hasEvidence) return isDecided && (weak.verdict.verdict === "unmasked" || !sawOtherwise(weak, strong));
  if (stoppedChanging(strong.verdict, weak.verdict)) return true;
  if (!isDecided || sawOtherwise(weak, strong)) return false;
  // "Full" needs two baseline values. With one left, a PET that still shows one value is as good as before.
  return !(
    strong.verdict.extent === "full" &&
    weak.verdict.extent === "partial" &&
    showsOneValue(weak.verdict)
  );
}

/** Whether some platform now shows the baseline's own value, where the PET hid it in the other run. */
function stoppedChanging(strong: Verdict, weak: Verdict): boolean {
  return (strong.evidence ?? []).some((hidden) => {
    const shown = weak.evidence?.find(({ platform }) => platform === hidden.platform);
    if (!shown || !isUnchanged(shown) || keysOf(hidden.pet) === "" || isUnchanged(hidden)) return false;
    // If the browser itself moved to the PET's value, the PET hides as much as it did.
    return keysOf(hidden.pet) !== keysOf(shown.pet);
  });
}

function isUnchanged({ baseline, pet }: ListedValues): boolean {
  return keysOf(pet) !== "" && keysOf(pet) === keysOf(baseline);
}

function showsOneValue({ evidence = [] }: Verdict): boolean {
  return new Set(evidence.flatMap(({ pet }) => pet.filter(isEvidence).map(valueKey))).size === 1;
}

function keysOf(values: readonly Value[]): string {
  return values.filter(isEvidence).map(valueKey).sort().join("\n");
}

function sawOtherwise(a: Side, b: Side): boolean {
  return sawMore(a, b) || sawMore(b, a);
}

function sawMore(side: Side, other: Side): boolean {
  const [own, others] = [side, other].map(({ verdict }) => verdict && platformsOf(verdict));
  const hasOwnPlatform = own && others && own.some((platform) => !others.includes(platform));
  return hasOwnPlatform || lacksCellsOf(other.pet, side.pet);
}

function nameOf(verdict: Verdict | undefined): Verdict["verdict"] {
  return verdict?.verdict ?? "inconclusive";
}

function withoutEvidence(verdict: Verdict | undefined): Verdict | undefined {
  if (!verdict) return undefined;
  const { evidence: _, ...rest } = verdict;
  return rest;
}
