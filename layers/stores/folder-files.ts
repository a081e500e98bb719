import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { z } from "zod";
import { InputError } from "../../analysis/errors.ts";
import { lineKey } from "../../analysis/report/select.ts";
import { openValuePool } from "../../analysis/report/value-pool.ts";
import { type Observation, observationSchema } from "../../analysis/schemas/observation.ts";
import { parseInput } from "../../analysis/schemas/parse.ts";
import { type Outcome, outcomeSchema, planSchema } from "../../analysis/schemas/plan.ts";
import { populationOptionsSchema } from "../../analysis/schemas/population-config.ts";
import { readDocument } from "../files/document.ts";
import { readLines } from "../files/text.ts";

export const PLAN_FILE = "plan.json";
export const OBSERVATIONS_FILE = "observations.jsonl";
export const OUTCOMES_FILE = "outcomes.jsonl";
/** What `check --resume` needs besides the observations. It is removed once the report is written. */
export const STOPPED_CHECK_FILE = "unfinished-check.json";

/** A plan, with what `--resume` needs to finish the run without its config. */
const savedPlanSchema = planSchema.extend({
  population: populationOptionsSchema.optional(),
  defaultPets: z.boolean().default(false),
});
export type SavedPlan = z.infer<typeof savedPlanSchema>;

export interface SavedRuns {
  readonly observations: Observation[];
  readonly plans: SavedPlan[];
  readonly outcomes: Outcome[];
}

export type Warn = (warning: string) => void;

/** Reads observation files or output folders, each with the plan and outcomes of its run if they lie beside it. */
export async function readRuns(paths: readonly string[], warn: Warn): Promise<SavedRuns> {
  const sharing = observationSchema.transform(openValuePool());
  const files: Observation[][] = [];
  const plans = new Map<string, SavedPlan>();
  const outcomes: Outcome[][] = [];
  for (const given of paths) {
    const path = existsSync(join(given, OBSERVATIONS_FILE)) ? join(given, OBSERVATIONS_FILE) : given;
    const lines = await readJsonLines(path, sharing, warn);
    files.push(lines);
    const mayHavePlan =
      lines.length === 0 ? basename(path) === OBSERVATIONS_FILE : lines.some((line) => line.run);
    const plan = mayHavePlan ? await readPlan(dirname(path)) : undefined;
    if (!plan || plans.has(plan.run) || (lines.length > 0 && !lines.some((line) => line.run === plan.run)))
      continue;
    plans.set(plan.run, plan);
    outcomes.push(await readOutcomes(dirname(path), warn));
  }
  return { observations: keepMachinesApart(files), plans: [...plans.values()], outcomes: outcomes.flat() };
}

export async function readPlan(folder: string): Promise<SavedPlan | undefined> {
  const path = join(folder, PLAN_FILE);
  return existsSync(path) ? parseInput(savedPlanSchema, await readDocument(path), path) : undefined;
}

export async function readOutcomes(folder: string, warn: Warn): Promise<Outcome[]> {
  const path = join(folder, OUTCOMES_FILE);
  return existsSync(path) ? readJsonLines(path, outcomeSchema, warn) : [];
}

/** A last line that stops short is what a kill leaves behind, so it is passed over. Any other fault is an error. */
export async function readJsonLines<Schema extends z.ZodType>(
  path: string,
  schema: Schema,
  warn: Warn,
): Promise<z.output<Schema>[]> {
  const records: z.output<Schema>[] = [];
  let number = 0;
  let broken: { number: number; text: string } | undefined;
  const refusal = (line: number): InputError =>
    new InputError(`${path}, line ${line}: not valid JSON; the file must hold one JSON object per line`);
  for await (const line of readLines(path)) {
    number += 1;
    // Joined files can have a byte-order mark in the middle, and `trim` takes that too.
    const text = line.replace(/\cZ$/, "").trim();
    if (text === "") continue;
    if (broken) throw refusal(broken.number);
    let data: unknown;
    try {
      data = JSON.parse(text);
    } catch {
      broken = { number, text };
      continue;
    }
    records.push(parseInput(schema, data, `${path}, line ${number}`));
  }
  if (broken && (records.length === 0 || !isCutShort(broken.text))) throw refusal(broken.number);
  if (broken) warn(`${path}, line ${broken.number}: the last line is cut short, and was left out`);
  return records;
}

/** The start of an object, in which some string or brace is still open. */
function isCutShort(text: string): boolean {
  if (!/^\{("|$)/.test(text)) return false;
  const bare = text.replace(/"(?:[^"\\]|\\.)*"/g, "");
  return bare.includes('"') || bare.split("{").length > bare.split("}").length;
}

/**
 * Lines with no `run` merge freely, so that the arms may lie in separate files. But files that report the same
 * loads come from different machines or days, and only arms from one file may be compared.
 */
function keepMachinesApart(files: readonly Observation[][]): Observation[] {
  const firstFile = new Map<string, number>();
  const overlap = files.some((lines, index) =>
    lines.some((line) => {
      const key = lineKey(line);
      if (!firstFile.has(key)) firstFile.set(key, index);
      return line.run === undefined && firstFile.get(key) !== index;
    }),
  );
  return files.flatMap((lines, index) =>
    overlap ? lines.map((line) => ({ ...line, run: line.run ?? `file-${index + 1}` })) : lines,
  );
}
