import { PRIVATE_WINDOW } from "../../contexts/places.ts";
import type { Answer } from "../../evidence/chance.ts";
import type { Design } from "../../evidence/design.ts";
import { repeatsIn } from "../../evidence/draws.ts";
import { maskDraws } from "../../evidence/off-at-times.ts";
import { isDrawnForAWhile, type Series } from "../../evidence/series.ts";
import { TOP_PAGE } from "../../schemas/observation.ts";
import type { Check } from "../check.ts";
import { listShared, type Pair, pairUp, shareADraw } from "./same-draw.ts";

const CAUSE = "private-window-link";
const MORE_VISITS = 4;
/** Luck gets another try in each round of follow-ups. */
const TRIES = 4;

/** Noise that a private window shares with the ordinary ones. An install tag does so too, and is reported as that. */
export const privateWindowLink: Check = {
  id: CAUSE,
  kind: CAUSE,
  title: "Links private windows to ordinary ones",
  meaning: "A site sees the same noise in a private window as in an ordinary one.",
  gives: "tag",
  links: [],
  run({ changed, design }, model) {
    const weighed = changed
      .filter((series) => model[series.attribute]?.reason === "varies" && isDrawnForAWhile(series))
      .map((series) => {
        const pairs = pairUp(series, { context: PRIVATE_WINDOW }, { context: TOP_PAGE });
        const where = { attribute: series.attribute, context: PRIVATE_WINDOW, cause: CAUSE };
        return { series, pairs, where, answer: weigh(pairs, series, design) };
      });
    return {
      findings: weighed
        .filter(({ answer }) => answer === "yes")
        .map(({ series, pairs, where }) => ({
          ...where,
          message: `A private window shows a site the same ${series.attribute} as an ordinary one, so the site can link the two.`,
          evidence: listShared(pairs, series),
          remedy: "Draw another secret for private windows, and one for each container.",
        })),
      open: weighed
        .filter(({ answer }) => answer === "open")
        .map(({ series, pairs, where }) => {
          const platforms = series.masked.map(({ platform }) => platform);
          // A large pool takes one more agreement, and a small one many.
          const count = Math.min(Math.max(1, pairs.length * repeatsIn(series.variation.draws)), MORE_VISITS);
          return { question: "private-window", ...where, needs: { platforms, of: "private", count } };
        }),
    };
  },
};

function weigh(pairs: readonly Pair[], series: Series, design: Design): Answer {
  const wasRead = series.masked.some(({ comparison }) => comparison.pet.lines(PRIVATE_WINDOW).length > 0);
  return design.opensPrivateWindow && !wasRead ? "open" : shareADraw(pairs, maskDraws(series), design, TRIES);
}
