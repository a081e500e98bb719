import type { Place } from "../../contexts/places.ts";
import type { Answer } from "../../evidence/chance.ts";
import type { Design } from "../../evidence/design.ts";
import type { Series } from "../../evidence/series.ts";
import { groupBy } from "../../group.ts";
import { TOP_PAGE } from "../../schemas/observation.ts";
import type { Verdict } from "../../schemas/verdict.ts";
import type { Check, Result } from "../check.ts";
import { powerOf } from "../tags.ts";
import { listShared, type Pair, pairsOf, type Side, shareADraw } from "./same-draw.ts";

const CAUSE = "cross-site-tag";
const FRAME: Place = "third-party-frame";
const MORE_VISITS = 3;

/**
 * Where one tracker reads on the first site and on the second. Where a run has no third party, the first site embeds
 * the second, which then compares that frame with its own frame and its own page.
 */
const VIEWS: readonly (readonly [Side, Side])[] = [
  [
    { context: FRAME, site: 0 },
    { context: FRAME, site: 1 },
  ],
  [
    { context: FRAME, site: 0 },
    { context: "same-site-frame" satisfies Place, site: 1 },
  ],
  [
    { context: FRAME, site: 0 },
    { context: TOP_PAGE, site: 1 },
  ],
  [
    { context: FRAME, site: 1 },
    { context: TOP_PAGE, site: 0 },
  ],
];

/** A draw that two sites get to see. One that lasts for a whole install is an install tag. */
export const crossSiteTag: Check = {
  id: CAUSE,
  kind: CAUSE,
  title: "Gives sites a shared identifier",
  meaning: "A value identifies a visitor to two sites at once, for as long as it lasts.",
  gives: "tag",
  links: ["acrossSites"],
  run(evidence, model) {
    const results = Object.entries(model)
      .filter(([, { reason }]) => reason === "varies")
      .map(([attribute, verdict]) =>
        verdict.boundary === "session"
          ? inTopPages(attribute, verdict)
          : inFrames(evidence.series(attribute), verdict, evidence.design),
      );
    return {
      findings: results.flatMap(({ findings }) => findings),
      open: results.flatMap(({ open = [] }) => open),
    };
  },
};

/** While the sites may have agreed by luck, the verdict has an open question of its own. */
function inTopPages(attribute: string, { boundaries, variants, evidence }: Verdict): Result {
  if (boundaries?.site !== "same") return { findings: [] };
  const message = `${attribute} is drawn once for a session and shown to every site, so it can ${powerOf(variants)} across sites until the browser quits.`;
  const remedy =
    "Draw it anew for each top site, from a secret of the session and the site in the address bar.";
  return { findings: [{ attribute, context: TOP_PAGE, message, evidence, cause: CAUSE, remedy }] };
}

function inFrames(series: Series, { variants }: Verdict, design: Design): Result {
  const { attribute } = series;
  const weighed = VIEWS.map(([first, second]) => {
    const pairs = pairsOf(series, first, second);
    return {
      pairs,
      answer: both(shareADraw(pairs, series, design, VIEWS.length), isDrawn(pairs, series, design)),
    };
  });
  const where = { attribute, context: FRAME, cause: CAUSE };
  const found = weighed.find(({ answer }) => answer === "yes");
  if (found) {
    const message = `A tracker's frame reads the same ${attribute} whichever site embeds it, so that value can ${powerOf(variants)} across sites.`;
    const remedy = "Key the noise by the site in the address bar, and not by the frame's own.";
    return { findings: [{ ...where, message, evidence: listShared(found.pairs, series), remedy }] };
  }
  const [most] = byPlatform(weighed.find(({ answer }) => answer === "open")?.pairs ?? []);
  if (!most?.[0]) return { findings: [] };
  const needs = { platforms: [most[0].platform.platform], of: "deep", count: MORE_VISITS } as const;
  return { findings: [], open: [{ question: "cross-site", ...where, needs }] };
}

/**
 * A value that the frames show in every session and install is the same for everybody, and identifies nobody. If the
 * top page draws it too, it may only be the commonest of a pool.
 */
function isDrawn(pairs: readonly Pair[], { variation }: Series, { draws }: Design): Answer {
  const groups = byPlatform(pairs.filter(({ isSame }) => isSame));
  if (groups.some((group) => new Set(group.map(({ one }) => one.key)).size > 1)) return "yes";
  const [most = []] = groups;
  const { session, install } = variation.varies;
  const isInPool = (session || install) && most.some(({ one }) => variation.draws.flat().includes(one.key));
  return most.length >= draws && !isInPool ? "no" : "open";
}

/** The platform with the most pairs first. */
function byPlatform(pairs: readonly Pair[]): Pair[][] {
  return [...groupBy(pairs, ({ platform }) => platform.platform).values()].sort(
    (a, b) => b.length - a.length,
  );
}

function both(one: Answer, other: Answer): Answer {
  if (one === "no" || other === "no") return "no";
  return one === "yes" && other === "yes" ? "yes" : "open";
}
