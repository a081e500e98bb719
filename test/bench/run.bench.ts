// The default suite at one concurrency: a bare loop, the first round alone, `run` without deep checks, and `run` without the survey.

import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import pLimit from "p-limit";
import { resolveSuite } from "../../analysis/suite.ts";
import { defaultConcurrency } from "../../cli/run/evaluate.ts";
import { planLocally } from "../../cli/run/local-plan.ts";
import { serveCollector } from "../../functions/collect/loopback.ts";
import { withScratchFolder } from "../../layers/driver/guard.ts";
import { inspectMachine } from "../../layers/driver/machine.ts";
import { createProfile } from "../../layers/driver/profile.ts";
import { preparePet } from "../../layers/pets/prepare.ts";
import { check, timed } from "./ratios.ts";

const machine = inspectMachine();
const plan = await planLocally(resolveSuite({}), machine);

const bare = await timed(bareLoop);
const first = await timed(() => run({ deepChecks: false, libraries: false, costs: false, rounds: 0 }));
const shallow = await timed(() => run({ deepChecks: false }));
const deep = await timed(() => run({ survey: false }));
console.log(`${plan.cells.length} cells, ${defaultConcurrency()} at a time`);
console.log(
  `bare loop ${bare.toFixed(0)} s; first round ${first.toFixed(0)} s; run without deep checks ${shallow.toFixed(0)} s; run ${deep.toFixed(0)} s`,
);
check("the first round / bare loop", first / bare, 1.25);
check("run / run without deep checks", deep / shallow, 1.3);

/** The same launches, and as many loads of the same probes. Nothing is ticketed, stored, retried, analyzed or written. */
async function bareLoop() {
  const { sites, siteKeyHash, close } = await serveCollector({
    store: { findGrant: async () => undefined, putObservations: async () => {} },
    domain: "example",
  });
  await withScratchFolder(async (petFolder) => {
    const prepared = new Map();
    for (const pet of plan.pets) prepared.set(pet.id, await preparePet(pet, { folder: petFolder }));
    await pLimit(defaultConcurrency()).map(plan.cells, (cell) =>
      withScratchFolder(async (folder) => {
        const platform = plan.platforms.find(({ id }) => id === cell.platform);
        const pet = plan.pets.find(({ id }) => id === cell.pet);
        const profile = await createProfile({
          ...cell,
          machine,
          platform,
          pet,
          prepared: prepared.get(cell.pet),
          sites,
          siteKeyHash,
          folder,
        });
        for (const reloads of cell.reloads) {
          await profile.session(async (tab) => {
            // One more than the recorded loads, for the warm-up.
            for (let load = 0; load <= 2 * reloads; load++)
              await tab.load(`${sites[(load + 1) % 2]}/warm`, 60);
          });
        }
      }),
    );
  });
  await close();
}

function run(config) {
  return withScratchFolder(async (folder) => {
    writeFileSync(join(folder, "config.json"), JSON.stringify(config));
    const args = [join(import.meta.dirname, "../../cli/main.ts"), "run", "--config", "config.json", "--json"];
    const { stdout, stderr } = spawnSync(process.execPath, args, {
      cwd: folder,
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    });
    if (JSON.parse(stdout || "{}").status !== "ok") throw new Error(`The run was not whole:\n${stderr}`);
  });
}
