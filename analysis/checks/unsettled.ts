import { AFTER_ROUTES, TRACES } from "../contexts/places.ts";
import { sourceAt } from "../contexts/sources.ts";
import { QUESTIONS } from "../evidence/question.ts";
import { groupBy } from "../group.ts";
import type { Cause, Unsettled } from "../schemas/cause.ts";
import { TOP_PAGE } from "../schemas/observation.ts";
import { SURVEY } from "../survey/records.ts";
import { listOf } from "../words.ts";

const MOST_NAMED = 4;

const MORE_VISITS = "Run again with more rounds or platforms. If it stays open, look into the PET's code.";
const ADVICE = {
  timedOut:
    "Run again on a machine that is less busy, or with a lower concurrency and a longer timeoutSeconds. The PET may also hang there.",
  genuine:
    "No stock browser with the masked value could be compared. `maskmeter run` starts one if it has rounds left, and if the machine can give that value.",
  neverMasked: "Add a platform on which the PET changes the value.",
};

/** What is open, in words: one entry for each question, in the form of a cause. */
export function describeUnsettled(
  unsettled: readonly Unsettled[],
): Pick<Cause, "id" | "attributes" | "summary" | "remedy" | "accepted">[] {
  return [...groupBy(unsettled, ({ question, accepted }) => `${question} ${accepted}`).values()].map(
    (group) => {
      const [{ question, accepted }] = group as [Unsettled];
      const distinct = (pick: (open: Unsettled) => string | undefined): string[] => [
        ...new Set(group.flatMap((open) => pick(open) ?? [])),
      ];
      const [attributes, places, causes] = [
        distinct((open) => open.attribute),
        distinct(whereOf),
        distinct((open) => open.cause),
      ];
      const subject = [listOf(attributes, MOST_NAMED, "more"), listOf(places, MOST_NAMED, "more ways")]
        .filter(Boolean)
        .join(" ");
      const words = Object.hasOwn(QUESTIONS, question)
        ? QUESTIONS[question as keyof typeof QUESTIONS]
        : question;
      const isUnread = question === "unread";
      const advice = isUnread
        ? ADVICE[places.length > 0 ? "timedOut" : "neverMasked"]
        : question === "genuine"
          ? ADVICE.genuine
          : MORE_VISITS;
      return {
        id: `unsettled:${question}`,
        attributes,
        summary: isUnread
          ? `A leak cannot be ruled out, since this was never read${places.length > 0 ? "" : " outside the top page with the mask on"}: ${subject}.`
          : `The visits ended with this open${subject && `, for ${subject}`}: ${words}`,
        remedy:
          causes.length > 0
            ? `${advice} To pass a gate without an answer, accept ${listOf(causes, MOST_NAMED, "more")}.`
            : advice,
        ...(accepted && { accepted }),
      };
    },
  );
}

function whereOf({ attribute = "", context = TOP_PAGE, route }: Unsettled): string | undefined {
  if (context === TRACES) return "the PET's traces in the page";
  if (context === SURVEY) return "the survey";
  if (route === SURVEY) return "in the survey";
  if (context === AFTER_ROUTES) return "through the routes that draw or play something";
  if (context === TOP_PAGE && !route) return undefined;
  return sourceAt(route ? `${context}/${route}` : context, attribute).words;
}
