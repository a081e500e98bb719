import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { TASK_IDS } from "../../analysis/costs/list.ts";
import { drive } from "../support/drive.ts";
import { fixturePet, kitExtension } from "../support/extension.ts";
import { evaluate, runCli } from "../support/run-cli.ts";

const extensions = {
  harmful: kitExtension("costs", { harms: true }),
  twin: kitExtension("costs", { harms: false }),
};
let run: Awaited<ReturnType<typeof evaluate>>;

beforeAll(async () => {
  run = await evaluate({
    ...{ costs: true, reloads: 1, rounds: 1, draws: 2, sweepLaunches: 0, lateSeconds: 0 },
    ...{ deepChecks: false, libraries: false, timeoutSeconds: 40, platforms: ["los-angeles"] },
    pets: [
      { id: "harmful", browser: "chromium", extension: extensions.harmful, accept: ["breaks:shared-worker"] },
      { id: "twin", browser: "chromium", extension: extensions.twin },
      { id: "does-nothing", browser: "firefox", extension: fixturePet("does-nothing") },
    ],
  });
});

const tasksOf = (pet: string) => run.pet(pet).costs.tasks;
const failing = (pet: string) => TASK_IDS.filter((id) => tasksOf(pet)[id].outcome !== "works");

test("every task works under an extension that does nothing", () => {
  expect([failing("does-nothing"), run.pet("does-nothing").costs.removed]).toEqual([[], []]);
});

test.each([
  ["image-crop", "broken"],
  ["date-parts", "broken"],
  ["shared-worker", "broken"],
  ["sound-read", "slow"],
  ["page-start", "slow"],
])("%s is %s under the harmful mask, and works under its twin", (id, outcome) => {
  expect([tasksOf("harmful")[id].outcome, tasksOf("twin")[id].outcome]).toEqual([outcome, "works"]);
});

test("noise that an eye cannot see breaks only what needs exact colours", () => {
  const exact = ["colour-picking", "blank-canvas", "data-in-pixels", "library-pica", "library-konva"];
  expect(failing("twin").filter((id) => !exact.includes(id))).toEqual([]);
});

test("a task that hangs the tab costs only itself", () => {
  const after = TASK_IDS[TASK_IDS.indexOf("app-navigation") + 1];
  expect(tasksOf("harmful")["app-navigation"]).toMatchObject({
    outcome: "broken",
    detail: expect.stringContaining("the page hung"),
  });
  expect([run.pet("harmful").status, tasksOf("harmful")[after].outcome]).toEqual(["ok", "works"]);
  expect(TASK_IDS.filter((id) => tasksOf("harmful")[id].outcome === "untested")).toEqual([]);
});

test("a removed API is named, and the answer tells of the costs", () => {
  expect([run.pet("harmful").costs.removed, run.pet("twin").costs.removed]).toEqual([["SharedWorker"], []]);
  expect(run.stdout.replace(/\s+/g, " ")).toMatch(/harmful \(Chromium\):.*It breaks/);
  expect(readFileSync(join(run.out, "index.html"), "utf8")).toContain("costs-findings-chromium-harmful");
});

test("each broken task's snippet fails with the PET, and works without it", async () => {
  const broken = failing("harmful").filter(
    (id) => tasksOf("harmful")[id].outcome === "broken" && id !== "app-navigation",
  );
  const snippets = broken.map((id) => `await eval(${JSON.stringify(tasksOf("harmful")[id].reproduce)})`);
  const all = `(async () => [${snippets}].map(({ works }) => works))()`;
  const ask = async (pet) => (await drive({ browser: "chromium", ...pet })).ask(all, "/no-probes");
  expect(await ask({})).toEqual(broken.map(() => true));
  expect(await ask({ extension: extensions.harmful })).toEqual(broken.map(() => false));
});

test("analyze finds the same costs, and the gate names all but the accepted one", async () => {
  const { code, stdout, stderr } = await runCli(["analyze", run.out, "--json", "--fail-on", "breakage"]);
  expect(JSON.parse(stdout).pets).toEqual(run.report.pets);
  expect([code, stderr.includes("[breaks:image-crop]"), stderr.includes("[breaks:shared-worker]")]).toEqual([
    1,
    true,
    false,
  ]);
});

test("scoring a report again keeps its costs", async () => {
  const { stdout } = await runCli(["score", "--masks", join(run.out, "report.json"), "--json"]);
  const costs = ({ pets }) => Object.fromEntries(pets.map(({ id, costs }) => [id, costs]));
  expect(costs(JSON.parse(stdout))).toEqual(costs(run.report));
});
