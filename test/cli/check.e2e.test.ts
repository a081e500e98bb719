import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openByAddress, openWithHands, startCheck } from "../support/check.ts";
import { runCli } from "../support/run-cli.ts";
import { attributesThatAre } from "../support/verdicts.ts";

test("Chromium shows what its flag masks, and nothing of what the person does to its tab", async () => {
  const check = await startCheck(["--json"]);
  await openByAddress("chromium", check.addresses[0], { flags: ["--window-size=700,500"] });
  const { hands, duringReading } = await openWithHands([
    "--window-size=600,400",
    "--window-position=40,30",
    "--disable-reading-from-canvas",
  ]);
  // Unlike uBlock Origin, Brave may take the sites for third parties of the first page too.
  const askers: string[] = [];
  hands.on("Fetch.requestPaused", ({ requestId, request }) => {
    askers.push(new URL(request.headers.Referer).hostname);
    void (askers.at(-1) === "127.0.0.1"
      ? hands.send("Fetch.continueRequest", { requestId })
      : hands.send("Fetch.failRequest", { requestId, errorReason: "BlockedByClient" }));
  });
  await hands.send("Fetch.enable", { patterns: [{ urlPattern: "http://a.localhost:*/picture.gif" }] });
  await hands.send("Page.navigate", { url: check.addresses[1] });
  await check.says("With the PET: reading");
  await hands.send("Fetch.disable");
  hands.off("Fetch.requestPaused");
  expect(askers.slice(0, 2)).toEqual(["localhost", "127.0.0.1"]);

  for (const [index, ignoreCache] of [false, true].entries()) {
    await duringReading(async () => {
      await hands.send("Page.reload", { ignoreCache });
      await check.says("With the PET: a page was reloaded", index + 1);
    });
    await check.says("With the PET: reading", index + 2);
  }
  const { windowId } = await hands.send("Browser.getWindowForTarget");
  await duringReading(() =>
    hands.send("Browser.setWindowBounds", { windowId, bounds: { width: 640, height: 450 } }),
  );
  await check.says("With the PET: the tab's size or zoom changed");

  const { code, stdout } = await check.finished;
  const report = JSON.parse(stdout);
  const [pet] = report.pets;
  expect([code, pet.id, pet.browser, pet.status]).toEqual([0, "my-pet", "chromium", "ok"]);
  expect(attributesThatAre("masked", pet)).toEqual(["canvas", "canvas.encoded"]);
  expect(attributesThatAre("unmasked", pet)).toEqual([]);
  expect(pet.findings.filter((finding) => finding.kind === "reveals-pet")).toEqual([]);
  expect(JSON.stringify(pet.survey)).not.toMatch(/innerWidth|screenX/);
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
