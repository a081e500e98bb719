import { beforeAll, describe, expect, test } from "vitest";
import { BUILT_IN_PLATFORMS } from "../../analysis/platforms.ts";
import { drive } from "../support/drive.ts";
import { fixturePet, kitExtension } from "../support/extension.ts";
import { evaluate } from "../support/run-cli.ts";

const flawed = kitExtension("survey", { flaws: ["labels", "date-text", "subclasses", "dawdles"] });
const BROWSERS = ["firefox", "chromium"];
let run: Awaited<ReturnType<typeof evaluate>>;

beforeAll(async () => {
  run = await evaluate({
    ...{ survey: true, libraries: false, reloads: 1, draws: 2, sweepLaunches: 0, lateSeconds: 0 },
    timeoutSeconds: 60,
    platforms: ["los-angeles", "berlin"],
    pets: BROWSERS.flatMap((browser) => [
      { id: `flawed-${browser}`, browser, extension: flawed },
      { id: `nothing-${browser}`, browser, extension: fixturePet("does-nothing") },
    ]),
  });
});

const causeOf = (pet, id) => run.pet(pet).causes.find((cause) => cause.id === id);
const pathsOf = (pet, id) => causeOf(pet, id).findings.flatMap((at) => run.pet(pet).findings[at].paths);

describe.each(BROWSERS)("in %s", (browser) => {
  test("an extension that does nothing changes none of over 8,000 values", () => {
    const { survey, findings, unsettled } = run.pet(`nothing-${browser}`);
    expect([survey.changed, findings, unsettled]).toEqual([[], [], []]);
    expect(survey.read).toBeGreaterThan(8000);
    expect(survey.readInWorker).toBeGreaterThan(2000);
    expect(survey.exposed.length).toBeGreaterThan(10);
  });

  test("the size of a form control leaks the language", () => {
    expect(pathsOf(`flawed-${browser}`, "leak:survey-language").join()).toMatch(
      /\("input", \{"type":"\w+"\}\)\.width/,
    );
  });

  test("a subclass in an interface's place neither removes members nor adds any", () => {
    const { survey, causes } = run.pet(`flawed-${browser}`);
    const paths = survey.changed.map(({ path }) => path);
    expect(paths).toContain("self.RTCPeerConnection");
    expect(paths.filter((path) => /^(RTCPeerConnection|Image|Blob|File|\w*Error)\./.test(path))).toEqual([]);
    expect(causes.map(({ id }) => id)).not.toContain("reveals-pet:missing-apis");
  });

  test("audio output that has started before it is read is no change", () => {
    const latencies = run.observations
      .filter(({ pet, context }) => pet === `flawed-${browser}` && context.startsWith("survey/page/objects/"))
      .flatMap(({ values }) => values["new AudioContext()§"]?.[".outputLatency"] ?? []);
    expect(new Set(latencies)).toEqual(new Set([0]));
  });

  test("a date in a form that no browser has is a sign", () => {
    const paths = pathsOf(`flawed-${browser}`, "reveals-pet:form");
    expect(paths).toContain("new Date(0).toTimeString()");
  });
});

// On a busy machine, the deep load's service worker may still be registered, and the driver's events still wait.
test("what maskmeter itself does to the browser is not surveyed", () => {
  const surveyed = JSON.stringify(run.observations.filter(({ context }) => context.includes("/objects/")));
  expect(surveyed).toContain("navigator.serviceWorker");
  expect(surveyed).not.toMatch(/getRegistration|isInputPending/);
});

test("the snippets show the real value, and the odd one", async () => {
  const snippets = ["leak:survey-language", "reveals-pet:form"].map((id) =>
    causeOf("flawed-chromium", id).reproduce.replace(/;$/, ""),
  );
  const ask = async (pet, platform) =>
    (await drive({ browser: "chromium", ...pet }, { platform })).ask(
      `Promise.all([${snippets}])`,
      "/no-probes",
    );
  const berlin = BUILT_IN_PLATFORMS[1];
  const [leak, sign] = await ask({ extension: flawed }, berlin);
  const [real, usual] = await ask({}, berlin);
  expect(leak).toEqual({ masked: "en-US", leaked: real.leaked });
  expect(sign.shown).not.toEqual(usual.shown);
});

test("a value that hangs costs only itself", async () => {
  const { observations } = await evaluate({
    ...{
      survey: true,
      libraries: false,
      reloads: 1,
      rounds: 0,
      timeoutSeconds: 20,
      platforms: ["los-angeles"],
    },
    pets: [{ id: "hangs", browser: "chromium", extension: kitExtension("survey", { flaws: ["hangs"] }) }],
  });
  const { values } = observations.find(({ pet, context }) => pet && context === "survey/page/objects/0");
  const timeout = { $probe: "timeout" };
  expect(values["navigator§"]).toMatchObject({ ".appCodeName": timeout, ".appName": "Changed" });
  expect(values["§"]["await navigator.storage.persisted()"]).toEqual(timeout);
  expect(observations.filter(({ context }) => context === "survey")).toHaveLength(2);
});
