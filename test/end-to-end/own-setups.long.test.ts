// People's own prefs and profiles, and other builds of Firefox, which conda-forge supplies.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { filesUnder } from "../rehearsal/aws/account.ts";
import { drive } from "../support/drive.ts";
import { writeExtension, writeFile } from "../support/extension.ts";
import { namesOf } from "../support/findings.ts";
import { evaluate, scratch } from "../support/run-cli.ts";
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

test.each(["firefox", "chromium"])(
  "a profile of %s brings its extension's stored settings",
  async (browser) => {
    const extension = writeExtension(
      { permissions: ["storage"], content_scripts: [{ matches: ["<all_urls>"], js: ["content.js"] }] },
      {
        "content.js": `(async () => {
        if (location.pathname === "/choose") await chrome.storage.local.set({ level: "strict" });
        document.documentElement.dataset.level = (await chrome.storage.local.get("level")).level ?? "default";
      })();`,
      },
    );
    const level = `new Promise((done) => setInterval((data) => data.level && done(data.level), 20, document.documentElement.dataset))`;
    const used = await drive({ browser, extension });
    expect(await used.ask(level, "/choose")).toBe("strict");
    const copy = await drive({ browser, profile: join(used.folder, "profile") });
    expect(await copy.ask(level)).toBe("strict");
  },
);

test.each(["firefox=140.*", "firefox"])(
  "%s, as a plain executable, masks and leaks nothing",
  async (spec) => {
    const prefix = join(scratch(), "firefox");
    execFileSync("micromamba", [
      "create",
      "-qy",
      "-p",
      prefix,
      "--override-channels",
      "-c",
      "conda-forge",
      "--no-deps",
      spec,
    ]);
    const executable = join(prefix, "bin/FirefoxApp/firefox");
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
