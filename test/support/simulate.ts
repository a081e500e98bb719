import { AFTER_ROUTES, ALL_PLACES, PRIVATE_WINDOW } from "../../analysis/contexts/places.ts";
import { taskContext } from "../../analysis/costs/records.ts";
import { recordCells } from "../../analysis/report/coverage.ts";
import { reportPet } from "../../analysis/report/pet.ts";
import { seededRandom } from "../../analysis/scoring/random.ts";
import { resolveSuite } from "../../analysis/suite.ts";
import { HOLE, SURVEY, surveyContext } from "../../analysis/survey/records.ts";
import { offsetOf } from "../../analysis/time-zones.ts";
import { planFollowUps } from "../../functions/plan/follow-up.ts";
import { loadsOf } from "../../functions/plan/loads.ts";
import { makePlan } from "../../functions/plan/step.ts";

/** What stays the same for each kind of draw, besides the install. */
const SCOPES = {
  load: ["session", "site", "load"],
  site: ["session", "site"],
  session: ["session"],
  "site-install": ["site"],
  install: [],
};

const FEW_PLACES = ["worker", "blank-frame"];
/** With traces, a load passes for one of our own page, which must read them all. */
const ALL_OF_A_LOAD = [...Object.keys(ALL_PLACES), AFTER_ROUTES];

/**
 * A whole run with no browser: plan, simulated visits and review, until nothing is open. `real` gives a
 * platform's values. `mask` gives the PET's, from the real ones and from where and when the page is read.
 * `patches` are the members that the PET is seen to patch. A private window makes its own draws, unless `draw` is
 * told that it shares them. `doTask` gives what a cell stores of one of its tasks. `survey` gives the paths of
 * each area, from the browser's own values, those that it shows, and the cell.
 */
export function simulateRun({ browser = "chromium", config = {}, population = undefined, ...world }) {
  const { survey } = world;
  const visitAll = simulateVisits(world);
  const pets = [{ id: "pet", browser, flags: ["--simulated"] }];
  const suite = resolveSuite({
    pets,
    platforms: [{ id: "p0" }, { id: "p1" }, { id: "p2" }],
    costs: false,
    survey: Boolean(survey),
    ...config,
  });
  let plan = makePlan(suite, { pickRunner: () => "desktop", run: "simulated" });
  const [observations, outcomes] = [[], []];

  while (outcomes.length < plan.cells.length) {
    const fresh = visitAll(plan, plan.cells.slice(outcomes.length));
    observations.push(...fresh.observations);
    outcomes.push(...fresh.outcomes);
    plan = planFollowUps({ plan, observations, outcomes }, population);
  }
  const records = recordCells([plan], outcomes, observations);
  return {
    plan,
    observations,
    outcomes,
    pet: reportPet(plan.pets[0], observations, records, plan.settings, population),
    launches: plan.cells.flatMap((cell) => (cell.pet && cell.round ? cell.reloads : [])).length,
  };
}

/** Gives a function that visits some cells of a plan, with the options of `simulateRun`. */
export function simulateVisits({
  real,
  mask,
  seed = 1,
  patches = undefined,
  doTask = undefined,
  survey = undefined,
  places = patches ? ALL_OF_A_LOAD : FEW_PLACES,
}) {
  const random = seededRandom(seed);
  return (plan, cells) => {
    const [observations, outcomes] = [[], []];
    for (const cell of cells) {
      const lines = visit(cell, plan, real, mask, random, places);
      if (cell.survey) observations.push(...surveyOf(lines, cell, real, survey));
      const traces = patches ? lines.filter(({ context }) => context === "worker") : [];
      const values = { patches: cell.pet ? patches : [] };
      observations.push(...lines, ...traces.map((line) => ({ ...line, context: "traces", values })));
      for (const id of cell.tasks ?? []) {
        const values = doTask(id, cell);
        if (values) observations.push({ ...lines[0], context: taskContext(id), values });
      }
      outcomes.push({ run: plan.run, cell: cell.id, attempt: 0, status: "ok" });
    }
    return { observations, outcomes };
  };
}

function ownValues({ platform, genuine = {} }, real) {
  const { language, "time zone": zone, cores } = genuine;
  return {
    ...real(Number(platform.slice(1))),
    ...(language && { language, "intl.locale": language }),
    ...(zone && { "timezone.name": zone, "timezone.offset": offsetOf(zone) }),
    ...(cores && { hardwareConcurrency: cores }),
  };
}

function surveyOf(lines, cell, real, survey) {
  const top = lines.findLast(({ context, site }) => context === "page" && site === 0);
  const areas = survey(ownValues(cell, real), top.values, cell);
  const parts = Object.entries(areas ?? {}).map(([area, paths]) => ({
    ...top,
    context: surveyContext("page", area, 0),
    values: {
      [`self${HOLE}`]: Object.fromEntries(
        Object.entries(paths).map(([name, value]) => [name.startsWith("[") ? name : `.${name}`, value]),
      ),
    },
  }));
  return areas ? [...parts, { ...top, context: SURVEY }] : [];
}

function visit(cell, { run, settings }, real, mask, random, places) {
  const { pet, browser, runner, platform, install, sweep, emulated, genuine } = cell;
  const drawn = new Map();
  const loads = cell.reloads.flatMap((_, session) => loadsOf(cell, session, settings));
  return loads.flatMap(({ session, site, load, deep, twice, late, private: isPrivate }) => {
    const own = { ...ownValues(cell, real), ...sweep?.[load] };
    const contexts = [
      "page",
      ...(twice ? ["page/again"] : []),
      ...(deep && !genuine ? places : []),
      ...(isPrivate ? [PRIVATE_WINDOW] : []),
    ];
    return contexts.map((context) => {
      const place = { session, site, load, late, context, platform, install };
      const draw = (scope, size, isShared = scope.endsWith("install")) => {
        const isOwn = scope === "load" ? context !== "page/again" : context === PRIVATE_WINDOW && !isShared;
        const realm = isOwn ? context : "page";
        const key = [scope, realm, ...SCOPES[scope].map((name) => place[name])].join();
        if (!drawn.has(key)) drawn.set(key, Math.floor(random() * size));
        return drawn.get(key);
      };
      const values = pet ? { ...own, ...mask(own, { ...place, draw, coin: () => random() < 0.5 }) } : own;
      const marks = {
        ...(emulated.length > 0 && { emulated }),
        ...(late && { late }),
        ...(genuine && { genuine }),
        ...(sweep && { sweep: sweep[load] }),
      };
      return { run, runner, pet, browser, platform, install, session, site, load, context, values, ...marks };
    });
  });
}
