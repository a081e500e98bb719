import { attributeFacts } from "../../attributes.ts";
import type { Reading } from "../../evidence/arm.ts";
import { listValues } from "../../evidence/evidence.ts";
import { isOffAtTimes, showsReal } from "../../evidence/off-at-times.ts";
import type { Question } from "../../evidence/question.ts";
import { othersThan, type PlatformSeries, type Series } from "../../evidence/series.ts";
import { TOP_PAGE } from "../../schemas/observation.ts";
import { type Check, changedIn, type Found } from "../check.ts";
import { LEAK } from "./kind.ts";
import { snippetOf } from "./snippet.ts";

/** When the top page itself shows a real value, and the remedy, by the finding's `route`. */
const TIMES = {
  "some-loads": ["on some loads", "Mask on every load and every site."],
  "first-visit": [
    "on a site's first loads, and the mask only later",
    "Mask from a site's first load on. If the PET only needs time to start, give it settleSeconds.",
  ],
  late: ["late in a session that had masked it", "Keep the mask on for as long as the browser runs."],
} as const;

const MORE = { reloads: 24, installs: 4 };

/** Leaks in the top page itself. */
export const maskOff: Check = {
  ...LEAK,
  id: "mask-off",
  run(evidence, model) {
    const weighed = changedIn(model).map((id) => ({
      series: evidence.series(id),
      answer: isOffAtTimes(evidence.series(id)),
    }));
    const findings = weighed.flatMap(({ series, answer }) => {
      // Nobody draws a rendering's real hash by luck.
      const isOff = answer === "yes" || attributeFacts(series.attribute).rendered;
      return [
        ...describe(series, "some-loads", (one) => (isOff && one.change === "masked" ? one.readings : [])),
        ...describe(series, "first-visit", ({ passing }) => passing.filter(({ late }) => !late)),
        ...describe(series, "late", ({ passing }) => passing.filter(({ late }) => late)),
      ];
    });
    const open = weighed.filter(
      ({ series, answer }) => answer === "open" && !attributeFacts(series.attribute).rendered,
    );
    return { findings, open: open.flatMap(({ series }) => questionsOn(series)) };
  },
};

/** More draws where the real value showed, and on the platforms that would show it too if it were one of a pool. */
function questionsOn(series: Series): Question[] {
  const { attribute, masked, variation } = series;
  const [suspect] = masked.filter(showsReal) as [PlatformSeries];
  const of = variation.varies.load ? "reloads" : "installs";
  return [[suspect], othersThan(suspect, series)]
    .filter(({ length }) => length > 0)
    .map((some) => ({
      question: "some-loads",
      attribute,
      context: TOP_PAGE,
      cause: "leak:some-loads",
      needs: { platforms: some.map(({ platform }) => platform), of, count: MORE[of] },
    }));
}

function describe(
  { attribute, platforms }: Series,
  route: keyof typeof TIMES,
  pick: (platform: PlatformSeries) => readonly Reading[],
): Found[] {
  const evidence = platforms.flatMap((one) => {
    const real = pick(one).filter(({ key }) => one.real.has(key));
    const shown = [...real.map(({ value }) => value), ...one.shown.values()];
    return real.length > 0 ? listValues(one.platform, one.real.values(), shown) : [];
  });
  const [when, remedy] = TIMES[route];
  const where = { attribute, context: TOP_PAGE, route };
  const message = `The top page shows the real value of ${attribute} ${when}.`;
  return evidence.length > 0
    ? [{ ...where, message, evidence, cause: `leak:${route}`, remedy, snippet: snippetOf(where) }]
    : [];
}
