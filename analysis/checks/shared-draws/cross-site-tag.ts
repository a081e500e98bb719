import { attributeFacts } from "../../attributes.ts";
import { ALL_PLACES, PLACES, type Place, placeNamed } from "../../contexts/places.ts";
import { groupsOf } from "../../evidence/boundaries.ts";
import type { Answer } from "../../evidence/chance.ts";
import type { Evidence } from "../../evidence/evidence.ts";
import { maskDraws } from "../../evidence/off-at-times.ts";
import type { Series } from "../../evidence/series.ts";
import { groupBy } from "../../group.ts";
import { TOP_PAGE } from "../../schemas/observation.ts";
import type { Verdict } from "../../schemas/verdict.ts";
import type { Check, Result } from "../check.ts";
import { powerOf } from "../tags.ts";
import { listShared, type Pair, pairUp, type Side, shareADraw } from "./same-draw.ts";

const CAUSE = "cross-site-tag";
const FRAME: Place = "third-party-frame";
const MORE_VISITS = 3;
/** The verdicts under which the top page itself gives the sites no shared draw. */
const SOUND_ON_TOP = ["varies", "standardized", "unchanged", "too-few-values"];

/** Where one tracker reads on one site, and on the other. */
type View = readonly [Side, Side];

/** Where a run has no third party, each site embeds the other, which compares that frame with what it reads at home. */
const FROM_HOME: readonly View[] = [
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

/** A draw that two sites get to see. One that their top pages show for a whole install is an install tag. */
export const crossSiteTag: Check = {
  id: CAUSE,
  kind: CAUSE,
  title: "Gives sites a shared identifier",
  meaning: "A value identifies a visitor to two sites at once, for as long as it lasts.",
  gives: "tag",
  links: ["acrossSites"],
  run(evidence, model) {
    const results = Object.entries(model)
      .filter(([id, { reason = "" }]) => SOUND_ON_TOP.includes(reason) && !attributeFacts(id).storage)
      .map(([attribute, verdict]) =>
        verdict.boundary === "session"
          ? inTopPages(attribute, verdict)
          : inPlaces(evidence, attribute, verdict),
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

function inPlaces(evidence: Evidence, attribute: string, { variants }: Verdict): Result {
  const { contexts, design } = evidence;
  const series = evidence.series(attribute);
  // The further places are read in one session. Under a fixed mask, they are not worth a visit of their own.
  const candidates = Object.keys(series.variation.finest ? ALL_PLACES : PLACES);
  const places = [FRAME, ...candidates.filter((place) => place !== FRAME)].filter(
    (context) => contexts.includes(context) && isSteadyInBaseline(series, context),
  );
  const views = [
    ...places.map(
      (context): View => [
        { context, site: 0 },
        { context, site: 1 },
      ],
    ),
    ...(places.includes(FRAME) ? FROM_HOME : []),
  ];
  const weighed = views.map(([first, second]) => {
    const pairs = pairUp(series, first, second);
    // Where the top page shows no draws, the place's own must tell how often two of them agree.
    const draws = series.variation.finest ? maskDraws(series) : byPlatform(pairs).map(keysIn);
    // The third party's frame is what the experiment is for. Any other place is one of many.
    const tries = first.context === FRAME ? 1 + FROM_HOME.length : views.length;
    const isShared = shareADraw(pairs, draws, design, tries);
    const drawn = isShared === "no" ? "no" : isDrawn(pairs, series, places);
    const answer = drawn === "yes" ? isShared : drawn;
    return { pairs, answer, where: { attribute, context: first.context, cause: CAUSE } };
  });

  const found = weighed.find(({ answer }) => answer === "yes");
  if (found) {
    const message = `In ${placeNamed(found.where.context).words}, ${attribute} is the same on both sites, so it can ${powerOf(variants)} across sites.`;
    const remedy =
      "Key the noise by the site in the address bar, in every frame and worker, and not by the frame's own site.";
    return { findings: [{ ...found.where, message, evidence: listShared(found.pairs, series), remedy }] };
  }
  const open = weighed.find(({ answer, pairs }) => answer === "open" && pairs.length > 0);
  const [most = []] = byPlatform(open?.pairs ?? []);
  if (!open || !most[0]) return { findings: [] };
  // A second session shows a constant for what it is.
  const count = most.length === 1 ? 1 : MORE_VISITS;
  const needs = { platforms: [most[0].platform.platform], of: "deep", count } as const;
  return { findings: [], open: [{ question: "cross-site", ...open.where, needs }] };
}

function isSteadyInBaseline({ attribute, paired }: Series, context: string): boolean {
  return paired.every(
    ({ comparison }) =>
      new Set(comparison.baseline.readings(attribute, context).map(({ key }) => key)).size <= 1,
  );
}

/**
 * A value that comes again in another session, here or elsewhere, is the same for everybody and identifies nobody.
 * Unless the top page draws it too: then it may only be the commonest of a pool. One that the top page draws anew
 * at each load is drawn anew in each frame as well.
 */
function isDrawn(
  pairs: readonly Pair[],
  { attribute, paired, variation }: Series,
  places: readonly string[],
): Answer {
  const groups = byPlatform(pairs.filter(({ isSame }) => isSame)).map(keysIn);
  const key = groups[0]?.[0] ?? "";
  const { load, session, install } = variation.varies;
  const isInPool = (load || session || install) && variation.draws.flat().includes(key);
  if (isInPool && load) return "no";
  if (groups.some((keys) => new Set(keys).size > 1)) return "yes";
  const sessions = paired.flatMap(({ comparison: { pet } }) => {
    const readings = [TOP_PAGE, ...places].flatMap((context) => pet.readings(attribute, context));
    return groupsOf(
      readings.filter((one) => one.key === key),
      ["session", "install"],
    );
  });
  return sessions.length > 1 && !isInPool ? "no" : "open";
}

/** The platform with the most pairs first. */
function byPlatform(pairs: readonly Pair[]): Pair[][] {
  return [...groupBy(pairs, ({ platform }) => platform.platform).values()].sort(
    (a, b) => b.length - a.length,
  );
}

function keysIn(pairs: readonly Pair[]): string[] {
  return pairs.map(({ one }) => one.key);
}
