// PETs that a look at the top page alone, or at one site, would pass.
import { beforeAll, expect, test } from "vitest";
import { fixturePet, kitExtension, writeFile } from "../support/extension.ts";
import { namesOf } from "../support/findings.ts";
import { evaluate } from "../support/run-cli.ts";

/** It patches all that can be swept, and changes only what has more than four cores. */
const CLAMP = `
  const patch = (owner, name, change = (real) => real) => {
    const { get, value } = Object.getOwnPropertyDescriptor(owner, name);
    function standIn(...args) { return change((get ?? value).apply(this, args)); }
    Object.defineProperty(owner, name, get ? { get: standIn } : { value: standIn });
  };
  patch(Navigator.prototype, "hardwareConcurrency", (cores) => Math.min(cores, 4));
  for (const name of ["language", "languages"]) patch(Navigator.prototype, name);
  for (const name of ["width", "height", "availWidth", "availHeight"]) patch(Screen.prototype, name);
  patch(window, "devicePixelRatio");
  patch(Date.prototype, "getTimezoneOffset");
  patch(Intl.DateTimeFormat.prototype, "resolvedOptions");`;

const SMALL = { timeoutSeconds: 90, libraries: false, lateSeconds: 0, draws: 3 };
let run: Awaited<ReturnType<typeof evaluate>>;

beforeAll(async () => {
  const rotating = fixturePet("rotating");
  const pets = [
    { id: "flawed", extension: kitExtension("false-passes", { isMended: false }) },
    { id: "mended", extension: kitExtension("false-passes", { isMended: true }) },
    { id: "rotating", extension: rotating },
    { id: "forgetting", extension: rotating, settings: { forgets: true } },
  ];
  run = await evaluate({
    ...SMALL,
    platforms: ["los-angeles", "berlin"],
    sweepLaunches: 0,
    pets: pets.map((pet) => ({ ...pet, browser: "chromium" })),
  });
});

test.each([
  "leak hardwareConcurrency page some-loads",
  "removable-noise screen.pixelRatio page rounding",
  "removable-noise plugins page added-entries",
  "leak webgl.plainImage page rich-scene",
  "reveals-pet page globals",
  "reveals-pet page storage",
  "reveals-pet page markup",
])("the flawed mask has %s, and its remedy mends that", (name) => {
  expect(namesOf(run.pet("flawed").findings)).toContain(name);
  expect(namesOf(run.pet("mended").findings)).not.toContain(name);
});

test("a mask that is off on one site still has its leak in workers and its patch found", () => {
  expect(namesOf(run.pet("flawed").findings)).toEqual(
    expect.arrayContaining(["leak hardwareConcurrency worker", "reveals-pet page stacks"]),
  );
});

test("a tag says how long it was watched, and hides no leak", () => {
  const { findings } = run.pet("rotating");
  const [tag] = findings;
  expect(tag).toMatchObject({
    kind: "install-tag",
    message: expect.stringMatching(/watched for \d+ (seconds|minutes)/),
  });
  expect(tag.watchedSeconds).toBeLessThan(3600);
  expect(namesOf(findings)).toContain("leak hardwareConcurrency worker");
});

test("drawn again in each session, it is no tag", () => {
  expect(run.pet("forgetting").attributes.hardwareConcurrency).toMatchObject({
    reason: "varies",
    boundary: "session",
  });
});

test("patched getters that seem unchanged are swept, and only the one that does change something is masked", async () => {
  const script = writeFile("clamp.js", CLAMP);
  const pets = ["chromium", "firefox"].map((browser) => ({ id: browser, browser, script }));
  const { pet } = await evaluate({
    ...SMALL,
    platforms: [{ id: "small", emulate: { cores: 2 } }],
    reloads: 1,
    sweepLaunches: 1,
    pets,
  });
  const masked = (id) => Object.entries(pet(id).attributes).filter(([, { verdict }]) => verdict === "masked");
  expect(masked("chromium")).toMatchObject([["hardwareConcurrency", { transform: { max: 4 } }]]);
  expect(masked("firefox").filter(([id]) => id !== "hardwareConcurrency")).toEqual([]);
  for (const id of ["chromium", "firefox"])
    for (const attribute of ["screen.width", "screen.pixelRatio", "timezone.offset", "timezone.name"])
      expect(pet(id).attributes[attribute].tried.length, `${attribute} in ${id}`).toBeGreaterThan(4);
});
