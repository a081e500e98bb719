// Each way in which an extension's patch can miss a place: the remedy that it gets, and that doing so mends it.
import { beforeAll, expect, test } from "vitest";
import { writeExtension } from "../support/extension.ts";
import { evaluate } from "../support/run-cli.ts";

const PATCH = `
  function patch(navigator) {
    Object.defineProperty(Object.getPrototypeOf(navigator), "hardwareConcurrency", { get: () => 64, configurable: true });
  }`;
const PLAIN = `${PATCH} patch(navigator);`;
const SKIPS_BLANK_FRAMES = `${PATCH} if (location.href !== "about:blank") patch(navigator);`;

const FROM_PARENT = `
  function watch(view) {
    const patchFrames = () => {
      for (let at = 0; at < view.length; at++) try { patch(view[at].navigator); watchOnce(view[at]); } catch {}
    };
    const hook = (owner, name, then) => {
      const descriptor = Object.getOwnPropertyDescriptor(owner, name);
      const part = descriptor.set ? "set" : "value";
      function standIn(...args) { const result = descriptor[part].apply(this, args); then(result); return result; }
      Object.defineProperty(owner, name, { ...descriptor, [part]: standIn });
    };
    hook(view.Node.prototype, "appendChild", patchFrames);
    for (const name of ["append", "innerHTML", "insertAdjacentHTML"]) hook(view.Element.prototype, name, patchFrames);
    hook(view, "open", (opened) => opened && patch(opened.navigator));
  }
  const watched = new WeakSet();
  const watchOnce = (view) => watched.has(view) || (watched.add(view), watch(view));
  watchOnce(window);`;

const WRAPS_WORKERS = `
  for (const name of ["Worker", "SharedWorker"])
    window[name] = new Proxy(window[name], {
      construct(Original, [address, options]) {
        const own = JSON.stringify(new URL(address, location.href));
        const load = options?.type === "module" ? "import " + own : "importScripts(" + own + ")";
        const first = patch + "; patch(navigator);";
        const blobOf = (text) => URL.createObjectURL(new Blob([text], { type: "text/javascript" }));
        // A module's imports run before its own code.
        const source = options?.type === "module" ? 'import "' + blobOf(first) + '";' + load : first + load;
        return new Original(blobOf(source), options);
      },
    });`;

const EVERYWHERE = { all_frames: true, match_about_blank: true, match_origin_as_fallback: true };
const AT_START = { matches: ["<all_urls>"], js: ["page.js"], run_at: "document_start", world: "MAIN" };

const byManifest = (page, keys = EVERYWHERE) =>
  writeExtension({ content_scripts: [{ ...AT_START, ...keys }] }, { "page.js": page });

/** Its manifest has a content script too, which patches nothing. */
const byItself = (background) =>
  writeExtension(
    {
      permissions: ["scripting"],
      host_permissions: ["<all_urls>"],
      background: { service_worker: "background.js" },
      content_scripts: [{ matches: ["<all_urls>"], js: ["idle.js"] }],
    },
    { "background.js": background, "page.js": PLAIN, "idle.js": "" },
  );

const CHROMIUM = {
  "top-only": byManifest(PLAIN, {}),
  "checks-for-top": byManifest(`${PATCH} if (window === top) patch(navigator);`),
  "starts-late": byManifest(PLAIN, { ...EVERYWHERE, run_at: "document_end" }),
  waits: byManifest(`${PATCH} addEventListener("DOMContentLoaded", () => patch(navigator));`),
  plain: byManifest(PLAIN),
  "skips-blank-frames": byManifest(SKIPS_BLANK_FRAMES),
  "from-parent": byManifest(SKIPS_BLANK_FRAMES + FROM_PARENT),
  "wraps-workers": byManifest(PLAIN + WRAPS_WORKERS),
  executes: byItself(`chrome.tabs.onUpdated.addListener((tabId) => {
    chrome.scripting.executeScript({ target: { tabId }, files: ["page.js"], world: "MAIN", injectImmediately: true }).catch(() => {});
  });`),
  registers:
    byItself(`chrome.scripting.registerContentScripts([{ id: "patch", matches: ["<all_urls>"], js: ["page.js"],
    runAt: "document_start", world: "MAIN", allFrames: true, matchOriginAsFallback: true }]).catch(() => {});`),
};
const FIREFOX = {
  "adds-element": writeExtension(
    { manifest_version: 2, content_scripts: [{ ...AT_START, world: undefined }] },
    {
      "page.js": `document.documentElement.appendChild(Object.assign(document.createElement("script"), { textContent: ${JSON.stringify(PLAIN)} })).remove();`,
    },
  ),
  "page-world": byManifest(PLAIN),
};

let run: Awaited<ReturnType<typeof evaluate>>;
const causeOf = (pet, id) => run.pet(pet).causes.find((cause) => cause.id === id);

beforeAll(async () => {
  const pets = Object.entries({ chromium: CHROMIUM, firefox: FIREFOX }).flatMap(([browser, extensions]) =>
    Object.entries(extensions).map(([id, extension]) => ({ id, browser, extension })),
  );
  const small = { reloads: 1, rounds: 1, draws: 2, lateSeconds: 0, sweepLaunches: 0, libraries: false };
  run = await evaluate({ ...small, platforms: ["los-angeles"], timeoutSeconds: 90, pets });
});

test.each([
  [
    "top-only",
    "leak:frames",
    "all_frames, match_origin_as_fallback, match_about_blank in the manifest",
    "plain",
  ],
  ["checks-for-top", "leak:frames", "not only in the top window", "plain"],
  ["starts-late", "leak:early", "run_at: document_start", "plain"],
  ["waits", "leak:early", "patch at once", "plain"],
  ["waits", "leak:frames", "First mend leak:early", "plain"],
  ["skips-blank-frames", "leak:frames", "from its parent", "from-parent"],
  ["executes", "leak:frames", "registerContentScripts", "registers"],
  ["adds-element", "leak:strict-csp", '"world": "MAIN"', "page-world"],
])("%s has %s, is told of %s, and is mended by it", (pet, id, advice, mended) => {
  expect(causeOf(pet, id).remedy).toContain(advice);
  expect(run.pet(mended).attributes.hardwareConcurrency.verdict).toBe("masked");
  expect([causeOf(mended, id), run.pet(mended).unsettled]).toEqual([undefined, []]);
});

test.each(["waits", "executes", "checks-for-top"])(
  "%s is told of no manifest key, since none would help",
  (pet) => {
    expect(run.pet(pet).causes.filter(({ remedy }) => /all_frames|run_at|match_/.test(remedy))).toEqual([]);
  },
);

test("wrapping the constructors mends every worker but the service worker, which is then all that the remedy names", () => {
  expect(causeOf("plain", "leak:workers").remedy).toContain("Wrap the Worker and SharedWorker constructors");
  const { findings, remedy } = causeOf("wraps-workers", "leak:workers");
  expect(findings.map((at) => run.pet("wraps-workers").findings[at].context)).toEqual(["service-worker"]);
  expect(remedy).toMatch(/^A service worker/);
});
