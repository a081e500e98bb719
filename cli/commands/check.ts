import { type Command, InvalidArgumentError } from "commander";
import { idSchema } from "../../analysis/schemas/names.ts";
import { adviseOnRoom } from "../../layers/full-disk.ts";
import { wholeNumber } from "../options.ts";
import {
  addDeliveryOptions,
  type DeliveryOptions,
  prepareDelivery,
  protectInputs,
} from "../output/write-report.ts";
import { Interrupted, interruptible } from "../run/interrupt.ts";
import { tell } from "../terminal.ts";

interface CheckOptions extends DeliveryOptions {
  readonly out: string;
  readonly name?: string;
  readonly platform?: string;
  readonly port?: number;
  readonly resume?: boolean;
}

export function registerCheck(program: Command): void {
  const command = program
    .command("check")
    .description("measure any browser on this machine, by opening two addresses in it")
    .option("--out <folder>", "where the report and the observations go", "maskmeter-out")
    .option("--name <id>", "the PET's id in the report (default: my-pet)", id)
    .option(
      "--platform <id>",
      "this machine's id in the report (default: its system, and a random ending)",
      id,
    )
    .option("--port <n>", "the port to serve on (default: any free one)", wholeNumber(0, 65_535))
    .option("--resume", "finish the stopped check in the output folder");
  addDeliveryOptions(command).action(async (options: CheckOptions) => {
    const delivery = await prepareDelivery(options);
    await protectInputs(options, [options.out, options.against]);
    const { withFolderLock } = await import("../../layers/stores/folder-lock.ts");
    const { checkBrowser } = await import("../check/check-browser.ts");
    try {
      process.exitCode = await withFolderLock(options.out, () =>
        interruptible((signal) => checkBrowser({ ...options, delivery, signal })),
      );
    } catch (error) {
      if (!(error instanceof Interrupted))
        throw adviseOnRoom(error, "If a browser's reading was saved, --resume keeps it.");
      const { holdsStoppedCheck } = await import("../check/saved-check.ts");
      tell(
        holdsStoppedCheck(options.out)
          ? `Stopped. To finish the check: maskmeter check --resume --out ${options.out}`
          : "Stopped. No browser was done, so there is nothing to resume.",
      );
      process.exitCode = error.exitCode;
    }
  });
}

function id(text: string): string {
  const { error } = idSchema.safeParse(text);
  if (error) throw new InvalidArgumentError(`Allowed: ${error.issues[0]?.message.replace(/^use /, "")}.`);
  return text;
}
