import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { describe, expect, test, vi } from "vitest";
import { quotaOf } from "../../analysis/recheck/luck.ts";
import { pickTargets } from "../../analysis/recheck/targets.ts";
import { recheckSchema } from "../../analysis/schemas/recheck.ts";
import { TIMED_OUT } from "../../analysis/schemas/value.ts";
import { recheck, subjectsOf } from "../../cli/recheck/rounds.ts";
import { watchFiles } from "../../cli/recheck/watch.ts";
import { formatRecheck } from "../../cli/recheck/wording.ts";
import { runCli, scratch } from "../support/run-cli.ts";
import { simulateRun, simulateVisits } from "../support/simulate.ts";

const real = (platform) => ({ hardwareConcurrency: 1 + platform, platform: `system ${platform}` });
const cores = (shown) => ({
  mask: (own, place) => ({ hardwareConcurrency: shown(place, own.hardwareConcurrency) }),
});
const sound = cores(() => 16);
const leaky = cores(({ context }, own) => (context === "worker" ? own : 16));
const nothing = { mask: () => ({}) };

/** A run of the PET as it was `before`, and a recheck of it as it is `after`. */
async function ask(id, before, after, { config = {}, spoil = (fresh) => fresh } = {}) {
  const stored = simulateRun({ real, config, ...before });
  const visitAll = simulateVisits({ real, seed: 2, ...after });
  const cells = [];
  const subjects = subjectsOf(stored, pickTargets([stored.pet], [id]));
  const result = await recheck(stored, subjects, async (plan, some) => {
    cells.push(...some);
    return spoil(visitAll(plan, some));
  });
  expect(recheckSchema.parse(result)).toEqual(result);
  return { ...result, ...result.causes[0], cells: cells.filter(({ pet }) => pet) };
}

describe("a leak", () => {
  test("is still there, or mended, after one load of each site", async () => {
    expect(await ask("leak:workers", leaky, leaky)).toMatchObject({ status: "still-there", visits: 2 });
    const { cells, ...result } = await ask("leak:workers", leaky, sound);
    expect(result).toMatchObject({ status: "mended", mended: true, newCauses: [] });
    expect(cells).toMatchObject([{ reloads: [1] }]);
    expect(cells[0].deep ?? cells[0].survey ?? cells[0].tasks).toBeUndefined();
  });

  test.each([
    ["the mask is gone", nothing, /mask of hardwareConcurrency was not seen/],
    ["the place is not read", { ...sound, places: ["blank-frame"] }, /no value.*worker/],
    ["the probe times out", cores(({ context }) => (context === "worker" ? TIMED_OUT : 16)), /no value/],
  ])("is unsettled if %s", async (_, after, why) => {
    const { status, detail, mended } = await ask("leak:workers", leaky, after);
    expect([status, mended]).toEqual(["unsettled", false]);
    expect(detail).toMatch(why);
  });

  test("is unsettled if the PET does not load", async () => {
    const spoil = ({ observations, outcomes: [own, ...others] }) => ({
      observations,
      outcomes: [{ ...own, status: "failed", message: "bad \u001b[2Jmanifest" }, ...others],
    });
    const result = await ask("leak:workers", leaky, sound, { spoil });
    expect(result.status).toBe("unsettled");
    expect(formatRecheck(result, 1)).toContain("did not load: bad");
    expect(formatRecheck(result, 1)).not.toContain("\u001b");
  });

  test("that moves elsewhere is mentioned as new", async () => {
    const moved = cores(({ context }, own) => (context === "blank-frame" ? own : 16));
    expect((await ask("leak:workers", leaky, moved)).newCauses).toMatchObject([{ id: "leak:frames" }]);
  });

  test("that showed only after a restart is looked for after one", async () => {
    const later = cores(({ context, session }, own) => (context === "worker" && session > 0 ? own : 16));
    expect((await ask("leak:workers", later, later)).status).toBe("still-there");
    expect((await ask("leak:workers", later, sound)).status).toBe("mended");
  });
});

const FLAWS = [
  ["leak:workers", ({ context, coin }, own) => (context === "worker" && coin() ? own : 16)],
  ["leak:workers", ({ context, draw }, own) => (context === "worker" ? own : 1 + draw("session", 8))],
  ["leak:some-loads", ({ draw }, own) => (draw("load", 4) === 0 ? own : 16)],
  ["leak:first-visit", ({ load }, own) => (load === 0 ? own : 16)],
  ["leak:late", ({ late }, own) => (late ? own : 16)],
  ["install-tag", ({ draw }) => 100 + draw("install", 1e6)],
  ["site-tag", ({ draw }) => 100 + draw("site-install", 1e6)],
  ["cross-site-tag", ({ draw }) => 100 + draw("session", 1e6)],
  ["private-window-link", ({ draw }) => 100 + draw("site", 1e6, true)],
];

test.each(FLAWS)(
  "%s never passes while it is there or unmasked, and passes once mended",
  async (id, flaw) => {
    const answers = { same: [], gone: [], mended: [] };
    const mend = id.startsWith("leak") ? sound : cores(({ draw }) => 100 + draw("site", 1e6));
    for (let seed = 1; seed <= 8; seed += 1) {
      const before = { ...cores(flaw), seed };
      if (!simulateRun({ real, ...before }).pet.causes.some((cause) => cause.id === id)) continue;
      answers.same.push((await ask(id, before, { ...before, seed: seed + 100 })).status);
      answers.gone.push((await ask(id, before, nothing)).status);
      answers.mended.push((await ask(id, before, { ...mend, seed })).status);
    }
    expect(answers.same).toContain("still-there");
    expect(answers.same).not.toContain("mended");
    expect(new Set(answers.gone)).toEqual(new Set(["unsettled"]));
    expect(new Set(answers.mended)).toEqual(new Set(["mended"]));
  },
  60_000,
);

test("what showed in one load of four must be missed 17 times", () => {
  const reads = [true, false, false, false].map((isHit) => ({ install: 0, session: 0, isHit }));
  expect(quotaOf(reads)).toEqual({ count: 17, byLaunch: false, afterRestart: false });
});

test("a sign is mended only while the masks are on", async () => {
  const before = { ...sound, patches: ["Navigator.prototype.hardwareConcurrency: source shows"] };
  const statusWith = async (after) => (await ask("reveals-pet:patches", before, after)).status;
  expect(await statusWith(before)).toBe("still-there");
  expect(await statusWith({ ...sound, patches: [] })).toBe("mended");
  expect(await statusWith({ ...nothing, patches: [] })).toBe("unsettled");
  expect(await statusWith(sound)).toBe("unsettled");
});

test("a task is done again by both arms, and alone", async () => {
  const doing = (own) => ({
    ...sound,
    doTask: (id, { pet }) => ({
      fault: "",
      hung: false,
      milliseconds: 50,
      ...(pet && id === "image-export" && own),
    }),
  });
  const askOf = (before, after) => ask("breaks:image-export", before, after, { config: { costs: true } });
  for (const before of [doing({ fault: "it is blank" }), doing({ milliseconds: 5000 })]) {
    expect((await askOf(before, before)).status).toBe("still-there");
    expect(await askOf(before, doing({}))).toMatchObject({
      status: "mended",
      cells: [{ tasks: ["image-export"] }],
    });
    expect((await askOf(before, { ...doing({}), ...nothing })).status).toBe("unsettled");
    expect((await askOf(before, { ...sound, doTask: () => undefined })).status).toBe("unsettled");
  }
});

describe("it refuses", () => {
  test("an unknown id, and lists the run's", async () => {
    await expect(ask("leak:wrokers", leaky, sound)).rejects.toThrow(/no cause "leak:wrokers".*leak:workers/);
  });

  test("a machine that has changed, whose new value would pass for a mask", async () => {
    const after = { ...nothing, real: () => ({ ...real(0), hardwareConcurrency: 16 }) };
    await expect(ask("leak:workers", leaky, after)).rejects.toThrow(/hardwareConcurrency \(1, and now 16\)/);
  });

  test("another version of the browser", async () => {
    const spoil = (fresh) => ({
      ...fresh,
      outcomes: fresh.outcomes.map((one) => ({ ...one, browserVersion: "9" })),
    });
    await expect(ask("leak:workers", leaky, sound, { spoil })).rejects.toThrow(/now has 9/);
  });

  test("a folder with no run", async () => {
    expect(await runCli(["recheck", "--out", scratch()])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("no run here"),
    });
  });
});

test("a watch outlasts files and folders that are replaced, and takes a burst of changes as one", async () => {
  const folder = join(scratch(), "pet");
  const save = (text) => {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, ".draft"), text);
    renameSync(join(folder, ".draft"), join(folder, "page.js"));
  };
  save("0");
  const [work, stop] = [vi.fn(async () => {}), new AbortController()];
  const watching = watchFiles([folder], "out", work, stop.signal);
  for (const times of [2, 3]) {
    rmSync(folder, { recursive: true });
    for (const text of ["a", "b", `${times}`]) save(text);
    await vi.waitFor(() => expect(work).toHaveBeenCalledTimes(times), 5000);
  }
  await setTimeout(1000);
  stop.abort();
  await expect(watching).rejects.toThrow();
  expect(work).toHaveBeenCalledTimes(3);
}, 20_000);
