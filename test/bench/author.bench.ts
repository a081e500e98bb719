// An author's loop on one Chromium extension that leaks in workers: a whole run, and a recheck of that one cause.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { withScratchFolder } from "../../layers/driver/guard.ts";
import { check, timed } from "./ratios.ts";

const extension = join(import.meta.dirname, "../fixtures/pets/four-cores");

await withScratchFolder(async (folder) => {
  const maskmeter = (expected: number, ...args: string[]) => {
    const main = join(import.meta.dirname, "../../cli/main.ts");
    const { status, stderr } = spawnSync(process.execPath, [main, ...args], {
      cwd: folder,
      encoding: "utf8",
    });
    if (status !== expected) throw new Error(`maskmeter ${args[0]} exited with ${status}:\n${stderr}`);
  };
  writeFileSync(
    join(folder, "config.json"),
    JSON.stringify({ pets: [{ id: "mine", browser: "chromium", extension }] }),
  );
  const run = await timed(() => maskmeter(0, "run", "--config", "config.json"));
  const recheck = await timed(() => maskmeter(1, "recheck", "leak:workers"));
  console.log(`run ${run.toFixed(0)} s; recheck ${recheck.toFixed(1)} s`);
  check("recheck / run", recheck / run, 0.25);
});
