// "Should I install it?", in sentences that can be quoted: no bits, and no words of our own.

import { signalOf } from "../../../../analysis/attributes.ts";
import { BLOCKERS } from "../../../../analysis/catalogue/blockers.ts";
import { openChanges } from "../../../../analysis/open-changes.ts";
import type { Link, Linking } from "../../../../analysis/schemas/linking.ts";
import { type PetReport, type Report, verdictOf, wasMeasured } from "../../../../analysis/schemas/report.ts";
import { breakEvenRangeOf } from "../../../../analysis/scoring/linking/outcome.ts";
import { BROWSER_NAMES, count, roundShare } from "../format.ts";
import { NOT_SETTLED } from "../open-changes.ts";
import { isOnlySign } from "../signs.ts";
import { sayCosts } from "./costs.ts";
import { type Effect, effectOf, type Tone } from "./effect.ts";

/** All of it but `costs` is our own text. */
export interface Answer {
  readonly label: string;
  readonly tone: Tone;
  /** One or two sentences. */
  readonly text: string;
  /** What must be quoted with them. */
  readonly riders: readonly string[];
  /** A sentence on what it breaks and slows, unless the PET could not be measured. */
  readonly costs?: string;
}

export const NO_ANSWER = "no answer";

export const WHAT_LINKING_IS =
  "A tracker links you when it recognises your browser on another site, or when you come back.";
export const BLOCKING_NOT_MEASURED =
  "Only fingerprinting is measured, not the blocking of trackers, so nothing here is a reason to drop a blocker.";

/** How many times the look-alikes a PET would give if everybody used it, below which it hides nothing, or little. */
const GAINS = { none: 1.01, little: 2 };
const FEW_PAIRS = 10;

export function answerOf(pet: PetReport, report: Report): Answer {
  return { ...linkingAnswerOf(pet, report), ...(wasMeasured(pet) && { costs: sayCosts(pet.costs) }) };
}

/** The whole answer as running text. The riders stay beside the sentences that they limit. */
export function sayAnswer(pet: PetReport, report: Report): string {
  const { text, riders, costs } = answerOf(pet, report);
  return [text, ...riders, costs].filter(Boolean).join(" ");
}

function linkingAnswerOf(pet: PetReport, report: Report): Answer {
  const { linking } = pet.score ?? {};
  const family = BROWSER_NAMES[pet.browser];
  if (!wasMeasured(pet))
    return noAnswer(`It could not be measured (${pet.status}), so nothing here says whether it helps.`);
  if (!pet.score)
    return noAnswer(`The population has no ${family} visitors to hide among, so there is no answer.`);
  if (!linking) return noAnswer("This report has no answer for it. Score the report again to get one.");
  const lead = linking.plain.acrossSites;
  if (lead.turnsOn?.includes("few-visitors"))
    return noAnswer("No two visitors of the population look alike, so it is too small for an answer.");
  const hidden = hiddenBy(pet);
  const signals = new Set(report.population.attributes.map(signalOf));
  const isScored = Boolean(lead.tags) || hidden.some((id) => signals.has(signalOf(id)));
  const open = mayBeHiddenBy(pet).length;
  if (open > 0 && !isScored) {
    const text = `It changes ${count(open, "value")} that sites can read, but this run could not settle whether that hides anything, so it cannot say whether it helps.`;
    return { label: NOT_SETTLED, tone: "warn", text, riders: ridersOf(pet, report, linking) };
  }
  if (hidden.length > 0 && !isScored)
    return noAnswer("The population lacks all that it hides, so this report cannot say whether it helps.");

  const effect = (link: Link, where?: string): Effect =>
    effectOf(link, linking.share, `${family} users`, where);
  const isAlikeOnReturn = effect(lead).words === effect(linking.plain.onReturn).words;
  const first = effect(lead, isAlikeOnReturn ? "" : " across sites");
  const worse = worseCase(linking, first, effect);
  const isMixed = worse && first.tone !== "bad" && first.likely !== "depends";
  return {
    label: isMixed ? (first.likely === "harder" ? "helps only in part" : "no gain") : first.label,
    tone: isMixed ? "warn" : first.tone,
    text: [`${reasonFor(pet, report, linking, first)} ${first.words}.`, worse].filter(Boolean).join(" "),
    riders: [
      ...(first.tone === "warn" || first.label.startsWith("probably") ? sayHowRough(lead) : []),
      ...(open > 0
        ? [
            `It also changes ${count(open, "value")} that this run could not settle, and that this answer counts as not hidden.`,
          ]
        : []),
      ...ridersOf(pet, report, linking),
    ],
  };
}

function noAnswer(text: string): Answer {
  return { label: NO_ANSWER, tone: "plain", text, riders: [] };
}

/** A tag may hide what it replaces. */
function hiddenBy(pet: PetReport): string[] {
  return Object.entries(pet.attributes)
    .filter(
      ([id, { verdict, reason }]) =>
        (verdict === "masked" || reason === "install-tag") && !isOnlySign(pet, id),
    )
    .map(([id]) => id);
}

/** What it changes, and may turn out to hide. */
function mayBeHiddenBy(pet: PetReport): string[] {
  return openChanges(pet.attributes).filter((id) => !isOnlySign(pet, id));
}

/** Begins the first sentence, and ends in its subject. */
function reasonFor(pet: PetReport, report: Report, { plain }: Linking, { likely }: Effect): string {
  const { tags, alone, without } = plain.acrossSites;
  if (tags && likely === "easier") {
    const endsWithSession = tags.every((id) => verdictOf(pet, id)?.boundary === "session");
    const isUnique = tags.some((id) => verdictOf(pet, id)?.variants === undefined);
    return `It gives you ${isUnique ? "an identifier" : "a mark"} that follows you from site to site${endsWithSession ? " until you restart the browser" : ""}, so it`;
  }
  const seem = alone.high < without ? "" : "seem to ";
  const isRare =
    alone.estimate < without && likely !== "harder" && `few others ${seem}show the values that it shows`;
  const tells = plain.detectable ? "sites can tell that you use it" : isRare;
  const reasons = [describeGain(pet, report, plain.acrossSites), tells].filter(Boolean).join(", and ");
  if (reasons === "" || (likely === "harder" && tells)) return "It";
  return `${reasons.charAt(0).toUpperCase()}${reasons.slice(1)}, so it`;
}

function describeGain(pet: PetReport, { experiment }: Report, link: Link): string | undefined {
  const gain = link.everyone.estimate / link.without;
  if (!(gain >= 1 && gain < GAINS.little) || mayBeHiddenBy(pet).length > 0) return undefined;
  const isUnsure = link.turnsOn?.includes("untried");
  if (hiddenBy(pet).length > 0 || gain >= GAINS.none) {
    if (isUnsure) return "it was seen to hide little from fingerprinting";
    return gain < GAINS.none
      ? "what it hides can be learned in other ways"
      : "it hides little from fingerprinting";
  }
  // One machine cannot show that a value is left alone on every other.
  const isShown = !isUnsure && experiment?.platforms.length !== 1;
  return `it ${isShown ? "hides nothing" : "was not seen to hide anything"} from fingerprinting`;
}

/** The second sentence, if a user is worse off on coming back, or against a tracker that uses every finding. */
function worseCase(
  { plain, determined }: Linking,
  first: Effect,
  effect: (link: Link, where?: string) => Effect,
): string | undefined {
  const canTell = determined.detectable && !plain.detectable ? " and can tell that you use it" : "";
  const against = `Against a tracker that tries harder${canTell}, it`;
  const cases = [
    {
      opening: plain.onReturn.tags ? "But each site gets its own identifier for you, so it" : "It",
      ...effect(plain.onReturn, " when you come back"),
    },
    { opening: against, ...effect(determined.acrossSites) },
    { opening: against, ...effect(determined.onReturn, " when you come back") },
  ];
  const [worst] = cases.toSorted((a, b) => b.harm - a.harm);
  const isWorse = worst && first.tone !== "bad" && worst.harm >= first.harm + 1;
  return isWorse ? `${worst.opening} ${worst.words}.` : undefined;
}

/** A share that gets quoted must not seem more exact than it is. */
function sayHowRough(link: Link): string[] {
  const [least, most] = breakEvenRangeOf(link);
  if (!link.breakEven || link.atShare || least === null) return [];
  const atBest = least === 0 ? "at any share" : `from ${roundShare(least)}`;
  return [
    `At best it helps ${atBest}, and at worst ${most === null ? "never" : `from ${roundShare(most)}`}.`,
  ];
}

function ridersOf(pet: PetReport, { experiment }: Report, { determined, pairs }: Linking): string[] {
  const blocks =
    BLOCKERS.some((entry) => entry.pet.id === pet.id) ||
    pet.findings.some(({ attribute }) => attribute === "adBlock" || attribute === "domBlockers");
  const wasSearched = pet.contexts !== undefined && experiment?.settings.deepChecks !== false;
  const isOpen = pet.unsettled?.some(({ accepted }) => !accepted);
  return [
    blocks && "Its blocking of trackers is not measured, and may well outweigh this.",
    pet.chosen && "This assumes that all its users chose the same settings.",
    pet.findings.some(({ kind }) => kind === "private-window-link") &&
      "A site can link your private windows to your ordinary ones.",
    !determined.detectable &&
      pet.detectable === undefined &&
      !wasSearched &&
      "This assumes that sites cannot tell that you use it, which was not tested.",
    (pet.status === "partial" || isOpen) && "Some of the evidence is missing.",
    pairs < FEW_PAIRS && "Few visitors of this population look alike, so the answer is rough.",
  ].filter((rider) => typeof rider === "string");
}
