import { pairsIn, repeatsIn } from "../evidence/draws.ts";
import type { Evidence } from "../evidence/evidence.ts";
import type { Question, Supply } from "../evidence/question.ts";
import type { Series } from "../evidence/series.ts";
import { groupBy } from "../group.ts";
import type { MaskModel } from "../schemas/verdict.ts";

/** Eight draws make so many pairs, and seldom miss a pool of eight. One repeat is then worth twelve draws. */
const PAIRS = { toFindRepeats: 28, toCountThem: 66 };
const ENOUGH_REPEATS = 3;
/** With so many more reloads of each site than the first values last, noise would not hold still. */
const AFTER_FIRST_LOADS = 5;
/** No install can be told what to draw, and one that does not hold still ends the question. So they come in batches. */
const BATCH = { least: 4, most: 10 };

/** What the verdicts leave open about one PET. */
export function verdictQuestions(evidence: Evidence, model: MaskModel): Question[] {
  return evidence.changed.flatMap((series): Question[] => {
    const { attribute } = series;
    const open = evidence.design.followsUp ? questionsOn(series).filter(({ needs }) => needs?.count) : [];
    // No visit explains why one real value showed as two different ones.
    if (open.length === 0 && model[attribute]?.reason === "unsettled")
      open.push({ question: "standard", cause: "install-tag" });
    return open.map((question) => ({ ...question, attribute }));
  });
}

function questionsOn({ paired, variation, firstLoads }: Series): Question[] {
  const { finest, varies, wanted, draws } = variation;
  if (!finest) {
    // An empty key stands for a repeat of any value.
    return [...groupBy(wanted.install, (key) => key)].map(([key, { length }]) => ({
      question: "standard",
      cause: "install-tag",
      needs: {
        platforms: paired.filter(({ shown }) => key === "" || shown.has(key)).map(({ platform }) => platform),
        of: "installs",
        takesSweeps: new Set(draws.flat()).size === 1,
        count: key === "" ? wanted.install.length : length,
      },
    }));
  }

  const platforms = paired.filter(({ shown }) => shown.size > 1).map(({ platform }) => platform);
  const ask = (question: Question["question"], of: Supply, count: number, cause?: string): Question => ({
    question,
    cause,
    needs: { platforms, of, count },
  });
  if (firstLoads && !firstLoads.isShown)
    return [ask("first-loads", "reloads", 2 * (firstLoads.loads + AFTER_FIRST_LOADS), "leak:first-visit")];

  const repeats = repeatsIn(draws);
  const pairs = repeats === 0 ? PAIRS.toFindRepeats : repeats < ENOUGH_REPEATS ? PAIRS.toCountThem : 0;
  const most = Math.max(...draws.map(({ length }) => length));
  let more = 0;
  while (pairsIn(draws) + more * most + (more * (more - 1)) / 2 < pairs) more += 1;
  if (varies.load) return [ask("variants", "reloads", more, "weak-noise")];

  // Where the sites differ, each launch is a trial on both.
  const launchesFor = (trials: number): number => Math.ceil(trials / (varies.site ? 2 : 1));
  const batchOf = (count: number): number => count && Math.min(Math.max(count, BATCH.least), BATCH.most);
  const tag = varies.site ? "site-tag" : varies.session ? "cross-site-tag" : "install-tag";
  return [
    ask("tag", "restarts", batchOf(launchesFor(wanted.session.length)), tag),
    ask(
      "boundary",
      "installs",
      batchOf(Math.max(wanted.site.length, launchesFor(wanted.install.length), wanted.load.length)),
      tag,
    ),
    ask("variants", "installs", varies.session || varies.install ? launchesFor(more) : 0, "weak-noise"),
  ];
}
