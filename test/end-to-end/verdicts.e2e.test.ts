import { readdirSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { signalOf } from "../../analysis/attributes.ts";
import { reportSchema } from "../../analysis/schemas/report.ts";
import { drive } from "../support/drive.ts";
import { fixturePet } from "../support/extension.ts";
import { evaluate, runCli } from "../support/run-cli.ts";
import { attributesThatAre, verdictsOf } from "../support/verdicts.ts";

const BROWSERS = ["firefox", "chromium"];
let run: Awaited<ReturnType<typeof evaluate>>;

beforeAll(async () => {
  const fixtures = BROWSERS.flatMap((browser) =>
    ["every-rule", "does-nothing"].map((name) => ({
      id: `${name}-${browser}`,
      browser,
      extension: fixturePet(name),
    })),
  );
  const sparing = {
    id: "spares-local-sites",
    browser: "chromium",
    extension: fixturePet("spares-local-sites"),
  };
  run = await evaluate({
    reloads: 2,
    timeoutSeconds: 90,
    sweepLaunches: 1,
    lateSeconds: 0,
    draws: 3,
    pets: ["ublock-origin", "chromium-no-canvas", ...fixtures, sparing],
  });
});

test("the run is whole, and its report fits the schema", () => {
  expect(
    run.report.pets
      .map(({ id, status, message }) => ({ id, status, message }))
      .filter(({ status }) => status !== "ok"),
  ).toEqual([]);
  expect(run.code).toBe(0);
  expect(reportSchema.parse(run.report).population.synthetic).toBe(true);
  expect(readdirSync(run.out)).toEqual(
    expect.arrayContaining(["report.json", "observations.jsonl", "index.html"]),
  );
});

describe.each(BROWSERS)("in %s", (browser) => {
  test("an extension with a known truth reaches every rule", () => {
    const pet = run.pet(`every-rule-${browser}`);
    expect(verdictsOf(pet)).toMatchObject({
      "screen.height": "masked varies load",
      "screen.availWidth": "masked varies site",
      "screen.availHeight": "masked varies session",
      hardwareConcurrency: "unmasked install-tag",
      "timezone.offset": "masked standardized full",
      "screen.width": "masked standardized partial",
      language: "unmasked unchanged",
      doNotTrack: "unmasked unchanged",
      vendor: "inconclusive too-few-values",
      "touch.maxPoints": "inconclusive emulation-discarded",
    });
    expect(attributesThatAre("masked", pet)).toHaveLength(5);
    expect(pet.findings).toContainEqual(
      expect.objectContaining({ kind: "install-tag", attribute: "hardwareConcurrency" }),
    );
    expect(pet.score.worst.unique).toBe(1);
    expect(pet.version).toBe("1.2.3");
  });

  test("an extension that does nothing has no masked attribute, finding or follow-up", () => {
    const pet = run.pet(`does-nothing-${browser}`);
    expect(attributesThatAre("masked", pet)).toEqual([]);
    expect(pet.findings).toEqual([]);
    expect(run.plan.cells.filter((cell) => cell.pet === pet.id && cell.round)).toEqual([]);
    for (const { detectable, acrossSites, onReturn } of [
      pet.score.linking.plain,
      pet.score.linking.determined,
    ])
      expect([detectable, acrossSites.outcome, onReturn.outcome]).toEqual([false, "same", "same"]);
    for (const name of ["fingerprintjs", "thumbmarkjs"]) {
      const { baseline, boundaries, tellsPlatformsApart } = pet.libraries[name];
      expect([boundaries.site, tellsPlatformsApart]).toEqual([baseline.boundaries.site, true]);
    }
  });

  test("the default platforms alone resolve 35 distinct signals", () => {
    const signals = new Set(attributesThatAre("unmasked", run.pet(`does-nothing-${browser}`)).map(signalOf));
    expect(signals.size).toBeGreaterThanOrEqual(35);
  });
});

test("stock Firefox varies its encoded canvas, so no PET is credited with that", () => {
  expect(verdictsOf(run.pet("every-rule-firefox"))["canvas.encoded"]).toBe("inconclusive baseline-varies");
});

test("uBlock Origin runs, and masks no more than the signs of blocking", () => {
  const pet = run.pet("ublock-origin");
  const unchanged = "unmasked unchanged";
  expect(verdictsOf(pet)).toMatchObject({
    "timezone.offset": unchanged,
    "screen.width": unchanged,
    canvas: unchanged,
  });
  expect([...new Set(attributesThatAre("masked", pet).map(signalOf))]).toEqual(["adBlock"]);
  expect(pet.score.linking.plain).toMatchObject({ detectable: true, acrossSites: { outcome: "easier" } });
});

test("an extension that spares local sites masks on ours", () => {
  expect(verdictsOf(run.pet("spares-local-sites"))["screen.height"]).toBe("masked standardized full");
});

test("a flag that makes an API throw has changed the attribute", () => {
  expect(verdictsOf(run.pet("chromium-no-canvas")).canvas).toBe("masked standardized full");
});

test("its leak in workers shows when the report's snippet is run", async () => {
  const { reproduce } = run.pet("chromium-no-canvas").causes.find(({ id }) => id === "leak:workers");
  const browser = await drive({ browser: "chromium", flags: ["--disable-reading-from-canvas"] });
  expect(await browser.ask(reproduce)).toEqual({
    leaked: expect.any(Number),
    masked: expect.stringContaining("SecurityError"),
  });
});

test("analyze gives the same report from the observations", async () => {
  const { stdout } = await runCli(["analyze", join(run.out, "observations.jsonl"), "--json"]);
  expect(JSON.parse(stdout)).toEqual(run.report);
});

test("the user's own folder is never written to", () => {
  expect(readdirSync(fixturePet("does-nothing")).sort()).toEqual(["content.js", "manifest.json"]);
});
