import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openByAddress, startCheck } from "../support/check.ts";
import { runCli } from "../support/run-cli.ts";
import { attributesThatAre } from "../support/verdicts.ts";

test("Chromium, opened by address alone, shows what its flag masks and nothing else", async () => {
  const check = await startCheck(["--json"]);
  await openByAddress("chromium", check.addresses[0], { flags: ["--window-size=700,500"] });
  await openByAddress("chromium", check.addresses[1], {
    flags: ["--window-size=600,400", "--disable-reading-from-canvas"],
  });
  const { code, stdout } = await check.finished;
  const report = JSON.parse(stdout);
  const [pet] = report.pets;
  expect([code, pet.id, pet.browser, pet.status]).toEqual([0, "my-pet", "chromium", "ok"]);
  expect(attributesThatAre("masked", pet)).toEqual(["canvas", "canvas.encoded"]);
  expect(attributesThatAre("unmasked", pet)).toEqual([]);
  expect(pet.findings.filter((finding) => finding.kind === "reveals-pet")).toEqual([]);
  expect(pet.survey.read).toBeGreaterThan(8000);
  expect([pet.costs.tasks["image-upload"].outcome, pet.costs.tasks.worker.outcome]).toEqual([
    "broken",
    "works",
  ]);
  expect(readFileSync(join(check.out, "index.html"), "utf8")).toContain(
    "One machine shows what a PET changes",
  );

  const again = JSON.parse((await runCli(["analyze", check.out, "--json"])).stdout);
  expect([again.pets, again.experiment.notes]).toEqual([report.pets, report.experiment.notes]);
});
