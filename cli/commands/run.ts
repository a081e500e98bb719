import type { Command } from "commander";
import { InputError } from "../../analysis/errors.ts";
import { adviseOnRoom } from "../../layers/full-disk.ts";
import { repeated, wholeNumber } from "../options.ts";
import {
  addDeliveryOptions,
  type DeliveryOptions,
  prepareDelivery,
  protectInputs,
} from "../output/write-report.ts";
import { Interrupted, interruptible } from "../run/interrupt.ts";
import { tell } from "../terminal.ts";

interface RunOptions extends DeliveryOptions {
  readonly config?: string;
  readonly out: string;
  readonly pet?: string[];
  readonly resume?: boolean;
  readonly concurrency?: number;
}

export function registerRun(program: Command): void {
  const command = program
    .command("run")
    .description("measure PETs in real browsers, and score them")
    .option("--config <file>", "a JSON or YAML config")
    .option("--out <folder>", "where the report and the observations go", "maskmeter-out")
    .option(
      "--pet <id-or-path>",
      "measure only this PET: an id, an extension, a script, a user.js or a profile (repeatable)",
      repeated,
    )
    .option("--resume", "finish the stopped run in the output folder")
    .option("--concurrency <n>", "browsers at once (default: one more than the cores)", wholeNumber(1, 64));
  addDeliveryOptions(command).action(async (options: RunOptions) => {
    try {
      process.exitCode = await run(options);
    } catch (error) {
      if (!(error instanceof Interrupted))
        throw adviseOnRoom(error, "If the visits had begun, --resume keeps the finished ones.");
      tell(`Stopped. To finish the run: maskmeter run --resume --out ${options.out}`);
      process.exitCode = error.exitCode;
    }
  });
}

async function run(options: RunOptions): Promise<number> {
  const { out: folder, concurrency } = options;
  const { loadSuite } = await import("../../layers/config.ts");
  const suite = await loadSuite(options.config, options.pet);

  const { readPlan } = await import("../../layers/stores/folder-files.ts");
  const { checkSameSuite } = await import("../run/resume.ts");
  const isDescribed = options.config !== undefined || options.pet !== undefined;
  const stopped = options.resume ? await readPlan(folder) : undefined;
  if (stopped && isDescribed) checkSameSuite(folder, stopped, suite);
  if (options.resume && !stopped) {
    if (!isDescribed) throw new InputError(`${folder}: there is no run to resume here`);
    tell(`${folder} holds no run to resume, so a new one starts`);
  }
  const delivery = await prepareDelivery(options, stopped?.settings ?? suite);
  await protectInputs(options, [folder, options.config, options.against, suite.population?.path]);

  const { withFolderLock } = await import("../../layers/stores/folder-lock.ts");
  const { evaluate } = await import("../run/evaluate.ts");
  const { conclude } = await import("../output/finish-command.ts");
  return withFolderLock(folder, async () => {
    const report = await interruptible((signal) => evaluate({ suite, folder, stopped, concurrency, signal }));
    const code = await conclude(report, delivery, { out: folder, maySkip: (stopped ?? suite).defaultPets });
    const { pickTargets } = await import("../../analysis/recheck/targets.ts");
    if (isDescribed && pickTargets(report.pets, []).length > 0)
      tell(`To see in seconds whether a change mends a cause: maskmeter recheck [CAUSE] --out ${folder}`);
    return code;
  });
}
