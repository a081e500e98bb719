import { beforeAll, describe, expect, test } from "vitest";
import { ATTRIBUTE_IDS } from "../../analysis/attributes.ts";
import { ALL_PLACES } from "../../analysis/contexts/places.ts";
import { ROUTES } from "../../analysis/contexts/routes.ts";
import { isEvidence, markerOf } from "../../analysis/schemas/value.ts";
import { fixturePet, writeFile } from "../support/extension.ts";
import { namesOf } from "../support/findings.ts";
import { evaluate, runCli } from "../support/run-cli.ts";
import { attributesThatAre } from "../support/verdicts.ts";

const BROWSERS = ["firefox", "chromium"];
const FOLLOWED_UP = ["leaky", "noisy", "third-party-only", "sound", "steady"];
/** Contradictions and traces need no verdict, and so no follow-up. */
const SEEN_AT_ONCE = ["contradictory", "conspicuous"];
const SMALL = {
  platforms: ["los-angeles"],
  reloads: 1,
  libraries: false,
  lateSeconds: 0,
  draws: 2,
  sweepLaunches: 0,
  rounds: 1,
};
/** The ways that `leaky` covers or does not need, and the one that each browser lacks. */
const COVERED = ["strict-csp", "visual-viewport", "single-pixels"];
const CLOSED = { firefox: [...COVERED, "webgpu"], chromium: ["xslt", ...COVERED, "webgl-plain"] };
/** The routes to attributes that `leaky` leaves alone. reach.long.test.ts has them. */
const ELSEWHERE = /^(event-time|performance-mark|watch-position|pointer-event|rtc-.*)$/;
/** They are read with a few probes only. */
const LIGHT_PLACES = /^(sandbox|audio)-/;

let run: Awaited<ReturnType<typeof evaluate>>;
let firstRound: typeof run;

/** Four synthetic visitors for each browser, whom one attribute tells apart. */
function populationBy(attribute: string) {
  const rows = BROWSERS.flatMap((browser) => [1, 2, 3, 4].map((number) => `${browser},${1000 + number}\n`));
  return writeFile("visitors.csv", `browser,${attribute}\n${rows.join("")}`);
}

function fixture(name: string, browser: string) {
  return { id: `${name}-${browser}`, browser, extension: fixturePet(`findings/${name}`) };
}

beforeAll(async () => {
  const inBoth = (names: string[]) =>
    BROWSERS.flatMap((browser) => names.map((name) => fixture(name, browser)));
  const settings = { ...SMALL, timeoutSeconds: 90 };
  run = await evaluate({ ...settings, pets: [fixture("hanging", "firefox"), ...inBoth(FOLLOWED_UP)] });
  firstRound = await evaluate({ ...settings, rounds: 0, pets: ["privacy-badger", ...inBoth(SEEN_AT_ONCE)] });
});

test("every PET was measured", () => {
  expect([...run.report.pets, ...firstRound.report.pets].filter(({ status }) => status !== "ok")).toEqual([]);
});

describe.each(BROWSERS)("in %s", (browser) => {
  const pet = (name: string) => (SEEN_AT_ONCE.includes(name) ? firstRound : run).pet(`${name}-${browser}`);
  const found = (name: string, kind?: string) => namesOf(pet(name).findings, kind);
  const baseline = () => run.observations.filter((line) => line.pet === null && line.browser === browser);

  test("the stock browser answers every probe, and none throws", () => {
    const { values } = baseline().find(({ context }) => context === "page");
    const failed = ATTRIBUTE_IDS.filter((id) => !isEvidence(values[id]) || markerOf(values[id]) === "threw");
    // A busy machine has no steady frame rate, and may be late with these two. reach.long.test.ts reads them.
    expect(failed.filter((id) => !["frameRate", "position", "webrtc.addresses"].includes(id))).toEqual([]);
    expect(values).toMatchObject({
      "timezone.offset": 480,
      "timezone.name": "America/Los_Angeles",
      "screen.width": 1920,
      "header.userAgent": values.userAgent,
      "webgl.renderer": expect.stringContaining("Intel"),
      fonts: expect.arrayContaining(["DejaVu Sans", "Liberation Serif"]),
      adBlock: false,
    });
    expect(values.fonts).not.toContain("Open Sans");
  });

  test("its frames and workers see the fonts and the drawing that its top page sees", () => {
    const seen = ["page", ...Object.keys(ALL_PLACES).filter((place) => !LIGHT_PLACES.test(place))].map(
      (place) => {
        const { fonts, canvas } = baseline().find(({ context }) => context === place).values;
        return { place, fonts, canvas };
      },
    );
    expect(seen).toEqual(seen.map(({ place }) => ({ ...seen[0], place })));
  });

  test("a mask on the top page alone leaks in every context and by every route", () => {
    const leaks = pet("leaky").findings.filter(({ kind }) => kind === "leak");
    const ways = [...Object.keys(ALL_PLACES), ...Object.keys(ROUTES), "header", "navigator"];
    if (browser === "chromium") ways.push("client-hints");
    const open = leaks.map(({ context, route }) => route ?? context);
    expect(ways.filter((way) => !open.includes(way) && !ELSEWHERE.test(way)).sort()).toEqual(
      CLOSED[browser].toSorted(),
    );
    expect(found("leaky").filter((name) => name.endsWith("early"))).toEqual([
      "leak hardwareConcurrency early",
    ]);
    expect(
      leaks.find(({ route, attribute }) => route === "css" && attribute !== "screen.depth"),
    ).toMatchObject({
      attribute: "screen.width",
      evidence: [{ platform: "los-angeles", baseline: [1920], pet: [1920] }],
    });
  });

  test("values that are changed on one side only are inconsistent", () => {
    const pairs = [
      "userAgent page header.userAgent",
      "userAgent page platform",
      "userAgent page fonts",
      ...(browser === "chromium" ? ["userAgent page clientHints"] : []),
      "languages page header.acceptLanguage",
      "doNotTrack page header.dnt",
      "globalPrivacyControl page header.secGpc",
      "timezone.offset page intl",
      "screen.height page css",
    ];
    expect(found("contradictory")).toEqual(
      expect.arrayContaining(pairs.map((pair) => `inconsistent ${pair}`)),
    );
  });

  test("a header and navigator that change together are not", () => {
    expect(attributesThatAre("masked", pet("steady"))).toEqual(
      expect.arrayContaining(["doNotTrack", "header.dnt"]),
    );
    expect(found("steady", "inconsistent")).toEqual([]);
  });

  test("fresh noise is removed by many reads, and steady noise only by a known input", () => {
    expect(found("noisy", "removable-noise")).toEqual(
      ["audio", "canvas", "webgl.image"].map((attribute) => `removable-noise ${attribute} page`),
    );
    expect(attributesThatAre("masked", pet("steady"))).toEqual(
      expect.arrayContaining(["canvas", "webgl.image"]),
    );
    expect(found("steady", "removable-noise")).toEqual(
      ["canvas", "webgl.image"].map((attribute) => `removable-noise ${attribute} page known-input`),
    );
  });

  test("each kind of trace reveals the PET", () => {
    const traces = pet("conspicuous").findings.map(({ kind, route, evidence }) => [
      kind,
      route,
      evidence[0].pet,
    ]);
    expect(traces).toEqual([
      ["reveals-pet", "headers", ["x-protected"]],
      [
        "reveals-pet",
        "patches",
        ["navigator.vendor: own property", "HTMLCanvasElement.prototype.toDataURL: source shows"],
      ],
      ["reveals-pet", "globals", ["protectionIsOn"]],
      ["reveals-pet", "storage", ["localStorage: protection"]],
      ["reveals-pet", "markup", ["protected on <html>"]],
      ...(browser === "chromium" ? [["reveals-pet", "stacks", [expect.stringContaining("toDataURL")]]] : []),
      ["reveals-pet", "signatures", ["CanvasRenderingContext2D.prototype.getImageData: another length"]],
      ["reveals-pet", "messages", ["a <script> that came and went"]],
    ]);
  });

  test("masking for third parties only is reported as such", () => {
    expect(found("third-party-only")).toEqual(["leak screen.availWidth page third-party-only"]);
  });

  test("a sound PET masks, and has no leak, weak noise or contradiction", () => {
    expect(attributesThatAre("masked", pet("sound"))).toEqual(["audio", "screen.availWidth"]);
    expect(found("sound")).toEqual(["reveals-pet page stacks"]);
  });
});

test.each([
  ["leaky", "screen.width", 2],
  ["noisy", "audio", 2],
  ["sound", "audio", 0],
])("under the %s PET, %s gives no bits at best and %i at worst", async (name, attribute, bits) => {
  const { stdout } = await runCli(["analyze", run.out, "--population", populationBy(attribute), "--json"]);
  const scores = JSON.parse(stdout)
    .pets.filter(({ id }) => id.startsWith(name))
    .map(({ score }) => [score.best.entropy, score.worst.entropy]);
  expect(scores).toEqual(BROWSERS.map(() => [0, bits]));
});

test("Privacy Badger adds a DNT header, which navigator contradicts until it is patched", () => {
  const found = namesOf(firstRound.pet("privacy-badger").findings);
  expect(found).toContain("reveals-pet header.dnt page headers");
  expect(found).toContain("inconsistent doNotTrack early header.dnt");
  expect(found).not.toContain("inconsistent doNotTrack page header.dnt");
});

test("a worker that hangs costs only itself, and the report says so", () => {
  const leaks = run.pet("hanging-firefox").findings.filter(({ kind }) => kind === "leak");
  const contexts = leaks.map(({ context }) => context);
  expect(contexts.filter((context) => context.endsWith("worker"))).toEqual(["shared-worker"]);
  expect(contexts).toEqual(expect.arrayContaining(["blank-frame", "sandboxed-frame", "third-party-frame"]));
  expect(run.report.experiment.notes.filter((note) => note.includes("never answered"))).toEqual([
    expect.stringMatching(/hanging-firefox.*: a dedicated worker, a service worker\.$/),
  ]);
});

test("a frame that hangs the whole page costs neither the cell nor the workers", async () => {
  const script = writeFile(
    "pet.js",
    `if (location.href === "about:blank") Object.defineProperty(screen, "width", { get() { for (;;); } });
    Object.defineProperty(Navigator.prototype, "hardwareConcurrency", { get: () => 1000 });`,
  );
  const pets = [{ id: "spins", browser: "chromium", script }];
  const { pet, report, stderr } = await evaluate({ ...SMALL, timeoutSeconds: 20, pets });
  expect([pet("spins").status, stderr.includes("again")]).toEqual(["ok", false]);
  expect(namesOf(pet("spins").findings)).toContain("leak hardwareConcurrency worker");
  expect(stderr).toMatch(/So far, before the follow-ups, spins has:.*\[leak:workers\].*Follow-up round 1/s);
  expect(report.experiment.notes).toContainEqual(expect.stringMatching(/spins.*about:blank frame/));
});
