import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { drive } from "../../support/drive.ts";
import { writeExtension } from "../../support/extension.ts";

const faulty = writeExtension(
  {
    host_permissions: ["<all_urls>"],
    background: { service_worker: "background.js", scripts: ["background.js"] },
    content_scripts: [{ matches: ["<all_urls>"], js: ["content.js"], run_at: "document_start" }],
  },
  {
    "background.js": 'console.error("only logged");\nsetTimeout(() => __dirname);',
    "content.js": 'document.documentElement.dataset.seen = "yes";\n\nrequire("fs");',
  },
);
const SEEN = "document.documentElement.dataset.seen";
const THROWN = [
  { file: "background.js", line: 2, message: "ReferenceError: __dirname is not defined" },
  { file: "content.js", line: 3, message: "ReferenceError: require is not defined" },
];
const inFileOrder = (errors) => errors.toSorted((a, b) => a.file.localeCompare(b.file));

test.each([
  ["firefox", { "browser.privatebrowsing.autostart": true, "general.oscpu.override": "has no default" }],
  ["chromium", { "profile.default_content_setting_values.popups": 2, enable_do_not_track: true }],
] as const)("%s tells what an extension threw, and which pref it does not know", async (browser, known) => {
  const profile = await drive({
    browser,
    extension: faulty,
    prefs: { ...known, "privacy.resistFingerprint": true },
  });
  expect(await profile.ask(SEEN)).toBe("yes");
  const { errors, notes } = await profile.remarks();
  expect(inFileOrder(errors)).toEqual(THROWN);
  expect(notes).toEqual([
    "The browser does not know the pref privacy.resistFingerprint, so it has no effect.",
  ]);
});

test("an extension runs in Chromium's private windows", async () => {
  const profile = await drive({ browser: "chromium", extension: faulty, flags: ["--incognito"] });
  expect(await profile.ask(SEEN)).toBe("yes");
});

test("a German Firefox with resistFingerprinting does not wait to be asked about English", async () => {
  const profile = await drive(
    { browser: "firefox", prefs: { "privacy.resistFingerprinting": true } },
    { platform: { id: "german", locale: "de_DE" } },
  );
  expect(await profile.ask("navigator.language")).toMatch(/^de/);
});

test("a warmed Firefox profile has compiled scripts, and no identifier", async () => {
  const profile = join((await drive({ browser: "firefox" })).folder, "profile");
  expect(existsSync(join(profile, "startupCache/scriptCache.bin"))).toBe(true);
  expect(readdirSync(join(profile, "storage"))).toEqual(["permanent"]);
  const files = readdirSync(profile, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const naming = files.filter(({ parentPath, name }) =>
    /moz-extension:\/\/[0-9a-f]{8}-|user_pref\("[\w.]+", /.test(
      readFileSync(join(parentPath, name), "latin1"),
    ),
  );
  expect(naming.map(({ name }) => name)).toEqual(["prefs.js"]);
  // These name the build, and are the same for everybody.
  const prefs = readFileSync(join(profile, "prefs.js"), "utf8").match(/(?<=^user_pref\(")[^"]+/gm);
  const ofTheBuild =
    /^extensions\.(databaseSchema|last(App|Platform)(Version|BuildId)|pendingOperations|signatureCheckpoint)$/;
  expect(prefs.filter((name) => !ofTheBuild.test(name))).toEqual([]);
});
