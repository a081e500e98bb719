// People's own prefs and profiles, and other builds of Firefox, which conda-forge supplies.
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { findStockBrowser, inspectMachine } from "../../layers/driver/machine.ts";
import { readUserPrefs } from "../../layers/pets/user-prefs.ts";
import { filesUnder } from "../rehearsal/aws/account.ts";
import { drive } from "../support/drive.ts";
import { writeExtension, writeFile } from "../support/extension.ts";
import { namesOf } from "../support/findings.ts";
import { ODD_PREFS } from "../support/odd-prefs.ts";
import { installFirefox } from "../support/other-firefox.ts";
import { evaluate } from "../support/run-cli.ts";
import { attributesThatAre } from "../support/verdicts.ts";

const SMALL = {
  platforms: ["los-angeles"],
  reloads: 2,
  timeoutSeconds: 90,
  lateSeconds: 0,
  draws: 2,
  sweepLaunches: 0,
};

test("a user.js and a used profile are measured, and the profile is left as it was", async () => {
  const extension = writeExtension(
    {
      content_scripts: [
        { matches: ["<all_urls>"], js: ["page.js"], run_at: "document_start", world: "MAIN" },
      ],
    },
    { "page.js": "Date.prototype.getTimezoneOffset = () => 0;" },
  );
  const used = await drive({
    browser: "firefox",
    extension,
    prefs: { "privacy.globalprivacycontrol.enabled": true },
  });
  await used.ask('document.cookie = "secret=1; max-age=9999"');
  const profile = join(used.folder, "profile");
  const contents = () => filesUnder(profile).map((path) => [path, readFileSync(path, "base64")]);
  const before = contents();
  const prefsFile = writeFile(
    "user.js",
    `/* Hardened ***/
    user_pref("webgl.disabled", true); // [SETUP] breaks maps
    // user_pref("pdfjs.disabled", true);
    user_pref("network.proxy.socks_remote_dns", true);`,
  );
  const pets = [
    { id: "file", browser: "firefox", prefsFile },
    { id: "profile", browser: "firefox", profile },
  ];
  const { pet } = await evaluate({ ...SMALL, deepChecks: false, libraries: false, pets });

  expect(attributesThatAre("masked", pet("file"))).toContain("webgl.renderer");
  expect(attributesThatAre("masked", pet("file"))).not.toContain("plugins");
  expect(pet("file").notes).toContainEqual(expect.stringContaining("network.proxy.socks_remote_dns"));
  expect(attributesThatAre("masked", pet("profile"))).toEqual(
    expect.arrayContaining(["timezone.offset", "globalPrivacyControl"]),
  );
  expect(contents()).toEqual(before);
});

/** Stores a choice in both areas on the page /choose, and shows what is stored on every page. */
const chooser = (manifest = {}) =>
  writeExtension(
    {
      permissions: ["storage"],
      content_scripts: [{ matches: ["*://*/*"], js: ["content.js"] }],
      ...manifest,
    },
    {
      "content.js": `Promise.all(["local", "sync"].map(async (area) => {
        if (location.pathname === "/choose") await chrome.storage[area].set({ level: "strict" });
        return (await chrome.storage[area].get("level")).level ?? "default";
      })).then((levels) => { document.documentElement.dataset.level = levels; });`,
    },
  );
const LEVEL = `new Promise((done) => setInterval((data) => data.level && done(data.level), 20, document.documentElement.dataset))`;

test("Chromium's folder gives the profile that it used last, with its extension's stored settings", async () => {
  const used = await drive({ browser: "chromium", extension: chooser() });
  expect(await used.ask(LEVEL, "/choose")).toBe("strict,strict");
  const copy = await drive({ browser: "chromium", profile: join(used.folder, "profile") });
  expect(await copy.ask(LEVEL)).toBe("strict,strict");
  const { notes } = await copy.remarks();
  expect(notes[0]).toBe('The profile "Default" was measured, since it was used last.');
  expect(notes.join()).not.toMatch(/does not know|Left out, (although|since the profile)/);
});

test("a Firefox profile brings an extension from outside it, with its stored settings", async () => {
  const { executable } = await findStockBrowser(inspectMachine(), "firefox", "desktop");
  // Only a named program may run extensions that the driver did not install.
  const used = await drive({ browser: "firefox", executable, prefs: { "extensions.enabledScopes": 7 } });
  const id = "outside@maskmeter.invalid";
  const outside = join(used.folder, ".mozilla/extensions/{ec8030f7-c20a-464f-9b0e-13a3a9e97384}", id);
  cpSync(chooser({ manifest_version: 2, browser_specific_settings: { gecko: { id } } }), outside, {
    recursive: true,
  });
  const profile = join(used.folder, "profile");
  // Firefox reads this file as it reads user.js, which is the driver's own. It saves what it took.
  writeFileSync(join(profile, "prefs.js"), ODD_PREFS);
  expect(await used.ask(LEVEL, "/choose")).toBe("strict,strict");
  const taken = readFileSync(join(profile, "prefs.js"), "utf8").match(/(?<=")odd\.\w+/g);
  expect(taken).toEqual(readUserPrefs(ODD_PREFS, "user.js").names.toSorted());

  rmSync(join(profile, "user.js"));
  const copy = await drive({ browser: "firefox", profile });
  expect(await copy.ask(LEVEL)).toBe("strict,strict");
  const { notes } = await copy.remarks();
  expect(notes).toContainEqual(expect.stringContaining(`were measured: Fixture (${id}).`));
  expect(notes.join()).not.toMatch(/does not know|ignores|last run by|Left out, since the profile/);
});

// These spend most of their time waiting, so they run side by side.
test.concurrent.each(["firefox=140.*", "firefox"])(
  "%s, as a plain executable, masks and leaks nothing",
  async (spec) => {
    const executable = installFirefox(spec);
    const { pet } = await evaluate({
      ...SMALL,
      platforms: ["berlin"],
      pets: [{ id: "plain", browser: "firefox", executable }],
    });
    expect([pet("plain").status, pet("plain").message]).toEqual(["ok", undefined]);
    expect([attributesThatAre("masked", pet("plain")), namesOf(pet("plain").findings, "leak")]).toEqual([
      [],
      [],
    ]);
  },
);
