import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratch } from "../support/run-cli.ts";

function lint(files) {
  const cwd = scratch();
  for (const [path, imported] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), `import type { Thing } from "${imported}";\n`);
  }
  return spawnSync(process.execPath, [join(ROOT, "scripts/folder-cycles.mjs")], { cwd, encoding: "utf8" });
}

test("two folders may not import each other, though no file does", () => {
  const oneWay = { "analysis/checks/a.ts": "../evidence/b.ts" };
  expect(lint(oneWay).status).toBe(0);
  expect(lint({ ...oneWay, "analysis/evidence/deep/c.ts": "../../checks/d.ts" })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("analysis/evidence/deep/c.ts imports analysis/checks/d.ts"),
  });
});
