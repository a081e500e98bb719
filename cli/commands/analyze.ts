import type { Command } from "commander";
import { InputError } from "../../analysis/errors.ts";
import { chance, share, wholeNumber } from "../options.ts";
import {
  addDeliveryOptions,
  type DeliveryOptions,
  prepareDelivery,
  protectInputs,
} from "../output/write-report.ts";
import { tell } from "../terminal.ts";

interface AnalyzeOptions extends DeliveryOptions {
  readonly config?: string;
  readonly out?: string;
  readonly population?: string;
  readonly f?: number;
  readonly alpha?: number;
  readonly seed?: number;
}

export function registerAnalyze(program: Command): void {
  const command = program
    .command("analyze")
    .description("make the report again from observation files, also merged from several machines")
    .argument("<files...>", "observation files, or the output folders that hold them")
    .option("--config <file>", "a config, for its thresholds, claims, users, shares and population")
    .option("--population <file>", "score on this population")
    .option("--f <share>", "the share of values that a PET must change to matter", share)
    .option("--alpha <chance>", "the accepted chance of missing such a PET", chance)
    .option("--seed <n>", "seeds the popularity samples", wholeNumber(0, Number.MAX_SAFE_INTEGER))
    .option("--out <folder>", "also write report.json and index.html here");
  addDeliveryOptions(command).action(async (files: string[], options: AnalyzeOptions) => {
    process.exitCode = await analyze(files, options);
  });
}

async function analyze(files: readonly string[], options: AnalyzeOptions): Promise<number> {
  const { out } = options;
  const { refuseIfLocked, withFolderLock } = await import("../../layers/stores/folder-lock.ts");
  if (out === "") throw new InputError("--out: the path is empty");
  if (out !== undefined) refuseIfLocked(out);
  const { loadSuite } = await import("../../layers/config.ts");
  const suite = options.config === undefined ? undefined : await loadSuite(options.config);
  const delivery = await prepareDelivery(options);
  await protectInputs(options, [
    ...files,
    options.config,
    options.against,
    options.population ?? suite?.population?.path,
  ]);

  const { readRuns } = await import("../../layers/stores/folder-files.ts");
  const runs = await readRuns(files, tell);
  const hasPet = runs.plans.length > 0 || runs.observations.some((line) => line.pet !== null);
  if (!hasPet) throw new InputError(`${files.join(", ")}: there is no observation of any PET`);

  const { makeReport } = await import("../../functions/report/step.ts");
  const population = suite?.population ?? runs.plans[0]?.population;
  const pets = suite?.defaultPets === false ? suite.pets : undefined;
  const report = await makeReport({
    ...runs,
    pets,
    population:
      options.population === undefined ? population : { ...suite?.population, path: options.population },
    settings: {
      f: options.f ?? suite?.f,
      alpha: options.alpha ?? suite?.alpha,
      seed: options.seed ?? suite?.seed,
    },
  });
  const { conclude } = await import("../output/finish-command.ts");
  const maySkip = !pets && runs.plans.every((plan) => plan.defaultPets);
  if (out === undefined) return conclude(report, delivery, { maySkip });

  const { makeRoomForReport } = await import("../../layers/stores/set-aside.ts");
  return withFolderLock(out, async () => {
    const archive = await makeRoomForReport(out, { runs: report.experiment?.runs ?? [], paths: files });
    if (archive) tell(`The earlier results in ${out} were moved to ${archive}`);
    return conclude(report, delivery, { out, maySkip });
  });
}
