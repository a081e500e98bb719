import type { Command } from "commander";
import { adviseOnRoom } from "../../layers/full-disk.ts";
import type { RecheckOptions } from "../recheck/folder.ts";
import { Interrupted } from "../run/interrupt.ts";

export function registerRecheck(program: Command): void {
  program
    .command("recheck")
    .description("ask whether causes of a run are mended, with the PET's files as they are now")
    .argument(
      "[cause...]",
      "such as leak:workers or breaks:image-export (default: all that are not accepted)",
    )
    .option("--out <folder>", "the run's folder, which is left as it is", "maskmeter-out")
    .option("--watch", "ask again whenever the PET's files change")
    .option("--json", "print the answers as JSON")
    .action(async (ids: string[], options: RecheckOptions) => {
      const { recheckFolder } = await import("../recheck/folder.ts");
      try {
        process.exitCode = (await recheckFolder(ids, options)) ? 0 : 1;
      } catch (error) {
        if (!(error instanceof Interrupted)) throw adviseOnRoom(error);
        process.exitCode = error.exitCode;
      }
    });
}
