import { ALL_PLACES, placeNamed, TRACES } from "../contexts/places.ts";
import { type Arm, valueIn } from "../evidence/arm.ts";
import type { Evidence } from "../evidence/evidence.ts";
import type { Question, Supply } from "../evidence/question.ts";
import type { Observation } from "../schemas/observation.ts";
import { markerOf, TIMED_OUT } from "../schemas/value.ts";
import type { MaskModel } from "../schemas/verdict.ts";
import { SURVEY } from "../survey/records.ts";
import { changedIn } from "./check.ts";

/** What the deep loads were to read and never did. A finding that could not be made must not pass for none. */
export function unreadQuestions(evidence: Evidence, model: MaskModel): Question[] {
  const { comparisons, design } = evidence;
  const changed = changedIn(model).map((attribute) => evidence.series(attribute));
  const ask = (
    on: readonly { platform: string }[],
    what: Partial<Question>,
    of: Supply = "deep",
  ): Question => ({
    question: "unread",
    ...what,
    ...(on.length > 0 && { needs: { platforms: on.map(({ platform }) => platform), of, count: 1 } }),
  });
  const causeIn = (context: string): string | undefined =>
    Object.hasOwn(ALL_PLACES, context) ? `leak:${placeNamed(context).fix}` : undefined;

  // Our page begins a deep load with the traces. Without them, the observations are from a page of someone else's.
  const isDeep = comparisons.some(({ baseline, pet }) =>
    [baseline, pet].some((arm) => arm.lines(TRACES).length > 0),
  );
  const tried = new Set(comparisons.flatMap(({ baseline, pet }) => [...baseline.contexts, ...pet.contexts]));
  const planned = design.contexts.filter((context) => isDeep || tried.has(context));

  const masking = comparisons.filter((both) =>
    changed.some(({ masked }) => masked.some(({ comparison }) => comparison === both)),
  );
  const relevant = masking.length > 0 ? masking : comparisons;
  const silent = planned.filter(
    (context) =>
      !relevant.some(
        // In a place, the baseline's top page can stand in. Routes and traces have a form of their own.
        ({ baseline, pet }) =>
          answers(pet, context).length > 0 && (causeIn(context) || answers(baseline, context).length > 0),
      ),
  );

  const ofAttributes = changed.flatMap(({ attribute, masked }) => {
    const unread = planned.filter(
      (context) =>
        !silent.includes(context) &&
        !masked.some(({ comparison }) =>
          answers(comparison.pet, context).some(
            (line) =>
              comparison.isMaskedAt(line, attribute) &&
              markerOf(valueIn(line, attribute)) !== TIMED_OUT.$probe,
          ),
        ),
    );
    // Then no deep load had the mask on. A mask that only a sweep brought out is on no platform.
    if (unread.length > 0 && unread.length + silent.length === planned.length)
      return ask(masked, { attribute });
    return unread.map((context) => ask(masked, { attribute, context, cause: causeIn(context) }));
  });
  const unsurveyed = design.surveys && !isSurveyed(evidence);
  return [
    ...(unsurveyed ? [ask(relevant, { context: SURVEY }, "survey")] : []),
    ...silent.map((context) => ask(relevant, { context, cause: causeIn(context) })),
    ...ofAttributes,
  ];
}

/** In the page, and in a worker too if the PET lets one run. */
function isSurveyed({ surveys, contexts }: Evidence): boolean {
  return surveys.platforms.some(
    ({ comparison: { baseline, pet } }) =>
      !contexts.includes("worker") ||
      !baseline.sheets.some(({ hasWorker }) => hasWorker) ||
      pet.sheets.some(({ hasWorker }) => hasWorker),
  );
}

/** A place that the PET forbids has answered: it cannot leak. */
function answers(arm: Arm, context: string): Observation[] {
  return arm.lines(context).filter(({ unread }) => unread !== "timeout");
}
