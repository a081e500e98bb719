import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { recheckSchema } from "../../analysis/schemas/recheck.ts";
import { writeExtension } from "../support/extension.ts";
import { evaluate, runCli } from "../support/run-cli.ts";

const maskFrom = (when: string) => `{
  const mask = () => Object.defineProperty(Navigator.prototype, "hardwareConcurrency", { get: () => 61 });
  ${when};
}`;

test("an author sees a leak fail, cannot pass by taking the mask away, and passes with a mend", async () => {
  const script = { matches: ["<all_urls>"], js: ["page.js"], run_at: "document_start", world: "MAIN" };
  const extension = writeExtension(
    { content_scripts: [script] },
    { "page.js": maskFrom('document.addEventListener("readystatechange", mask)') },
  );
  const { out, stderr } = await evaluate({
    pets: [{ id: "mine", browser: "chromium", extension }],
    platforms: ["los-angeles"],
    ...{ draws: 2, lateSeconds: 0, reloads: 1, rounds: 0, sweepLaunches: 0, libraries: false },
  });
  expect(stderr).toContain("maskmeter recheck");
  const files = () =>
    readdirSync(out, { withFileTypes: true }).map(
      (one) => one.isFile() && readFileSync(join(out, one.name), "utf8"),
    );
  const before = files();
  const recheck = (...flags: string[]) => runCli(["recheck", "leak:early", "--out", out, ...flags]);

  const leaking = await recheck();
  expect(leaking.stdout, leaking.stderr).toContain("[leak:early] still-there");
  expect(leaking.code).toBe(1);

  writeFileSync(join(extension, "page.js"), maskFrom(""));
  const unmasked = await recheck();
  expect(unmasked.stdout, unmasked.stderr).toContain(
    "unsettled: The mask of hardwareConcurrency was not seen",
  );
  expect(unmasked.code).toBe(1);

  writeFileSync(join(extension, "page.js"), maskFrom("mask()"));
  const mended = await recheck("--json");
  expect(mended.code, mended.stdout + mended.stderr).toBe(0);
  expect(recheckSchema.parse(JSON.parse(mended.stdout))).toMatchObject({
    causes: [{ pet: "mine", id: "leak:early", status: "mended" }],
    visits: 2,
  });
  expect(files()).toEqual(before);

  const outcomes = join(out, "outcomes.jsonl");
  writeFileSync(
    outcomes,
    readFileSync(outcomes, "utf8").replaceAll('"browserVersion":"', '"browserVersion":"0.'),
  );
  const refused = await recheck();
  expect(refused.stderr).toContain("The stored baseline no longer fits");
  expect(refused.code).toBe(2);
}, 300_000);
