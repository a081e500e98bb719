import { TRAIT_ATTRIBUTES } from "../../../../analysis/masks/traits.ts";
import {
  type AreaName,
  SURVEY,
  type SurveyRealm,
  surveyContext,
} from "../../../../analysis/survey/records.ts";
import { type ContextValues, INPUT_WANTED, type PageSetup, SURVEY_WORKER_PATH } from "../../protocol.ts";
import { adBlock } from "../probes/blockers.ts";
import { PAGE_PROBES } from "../probes/index.ts";
import { within } from "../read.ts";
import { readSettled } from "../read-settled.ts";
import { submit } from "../submit.ts";
import { buildInterfaces } from "./interfaces.ts";
import { DATES } from "./recipes/dates.ts";
import { objectRecipes } from "./recipes/objects.ts";
import { INPUT, LAYOUT, STYLES, WINDOW } from "./recipes/styles.ts";
import { WORDS } from "./recipes/words.ts";
import type { Groups } from "./sheet.ts";
import { type Surveyed, takeSurvey } from "./take.ts";

/** In characters, which may take two bytes each in a request. */
const LARGEST_LINE = 160_000;
const WORKER_PATIENCE_MS = 8000;

/** Takes the survey in this page and in a worker, and stores it. */
export async function surveyPage({ base, isDriven }: PageSetup): Promise<undefined> {
  const query = new URLSearchParams(location.search);
  const caution = { slowly: query.getAll("slowly"), skip: query.getAll("skip") };
  // Nothing that is staged needs painting.
  document.documentElement.style.opacity = "0";
  const probes = Object.entries(PAGE_PROBES).filter(([id]) => TRAIT_ATTRIBUTES.includes(id));
  const told = await readSettled(Object.fromEntries(probes), [buildInterfaces], adBlock);
  const inWorker = askWorker().catch(() => ({}));
  const recipes = { dates: DATES, words: WORDS, objects: objectRecipes(), styles: STYLES, layout: LAYOUT };
  const inPage = takeSurvey({ ...recipes, window: [...WINDOW, ...(isDriven ? INPUT : [])] }, caution);
  if (isDriven) console.debug(INPUT_WANTED);
  const store = (realm: SurveyRealm, surveyed: Surveyed = {}): Promise<unknown> =>
    Promise.all(linesOf(realm, surveyed).map((line) => submit(`${base}result`, [line])));
  await Promise.all([
    store("page", await inPage),
    store("worker", await within(WORKER_PATIENCE_MS, inWorker)),
  ]);
  await submit(`${base}result`, [{ context: SURVEY, values: told }]);
}

/** Runs inside the worker. */
export async function surveyWorker(): Promise<void> {
  postMessage({ survey: await takeSurvey({ dates: DATES, words: WORDS, objects: objectRecipes() }) });
}

async function askWorker(): Promise<Surveyed> {
  const worker = new Worker(SURVEY_WORKER_PATH);
  return new Promise<Surveyed>((resolve, reject) => {
    worker.addEventListener("error", reject);
    worker.addEventListener("message", ({ data }) => data?.survey && resolve(data.survey));
  }).finally(() => worker.terminate());
}

function linesOf(realm: SurveyRealm, surveyed: Surveyed): ContextValues[] {
  return Object.entries(surveyed).flatMap(([area, groups]) => {
    const parts: Groups[] = [];
    let size = Number.POSITIVE_INFINITY;
    for (const [group, values] of Object.entries(groups)) {
      const more = group.length + JSON.stringify(values).length;
      const isFull = size + more > LARGEST_LINE;
      if (isFull) parts.push({});
      size = isFull ? more : size + more;
      Object.assign(parts.at(-1) ?? {}, { [group]: values });
    }
    return parts.map((values, part) => ({ context: surveyContext(realm, area as AreaName, part), values }));
  });
}
