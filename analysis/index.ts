// What `import ... from "maskmeter"` gives. Every name here is a promise to later releases.
import { z } from "zod";
import { InputError } from "./errors.ts";
import type { Population as Internals } from "./population/population.ts";
import { buildReport } from "./report/build.ts";
import { settingsSchema } from "./schemas/config.ts";
import { type Family as Browser, browserSchema } from "./schemas/names.ts";
import { type Observation, observationSchema } from "./schemas/observation.ts";
import { parseInput } from "./schemas/parse.ts";
import type { Report } from "./schemas/report.ts";
import type { Tradeoff } from "./schemas/tradeoff.ts";
import { parseMasks } from "./scoring/masks.ts";
import { scoreMasks as scoreModels } from "./scoring/score-report.ts";
import { parseRanges } from "./tradeoff/ranges.ts";
import { searchStrategies as search } from "./tradeoff/search.ts";

export { diffReports } from "./diff/reports.ts";
export { InputError, MaskmeterError } from "./errors.ts";
export { checkGates, type Gate, type GateResult } from "./gate.ts";
export { parseReport } from "./parse-report.ts";
export type { Costs, TaskResult } from "./schemas/costs.ts";
export type { Diff } from "./schemas/diff.ts";
export type { Finding } from "./schemas/finding.ts";
export type { Index } from "./schemas/index-file.ts";
export type { Link, Linking, LookAlikes } from "./schemas/linking.ts";
export type { PetReport } from "./schemas/report.ts";
export type { Metrics, Score } from "./schemas/score.ts";
export type { Strategy } from "./schemas/tradeoff.ts";
export type { Verdict } from "./schemas/verdict.ts";
export type { Browser, Observation, Report, Tradeoff };

/** Visitors to score on, from `loadPopulation` in `maskmeter/node`. Only `summary` is for reading. */
export type Population = Pick<Internals, "summary">;

export interface AnalyzeOptions {
  /** The share of values that a PET must change to matter. @default 0.75 */
  readonly f?: number;
  /** The accepted chance of missing such a PET. @default 0.1 */
  readonly alpha?: number;
  /** Seeds the popularity samples. @default 1 */
  readonly seed?: number;
}

export interface ScoreOptions extends Pick<AnalyzeOptions, "seed"> {
  /** Told of each attribute name that is unknown, and so changes no score. */
  readonly onWarning?: (message: string) => void;
}

export interface SearchOptions {
  readonly browser: Browser;
  /** A size or a range, as for the command: `1350x1000`, `200x100..300x200`. */
  readonly cap: string;
  readonly quantum: string;
}

/** Verdicts, findings and scores from the lines of an observation file. A PET with no line is not in the report. */
export function analyzeObservations(
  observations: readonly Observation[],
  population: Population,
  options: AnalyzeOptions = {},
): Report {
  const { f, alpha, seed } = settingsSchema.shape;
  const settings = parseInput(z.strictObject({ f, alpha, seed }), options, "options");
  const lines = parseInput(z.array(observationSchema), observations, "observations");
  if (lines.every(({ pet }) => pet === null)) throw new InputError("observations: none is of a PET");
  return buildReport({ observations: lines, settings }, open(population));
}

/** Scores the mask models of a report, or of a hand-written mask file. */
export function scoreMasks(masks: unknown, population: Population, options: ScoreOptions = {}): Report {
  const seed = parseInput(settingsSchema.shape.seed, options.seed, "seed");
  const models = parseMasks(masks, "masks");
  for (const warning of models.warnings) options.onWarning?.(warning);
  return scoreModels(open(population), models, seed);
}

/** Compares screen strategies with Tor's, for a tracker that sees only the reported size. */
export function searchStrategies(population: Population, options: SearchOptions): Tradeoff {
  const schema = z.strictObject({ browser: browserSchema, cap: z.string(), quantum: z.string() });
  const { browser, cap, quantum } = parseInput(schema, options, "options");
  const [caps, quanta] = [parseRanges([cap], "cap"), parseRanges([quantum], "quantum")];
  return search(open(population), { browser, caps, quanta });
}

function open(population: Population): Internals {
  const internals: Partial<Internals> | undefined = population;
  if (internals?.summary && internals.browsers) return internals as Internals;
  throw new InputError('population: pass what loadPopulation of "maskmeter/node" resolves to');
}
