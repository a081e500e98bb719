// Flaws that users reported in real tools, and masks that chance could get a wrong verdict.
import { beforeAll, expect, test } from "vitest";
import { BUILT_IN_PLATFORMS } from "../../analysis/platforms.ts";
import { drive } from "../support/drive.ts";
import { kitExtension, writeExtension } from "../support/extension.ts";
import { namesOf } from "../support/findings.ts";
import { evaluate } from "../support/run-cli.ts";
import { verdictsOf } from "../support/verdicts.ts";

const REQUESTS = "main_frame sub_frame stylesheet script image font xmlhttprequest ping media other".split(
  " ",
);

function flaws(isMended: boolean) {
  const agent = isMended
    ? "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/120.0.0.0 Safari/537.36"
    : "Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0";
  const rule = {
    id: 1,
    action: {
      type: "modifyHeaders",
      requestHeaders: [{ header: "user-agent", operation: "set", value: agent }],
    },
    condition: { resourceTypes: isMended ? [...REQUESTS, "websocket"] : REQUESTS },
  };
  const manifest = {
    permissions: ["declarativeNetRequest"],
    host_permissions: ["<all_urls>"],
    declarative_net_request: { rule_resources: [{ id: "agent", enabled: true, path: "rules.json" }] },
  };
  return kitExtension("flaws", { isMended, agent }, manifest, { "rules.json": JSON.stringify([rule]) });
}

const lapsing = writeExtension(
  {
    permissions: ["scripting", "alarms"],
    host_permissions: ["<all_urls>"],
    background: { service_worker: "w.js" },
  },
  {
    "w.js": `
      async function start() {
        await chrome.scripting.registerContentScripts([{ id: "mask", matches: ["<all_urls>"], js: ["page.js"], runAt: "document_start", world: "MAIN", persistAcrossSessions: false }]).catch(() => {});
        chrome.alarms.create({ when: Date.now() + 35_000 });
      }
      chrome.runtime.onInstalled.addListener(start);
      chrome.runtime.onStartup.addListener(start);
      chrome.alarms.onAlarm.addListener(() => chrome.scripting.unregisterContentScripts());`,
    "page.js": 'Object.defineProperty(Navigator.prototype, "platform", { get: () => "Linux armv81" });',
  },
);

const extensions = { flawed: flaws(false), mended: flaws(true), chance: kitExtension("chance"), lapsing };
let run: Awaited<ReturnType<typeof evaluate>>;

beforeAll(async () => {
  run = await evaluate({
    platforms: ["los-angeles", "berlin"],
    timeoutSeconds: 90,
    libraries: false,
    sweepLaunches: 0,
    pets: Object.entries(extensions).map(([id, extension]) => ({ id, browser: "chromium", extension })),
  });
});

test("no PET fails for how it behaves", () => {
  expect(run.report.pets.filter(({ status }) => status !== "ok")).toEqual([]);
});

test.each([
  "leak domRect page range",
  "leak domRect page range-rects",
  "leak audio page analyser",
  "leak audio page spectrum",
  "leak timezone.offset page temporal",
  "leak timezone.offset page temporal-zone",
  "leak timezone.offset page temporal-clock",
  "leak intl.locale page intl-services",
  "leak webgl.renderer page webgpu",
  "leak header.userAgent page websocket",
  "leak hardwareConcurrency strict-csp",
  "removable-noise canvas page known-input",
  "inconsistent screen.availWidth page screen.width",
  "inconsistent userAgent page engine",
])("the flawed mask has %s, and the mended one does not", (name) => {
  expect(namesOf(run.pet("flawed").findings)).toContain(name);
  expect(namesOf(run.pet("mended").findings)).not.toContain(name);
});

test("a mask of getTimezoneOffset alone leaks through the rest of Date", () => {
  expect(namesOf(run.pet("flawed").findings)).toEqual(
    expect.arrayContaining(
      ["date-call", "date-from-text"].map((route) => `leak timezone.offset page ${route}`),
    ),
  );
});

test("an error's stack names the extension", () => {
  expect(namesOf(run.pet("mended").findings)).toContain("reveals-pet page stacks");
});

test("a mask that ends after a while leaks", () => {
  expect(namesOf(run.pet("lapsing").findings)).toContain("leak platform page late");
});

test("draws from a few values are told apart from rules", () => {
  const pet = run.pet("chance");
  expect(verdictsOf(pet)).toMatchObject({
    hardwareConcurrency: expect.stringMatching(/^masked varies (site|session)/),
    "screen.availHeight": "masked varies load",
    audio: "masked varies site",
    "header.order": expect.not.stringMatching(/^masked/),
  });
  expect(pet.attributes.audio.boundaries).toMatchObject({ site: "varies", session: "same" });
  const found = namesOf(pet.findings);
  expect(found).toEqual(
    expect.arrayContaining(["site-tag audio", "weak-noise canvas", "reveals-pet page storage"]),
  );
  expect(found.filter((name) => /^install-tag|^leak screen.availHeight \S+-frame/.test(name))).toEqual([]);
});

test("each leak's snippet, run in the browser, gets past the mask", async () => {
  const options = { platform: BUILT_IN_PLATFORMS[0] };
  const snippets = run
    .pet("flawed")
    .causes.filter(({ kind, reproduce }) => kind === "leak" && reproduce?.startsWith("(async"));
  const all = `(async () => [${snippets.map(({ reproduce }) => `await ${reproduce.replace(/;$/, "")}`)}])()`;
  const stock = await (await drive({ browser: "chromium" }, options)).ask(all, "/no-probes");
  const masked = await (await drive({ browser: "chromium", extension: extensions.flawed }, options)).ask(
    all,
    "/no-probes",
  );
  const leaked = (seen) => snippets.map(({ id }, index) => [id, seen[index].leaked]);
  expect(snippets.length).toBeGreaterThan(5);
  expect(leaked(masked)).toEqual(leaked(stock));
  expect(masked.filter((seen, index) => seen.masked === stock[index].masked)).toEqual([]);
});
