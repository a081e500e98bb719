import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import { expect, test } from "vitest";
import { TASK_IDS, TASKS } from "../../../analysis/costs/list.ts";
import { snippetOf } from "../../../analysis/costs/snippet.ts";
import { ROOT } from "../../support/run-cli.ts";

test("each task has a file of its own, and each file is listed", () => {
  const files = readdirSync(join(ROOT, "analysis/costs/tasks"), { recursive: true });
  expect(files.flatMap((path) => /([\w-]+)\.ts$/.exec(path)?.[1] ?? []).sort()).toEqual(TASK_IDS.toSorted());
});

test("the manual names every task", () => {
  const manual = readFileSync(join(ROOT, "docs/costs.md"), "utf8");
  expect(TASK_IDS.filter((id) => !manual.includes(`\`${id}\``))).toEqual([]);
});

test.each(TASK_IDS)("the snippet of %s is JavaScript", (id) => {
  expect(() => new Script(snippetOf(TASKS[id]))).not.toThrow();
});
