import { claimsOf } from "./checks/claims.ts";
import { withDisputes } from "./checks/disputes.ts";
import { kindOf, notesOnUnknownKinds } from "./checks/list.ts";
import { describeUnsettled } from "./checks/unsettled.ts";
import { PLACES } from "./contexts/places.ts";
import { causeOf, wasObserved } from "./diff/lookup.ts";
import { diffReports } from "./diff/reports.ts";
import { nameFinding } from "./diff/wording.ts";
import { InputError } from "./errors.ts";
import type { Unsettled } from "./schemas/cause.ts";
import { acceptanceOf, isCost, type TaskResult } from "./schemas/costs.ts";
import type { Finding } from "./schemas/finding.ts";
import { TOP_PAGE } from "./schemas/observation.ts";
import { type PetReport, type Report, verdictOf, wasMeasured } from "./schemas/report.ts";
import { SURVEY } from "./survey/records.ts";
import { listOf } from "./words.ts";

export const GATES = ["claims", "leaks", "regression", "breakage"] as const;
export type Gate = (typeof GATES)[number];

/** Both lists hold untrusted text, one line an item. */
export interface GateResult {
  readonly gates: readonly Gate[];
  readonly passed: boolean;
  /** Why it failed. */
  readonly failures: readonly string[];
  /** What it could not check, whether or not it failed. */
  readonly warnings: readonly string[];
}

interface Judgement {
  readonly failures: string[];
  readonly warnings: string[];
}

/** Whether it lets a tracker recognise a user whom the verdicts show as protected. */
function defeatsMask(finding: Finding): boolean {
  return ["real-value", "tag"].includes(kindOf(finding).gives);
}

/** A gate passes only on evidence: a PET that was not measured, or a check that could not run, fails it. */
export function checkGates(report: Report, gates: readonly Gate[], against?: Report): GateResult {
  const unknown = gates.filter((gate) => !GATES.includes(gate));
  if (unknown.length > 0) {
    throw new InputError(`unknown gate ${JSON.stringify(unknown[0])}; allowed: ${GATES.join(", ")}`);
  }
  const checks = gates.length === 0 ? [] : [checkMeasured(report), checkKinds(report, gates)];
  if (gates.includes("claims")) checks.push(checkClaims(report, gates.length === 1));
  if (gates.includes("leaks")) checks.push(checkLeaks(report));
  if (gates.includes("regression")) checks.push(checkRegression(report, against));
  if (gates.includes("breakage")) checks.push(...report.pets.filter(wasMeasured).map(checkBreakage));
  const failures = checks.flatMap((check) => check.failures);
  return {
    gates,
    passed: failures.length === 0,
    failures,
    warnings: checks.flatMap((check) => check.warnings),
  };
}

function checkMeasured({ pets }: Report): Judgement {
  const explain = (pet: PetReport): string => `${pet.status}${pet.message ? `: ${pet.message}` : ""}`;
  const failures = pets
    .filter((pet) => !wasMeasured(pet) || hasNoEvidence(pet))
    .map((pet) => `${pet.id} was not measured (${explain(pet)})`);
  return {
    failures: pets.length === 0 ? ["the report has no PET"] : failures,
    warnings: pets
      .filter((pet) => pet.status === "partial" && !hasNoEvidence(pet))
      .map((pet) => `${pet.id} was judged on part of its evidence (${explain(pet)})`),
  };
}

/** A kind from a later release may be a leak. */
function checkKinds({ pets }: Report, gates: readonly Gate[]): Judgement {
  const notes = pets.flatMap(({ id, findings }) =>
    notesOnUnknownKinds(findings).map((note) => `${id}: ${note}`),
  );
  return gates.includes("leaks")
    ? { failures: notes.map((note) => `leaks: ${note}`), warnings: [] }
    : { failures: [], warnings: notes };
}

/** A PET may be partial because the two arms lost different platforms, and so share none. */
function hasNoEvidence({ status, attributes }: PetReport): boolean {
  return status === "partial" && !Object.values(attributes).some(wasObserved);
}

/** An extension measured without a config has no claims. That fails only if nothing else is being checked. */
function checkClaims(report: Report, isOnlyGate: boolean): Judgement {
  const pets = report.pets.filter(wasMeasured);
  const failures = pets.flatMap(listDisputes);
  const warnings: string[] = [];
  let decided = failures.length;
  for (const pet of pets) {
    const claims = claimsOf(pet);
    const open = claims.filter(
      (claim) => (verdictOf(pet, claim)?.verdict ?? "inconclusive") === "inconclusive",
    );
    decided += claims.length - open.length;
    if (open.length > 0) warnings.push(`claims: ${pet.id}: inconclusive, so not checked: ${open.join(", ")}`);
  }
  if (decided === 0 && pets.length > 0) {
    const cause = warnings.length > 0 ? "every claim is inconclusive" : 'no PET has "claims" in the config';
    (isOnlyGate ? failures : warnings).push(`claims: nothing was checked, because ${cause}`);
  }
  return { failures, warnings };
}

/** What an earlier release only scored has claims and verdicts, but no findings made from them. */
function listDisputes(pet: PetReport): string[] {
  return [
    ...listFindings("claims", withDisputes(pet), ({ kind }) => kind === "claim-disputed"),
    ...listUnsettled(
      "claims",
      pet,
      ({ attribute = "" }) =>
        claimsOf(pet).includes(attribute) && verdictOf(pet, attribute)?.reason === "unsettled",
    ),
  ];
}

function checkLeaks(report: Report): Judgement {
  const failures = report.pets.flatMap((pet) => [
    ...listFindings("leaks", pet, defeatsMask),
    ...listUnsettled("leaks", pet, () => true),
  ]);
  if (report.experiment?.settings.deepChecks === false) {
    failures.push("leaks: the run did not look for leaks, because deepChecks was off");
    return { failures, warnings: [] };
  }
  const warnings: string[] = [];
  for (const { id, contexts } of report.pets) {
    const unread = Object.keys(PLACES).filter((place) => contexts && !contexts.includes(place));
    if (contexts?.every((context) => context === TOP_PAGE)) {
      failures.push(`leaks: ${id}: nothing was checked, because only the top page was read`);
    } else if (unread.length > 0)
      warnings.push(`leaks: ${id}: gave no values, so not checked: ${unread.join(", ")}`);
  }
  // Mask models that were only scored may come with no findings because nobody looked.
  if (!report.experiment) warnings.push("leaks: the report does not say whether leaks were looked for");
  return { failures, warnings };
}

function checkRegression(report: Report, against: Report | undefined): Judgement {
  if (!against) return { failures: ["regression: there is no earlier report to compare with"], warnings: [] };
  const diff = diffReports(against, report);
  const failures = diff.regressions.map(({ pet, message }) => `regression: ${pet}: ${message}`);
  if (!diff.pets.some((pet) => pet.compared)) {
    failures.push("regression: nothing was compared, because no PET was measured in both reports");
  }
  for (const pet of report.pets) {
    const earlier = against.pets.find(({ id, browser }) => id === pet.id && browser === pet.browser);
    if (!earlier || !wasMeasured(earlier)) continue;
    const worked = (task: string): boolean => earlier.costs?.tasks[task]?.outcome === "works";
    failures.push(
      ...listUnsettled("regression", pet, (open) => isNew(open, earlier)),
      ...listTasks("regression", pet, ({ unsettled }, task) => unsettled === true && worked(task)),
    );
  }
  const uncompared = diff.pets.filter((pet) => !wasMeasured({ status: pet.status.from })).map(({ id }) => id);
  const warnings = [...diff.added, ...uncompared].map(
    (id) => `regression: ${id}: not compared, because the earlier report did not measure it`,
  );
  if (diff.removed.length > 0) {
    warnings.push(`regression: only in the earlier report, so not compared: ${diff.removed.join(", ")}`);
  }
  for (const { id, verdicts, findings, costs } of diff.pets) {
    if (costs?.onlyIn) {
      const lacking = costs.onlyIn === "new" ? "the earlier report" : "this run";
      warnings.push(
        `regression: ${id}: what it breaks was not compared, because ${lacking} did not measure it`,
      );
    }
    const lost = [...verdicts, ...findings, ...(costs?.tasks ?? [])].filter(
      ({ effect }) => effect === "evidence-lost",
    ).length;
    if (lost > 0)
      warnings.push(`regression: ${id}: ${lost} of the earlier results could not be checked again`);
  }
  return { failures, warnings };
}

function checkBreakage(pet: PetReport): Judgement {
  const { id, costs } = pet;
  const nothing = `breakage: ${id}: nothing was checked, because`;
  if (!costs) return { failures: [`${nothing} what it breaks was not measured`], warnings: [] };
  const tasks = Object.entries(costs.tasks);
  const untested = tasks.filter(([, { outcome }]) => outcome === "untested");
  const note = (what: string, names: readonly string[]): string[] =>
    names.length > 0 ? [`breakage: ${id}: ${what}: ${listOf(names, 20, "more")}`] : [];
  return {
    failures: [
      ...(untested.length === tasks.length ? [`${nothing} no task could be tested`] : []),
      ...listTasks("breakage", pet, isCost),
      ...listTasks("breakage", pet, ({ unsettled }) => unsettled === true),
    ],
    warnings: [
      ...note(
        "untested, so not checked",
        untested.filter(([, { unsettled, accepted }]) => !unsettled || accepted).map(([task]) => task),
      ),
      ...note("removed APIs", costs.removed),
    ],
  };
}

function listTasks(
  gate: Gate,
  pet: PetReport,
  counts: (result: TaskResult, task: string) => boolean,
): string[] {
  return Object.entries(pet.costs?.tasks ?? {})
    .filter(([task, result]) => !result.accepted && counts(result, task))
    .map(([task, { title = task, outcome, detail }]) => {
      const state = outcome === "untested" ? "no clear result" : outcome;
      return `${gate}: ${pet.id}: [${acceptanceOf(task)}] ${title}: ${state}${detail ? `. ${detail}` : ""}`;
    });
}

function listFindings(gate: Gate, pet: PetReport, counts: (finding: Finding) => boolean): string[] {
  const explain = (finding: Finding): string =>
    [nameFinding(finding), finding.message].filter(Boolean).join(": ");
  const lines = pet.findings.filter(counts).flatMap((finding) => {
    const cause = causeOf(pet, finding);
    return cause?.accepted
      ? []
      : `${gate}: ${pet.id}: ${cause ? `[${cause.id}] ${cause.summary}` : explain(finding)}`;
  });
  return [...new Set(lines)];
}

function listUnsettled(gate: Gate, pet: PetReport, bearsOn: (open: Unsettled) => boolean): string[] {
  const open = pet.unsettled?.filter((one) => !one.accepted && bearsOn(one)) ?? [];
  return describeUnsettled(open).map(({ id, summary }) => `${gate}: ${pet.id}: [${id}] ${summary}`);
}

/** What the earlier report had as a cause, or had open too, cannot turn out to be a regression. */
function isNew(
  { question, attribute, context, route, cause }: Unsettled,
  { causes, unsettled, survey }: PetReport,
): boolean {
  if (!survey && [context, route].includes(SURVEY)) return false;
  const wasFound = causes?.some(
    ({ id, attributes }) => id === cause && (!attribute || attributes.includes(attribute)),
  );
  const wasOpen = unsettled?.some(
    (open) => open.question === question && open.attribute === attribute && open.context === context,
  );
  return !wasFound && !wasOpen;
}
