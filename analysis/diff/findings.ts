import { givesRealValue, kindOf } from "../checks/list.ts";
import { type Place, routeContext, TRACES } from "../contexts/places.ts";
import { describeRoute } from "../contexts/sources.ts";
import type { Effect, FindingChange } from "../schemas/diff.ts";
import type { Finding } from "../schemas/finding.ts";
import { TOP_PAGE } from "../schemas/observation.ts";
import { type PetReport, type Report, verdictOf } from "../schemas/report.ts";
import { SURVEY } from "../survey/records.ts";
import { lookedFor } from "./earlier-checks.ts";
import { causeOf, lacksCellsOf, platformsOf, wasObserved } from "./lookup.ts";

/** A PET as one run measured it. */
interface Measurement {
  readonly report: Report;
  readonly pet: PetReport;
}

const THIRD_PARTY_ONLY = "third-party-only";

export function changedFindings(before: Measurement, after: Measurement): FindingChange[] {
  return [
    ...onlyIn(after, before).map((finding) =>
      describe(
        finding,
        after.pet,
        "appeared",
        weigh(finding, after, before, "regression", "evidence-gained"),
      ),
    ),
    ...onlyIn(before, after).map((finding) =>
      describe(
        finding,
        before.pet,
        "vanished",
        weigh(finding, before, after, "improvement", "evidence-lost"),
      ),
    ),
  ];
}

function onlyIn(own: Measurement, other: Measurement): Finding[] {
  const known = new Set(other.pet.findings.map(identityOf));
  return own.pet.findings.filter((finding) => !known.has(identityOf(finding)));
}

function identityOf({ kind, attribute, context, route, cause }: Finding): string {
  // The survey's signs have no attribute to tell them apart.
  return JSON.stringify([kind, attribute, context, route, route === SURVEY && !attribute && cause]);
}

function describe(
  finding: Finding,
  pet: PetReport,
  change: FindingChange["change"],
  effect: Effect,
): FindingChange {
  const { evidence: _, ...rest } = finding;
  const cause = causeOf(pet, finding);
  return {
    finding: rest,
    change,
    effect: cause?.accepted && effect === "regression" ? "changed" : effect,
    ...(cause && { cause: cause.id }),
  };
}

/** The effect of a finding that `own` has and `other` lacks. */
function weigh(finding: Finding, own: Measurement, other: Measurement, real: Effect, unseen: Effect): Effect {
  if (!couldHaveSeen(finding, own.pet, other)) return unseen;
  // Such a finding restates a verdict beside a claim, and the change of verdict says whether it is for the worse.
  if (kindOf(finding).gives === "nothing") return "changed";
  // Only a masked attribute can leak. Where it was not masked, the tracker had the value anyway.
  const isOpenAnyway =
    givesRealValue(finding) &&
    verdictOf(own.pet, finding.attribute)?.verdict === "masked" &&
    verdictOf(other.pet, finding.attribute)?.verdict !== "masked";
  return isOpenAnyway || finding.route === THIRD_PARTY_ONLY ? "changed" : real;
}

function couldHaveSeen(finding: Finding, finder: PetReport, { report, pet }: Measurement): boolean {
  if (!lookedFor(pet, finding, finder)) return false;
  const isOpen = pet.unsettled?.some(
    ({ cause, attribute = finding.attribute }) =>
      cause === causeOf(finder, finding)?.id && attribute === finding.attribute,
  );
  if (isOpen) return false;
  if (finding.route === "late" && !report.experiment?.settings.lateSeconds) return false;
  if (!readItsContexts(finding, finder, { report, pet })) return false;

  const verdict = verdictOf(pet, finding.attribute);
  if (wasObserved(verdictOf(finder, finding.attribute)) && !wasObserved(verdict)) return false;
  if (kindOf(finding).gives === "nothing") return verdict?.verdict !== "inconclusive";
  if (kindOf(finding).gives === "tag" && lacksCellsOf(pet, finder)) return false;

  const where = finding.evidence?.map(({ platform }) => platform) ?? [];
  if (where.length === 0) return !lacksCellsOf(pet, finder);
  const visited = (verdict && platformsOf(verdict)) ?? report.experiment?.platforms.map(({ id }) => id);
  return where.some(
    (platform) =>
      (visited?.includes(platform) ?? true) &&
      !pet.missing?.some((gap) => gap.platform === platform && !gap.install),
  );
}

function readItsContexts(finding: Finding, finder: PetReport, { report, pet }: Measurement): boolean {
  const sources = sourcesOf(finding).filter((context) => finder.contexts?.includes(context) ?? true);
  if (finder.contexts && pet.contexts) return sources.every((context) => pet.contexts?.includes(context));
  const mayBeDeep = sources.length > 0 || givesRealValue(finding);
  return !mayBeDeep || report.experiment?.settings.deepChecks !== false;
}

/** The contexts besides the top page that a finding may rest on. */
function sourcesOf({ kind, attribute, context = TOP_PAGE, route }: Finding): string[] {
  if (route === SURVEY) return [];
  const isRoute = route !== undefined && describeRoute(route) !== undefined;
  if (isRoute) return [`${context}/${route}`];
  if (context !== TOP_PAGE) return [context];
  if (kind === "removable-noise")
    return route === "known-input" ? [routeContext("known-xor")] : route ? [] : [routeContext("vote")];
  if (kind === "reveals-pet") return attribute === undefined ? [TRACES] : [];
  return route === THIRD_PARTY_ONLY ? ["third-party-frame" satisfies Place] : [];
}
