import { CHECKS, kindOf } from "../checks/list.ts";
import type { Evidence } from "../evidence/evidence.ts";
import type { Question } from "../evidence/question.ts";
import { hasSettings, partsOf } from "../pet-parts.ts";
import type { Population } from "../population/population.ts";
import { maskedAttributes } from "../ranking.ts";
import type { Unsettled } from "../schemas/cause.ts";
import { acceptanceOf, isCost } from "../schemas/costs.ts";
import type { Observation } from "../schemas/observation.ts";
import { type PetReport, wasMeasured } from "../schemas/report.ts";
import type { MaskModel } from "../schemas/verdict.ts";
import { type CellRecord, cellsOf, type ListedPet } from "./coverage.ts";
import { librariesOf } from "./libraries.ts";
import { type MeasureSettings, measurePet } from "./measure.ts";
import { describeError, errorsIn, NO_EFFECT, notesOn, sayChosen } from "./notes.ts";
import { showsOpenChange } from "./open-change.ts";
import { surveyOf } from "./survey.ts";

/** One PET's status, verdicts and findings. It has no score yet. */
export function reportPet(
  pet: ListedPet,
  observations: readonly Observation[],
  allRecords: readonly CellRecord[],
  settings: MeasureSettings,
  population?: Population,
): PetReport {
  const own = cellsOf(pet, allRecords).filter(({ cell }) => cell.pet !== null);
  const measured = measurePet(pet, observations, allRecords, settings, population);
  const { status, evidence, model: attributes, findings } = measured;
  const outcome = own.find(({ outcome }) => outcome?.browserVersion)?.outcome;
  const errors = errorsIn(own);
  const notes = notesOn(measured, own);
  const head = {
    id: pet.id,
    name: pet.name,
    browser: pet.browser,
    ...(pet.partners && { with: pet.partners.map(({ id }) => id) }),
    runner: observations.find((line) => line.pet === pet.id && line.browser === pet.browser)?.runner,
    version: outcome?.petVersion ?? pet.version,
    sha256: outcome?.petSha256 ?? pet.sha256,
    browserVersion: outcome?.browserVersion,
    users: pet.users,
    share: pet.share,
    claims: pet.claims,
    ...(errors.length > 0 && { errors }),
    ...(notes.length > 0 && { notes }),
  };
  if (!wasMeasured(status)) return { ...head, ...status, attributes: {}, findings: [] };

  for (const [attribute, verdict] of Object.entries(attributes)) {
    if (pet.claims?.includes(attribute)) verdict.claimed = true;
    if (showsOpenChange(verdict, evidence.series(attribute))) verdict.changed = true;
  }
  const seen = findings.filter((finding) => kindOf(finding).gives !== "nothing");
  // Traces of a script that died halfway are no protection.
  const costs = measured.tasks?.costs;
  const failing = Object.entries(costs?.tasks ?? {}).filter(([, task]) => isCost(task) || task.unsettled);
  const hasMasked = changesAnything(evidence, attributes) || seen.some(({ kind }) => kind !== "reveals-pet");
  if (errors[0] && !hasMasked) {
    const message = `It threw an error and changed nothing: ${describeError(errors[0])}`;
    return { ...head, status: "failed", message, attributes: {}, findings: [] };
  }
  const withAcceptance = <Item>(item: Item, id = ""): Item =>
    pet.accept?.includes(id) ? { ...item, accepted: true } : item;
  const causes = measured.causes.map((cause) => withAcceptance(cause, cause.id));
  const unsettled = unsettledOf(measured.open).map((open) => withAcceptance(open, open.cause));
  const ids = [
    ...causes.map(({ id }) => id),
    ...unsettled.map(({ cause }) => cause),
    ...failing.map(([id]) => acceptanceOf(id)),
  ];
  const unused = pet.accept?.filter((id) => !ids.includes(id)) ?? [];
  const hasCosts = failing.some(([, task]) => isCost(task)) || Boolean(costs?.removed.length);
  const survey = surveyOf(evidence);
  if (!hasMasked && seen.length === 0 && !hasCosts && !survey?.changed.length) notes.push(NO_EFFECT);
  if (unused.length > 0) notes.push(`It accepts causes that this run did not find: ${unused.join(", ")}.`);
  const hasChoices = hasSettings(pet) || partsOf(pet).some(({ profile }) => profile);
  const chosen = Object.keys(attributes).filter(
    (id) => hasChoices && attributes[id]?.reason === "standardized",
  );
  if (chosen.length > 0) notes.push(sayChosen(chosen));
  const libraries = librariesOf(evidence.comparisons);
  return {
    ...head,
    ...status,
    ...(notes.length > 0 && { notes }),
    ...(chosen.length > 0 && { chosen }),
    contexts: [...evidence.contexts],
    maskedCount: maskedAttributes(attributes).length,
    attributes,
    findings,
    causes,
    unsettled,
    checks: CHECKS.filter(({ needsSurvey }) => survey || !needsSurvey).map(({ id }) => id),
    ...(survey && { survey }),
    ...(costs && {
      costs: {
        ...costs,
        tasks: {
          ...costs.tasks,
          ...Object.fromEntries(failing.map(([id, task]) => [id, withAcceptance(task, acceptanceOf(id))])),
        },
      },
    }),
    ...(libraries && { libraries }),
  };
}

/** Several kinds of visit may have been wanted for one question. */
function unsettledOf(open: readonly Question[]): Unsettled[] {
  const questions = open
    .filter(({ isOptional }) => !isOptional)
    .map(({ needs: _, ...question }) => JSON.stringify(question));
  return [...new Set(questions)].map((text) => JSON.parse(text));
}

function changesAnything(evidence: Evidence, model: MaskModel): boolean {
  return Object.entries(model).some(
    ([attribute, { verdict, reason }]) =>
      verdict === "masked" ||
      (reason !== "baseline-varies" &&
        evidence.series(attribute).paired.some(({ change }) => change !== "none")),
  );
}
