import type { Question, Supply } from "../evidence/question.ts";
import type { Settings } from "../schemas/config.ts";
import type { Cell } from "../schemas/plan.ts";
import { sum } from "../sum.ts";

/** A follow-up: one fresh install on one platform. */
export type Visit = Pick<
  Cell,
  | "platform"
  | "reloads"
  | "deep"
  | "onOneSite"
  | "asksLibraries"
  | "privateWindow"
  | "tasks"
  | "lateSeconds"
  | "sweep"
  | "survey"
  | "genuine"
  | "only"
> & {
  readonly question: Question["question"];
};

export interface Circumstances {
  /** The platforms with both arms, the preferred first. */
  readonly platforms: readonly string[];
  /** The fewest loads of each site that get past the values of its first loads. */
  readonly reloads: number;
  /** How many sweeps are made beside the visits. Each is a fresh install too. */
  readonly sweeps: number;
}

/** Two loads of each site before the late one, so that a change with time is not taken for a first visit. */
const LOOK_RELOADS = 3;
/** Of each install that is to show whether a value outlasts them. */
const RESTARTS = 2;

/** One more install, which stays open for a while and is then restarted. Every PET that changes anything gets it. */
export function secondLook(
  platform: string,
  reloads: number,
  settings: Pick<Settings, "deepChecks" | "lateSeconds" | "survey">,
): Visit {
  const { deepChecks, lateSeconds } = settings;
  return {
    question: "second-look",
    platform,
    reloads: [Math.max(LOOK_RELOADS, reloads + 1), reloads],
    asksLibraries: true,
    ...(deepChecks && { deep: true }),
    ...(takesSurvey(settings) && { survey: true }),
    ...(deepChecks && lateSeconds > 0 && { lateSeconds }),
  };
}

export function takesSurvey({ deepChecks, survey }: Pick<Settings, "deepChecks" | "survey">): boolean {
  return deepChecks && survey;
}

/** The genuine browsers that the questions ask for. */
export function genuineVisits(
  questions: readonly Question[],
  settings: Pick<Settings, "deepChecks" | "survey">,
): Visit[] {
  return questions.flatMap(({ question, needs }) =>
    needs?.platforms[0] && needs.traits
      ? {
          question,
          platform: needs.platforms[0],
          reloads: [1],
          genuine: needs.traits,
          ...(takesSurvey(settings) && { survey: true }),
        }
      : [],
  );
}

/** Few visits that answer all the questions. Each question counts what those before it have already asked for. */
export function visitsFor(
  questions: readonly Question[],
  planned: readonly Visit[],
  { platforms, reloads, sweeps }: Circumstances,
): Visit[] {
  const visits = [...planned];
  // Any other cell is an install too, so plain installs come last.
  const order: Supply[] = ["restarts", "reloads", "deep", "private", "survey", "installs"];
  const sorted = questions
    .flatMap(({ question, needs }) =>
      needs && needs.of !== "genuine" ? { question, ...needs, of: needs.of } : [],
    )
    .sort((a, b) => order.indexOf(a.of) - order.indexOf(b.of) || a.platforms.length - b.platforms.length);
  for (const { question, platforms: helpful, of, count, takesSweeps } of sorted) {
    const there = visits.filter(({ platform }) => helpful.includes(platform));
    const lack = count - sum(there.map(SUPPLIES[of])) - (takesSweeps ? sweeps : 0);
    const platform = there[0]?.platform ?? likeliest(helpful, questions, platforms);
    if (lack <= 0 || platform === undefined) continue;
    // With one more load of each site, it crosses every boundary but the restart.
    const visit = { question, platform, reloads: [question === "boundary" ? reloads + 1 : reloads] };
    // A tag shows in installs that drew different values, and each keep theirs.
    if (of === "restarts")
      visits.push(
        ...Array(Math.ceil(lack / RESTARTS)).fill({
          ...visit,
          reloads: [reloads + 1, ...Array(RESTARTS).fill(reloads)],
        }),
      );
    else if (of === "reloads") visits.push({ ...visit, reloads: [Math.ceil(lack / 2) + reloads] });
    else visits.push(...Array(lack).fill({ ...visit, ...MARKS[of] }));
  }
  return visits;
}

/** Of the `candidates`, the platform that helps with the most questions. */
export function likeliest(
  candidates: readonly string[],
  questions: readonly Question[],
  preferred: readonly string[],
): string | undefined {
  const helps = (id: string): number => questions.filter(({ needs }) => needs?.platforms.includes(id)).length;
  return preferred.filter((id) => candidates.includes(id)).sort((a, b) => helps(b) - helps(a))[0];
}

const MARKS = {
  deep: { deep: true },
  private: { privateWindow: true },
  survey: { survey: true },
  installs: {},
};

const SUPPLIES: Readonly<Record<Exclude<Supply, "genuine">, (visit: Visit) => number>> = {
  installs: () => 1,
  restarts: ({ reloads }) => reloads.length - 1,
  reloads: ({ reloads }) => reloads.reduce((sum, loads) => sum + 2 * (loads - 1), 0),
  deep: ({ deep }) => Number(deep ?? false),
  survey: ({ survey }) => Number(survey ?? false),
  private: ({ privateWindow }) => Number(privateWindow ?? false),
};
