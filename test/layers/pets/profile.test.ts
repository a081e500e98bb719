import { mkdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { preparePet } from "../../../layers/pets/prepare.ts";
import { browserOfProfile, copyProfile, prepareProfile } from "../../../layers/pets/profile.ts";
import { filesUnder } from "../../rehearsal/aws/account.ts";
import { scratch } from "../../support/run-cli.ts";

const [MASK, VAULT, OFF, THEME, APP] = ["a", "b", "c", "d", "e"].map((letter) => letter.repeat(32));
const manifest = (keys = {}) => ({ manifest_version: 3, name: "Mask", version: "1", ...keys });
const pref = (name, value) => `user_pref(${JSON.stringify(name)}, ${JSON.stringify(value)});\n`;

function folderOf(files) {
  const folder = scratch();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(
      join(folder, name),
      typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content),
    );
  }
  return folder;
}

const PROFILES = {
  firefox: {
    "prefs.js": `// Mozilla User Preferences\n${[
      pref("privacy.resistFingerprinting", true),
      pref("services.sync.username", "personal"),
      pref("extensions.webextensions.uuids", JSON.stringify({ [MASK]: "u1", [VAULT]: "u2", [OFF]: "u3" })),
    ].join("")}`,
    "extensions.json": {
      addons: [
        { id: MASK, type: "extension", active: true, defaultLocale: { name: "Mask" } },
        { id: VAULT, type: "extension", active: true, defaultLocale: { description: "A password manager" } },
        { id: OFF, type: "extension", active: false },
      ],
    },
    ...Object.fromEntries([MASK, VAULT, OFF].map((id) => [`extensions/${id}/manifest.json`, manifest()])),
    "storage/default/moz-extension+++u1^userContextId=4294967295/idb/1.sqlite": "the mask's settings",
    "storage/default/moz-extension+++u2^userContextId=4294967295/idb/1.sqlite": "personal",
    "storage/default/moz-extension+++u3/ls/data.sqlite": "personal",
    "storage/default/https+++example.org/ls/data.sqlite": "personal",
    "storage-sync-v2.sqlite": "personal",
    "cookies.sqlite": "personal",
    "places.sqlite": "personal",
    "logins.json": "personal",
  },
  chromium: {
    "Default/Preferences": { enable_do_not_track: true, account_info: { email: "personal" } },
    "Default/Secure Preferences": { extensions: { settings: { [OFF]: { disable_reasons: [1] } } } },
    [`Default/Extensions/${MASK}/1_0/manifest.json`]: manifest(),
    [`Default/Extensions/${OFF}/1_0/manifest.json`]: manifest(),
    [`Default/Extensions/${THEME}/1_0/manifest.json`]: manifest({ manifest_version: 2, theme: {} }),
    [`Default/Extensions/${APP}/1_0/manifest.json`]: manifest({ manifest_version: 2, app: {} }),
    [`Default/Extensions/${VAULT}/1_0/manifest.json`]: manifest({
      name: "__MSG_Name__",
      default_locale: "en",
    }),
    [`Default/Extensions/${VAULT}/1_0/_locales/en/messages.json`]: { name: { message: "Password safe" } },
    [`Default/Local Extension Settings/${MASK}/1.log`]: "the mask's settings",
    [`Default/Local Extension Settings/${VAULT}/1.log`]: "personal",
    [`Default/Local Extension Settings/${OFF}/1.log`]: "personal",
    [`Default/Sync Extension Settings/${MASK}/1.log`]: "the mask's synced settings",
    [`Default/Sync Extension Settings/${VAULT}/1.log`]: "personal",
    "Default/Cookies": "personal",
    "Default/History": "personal",
    "Default/Login Data": "personal",
  },
};

describe.each([
  ["firefox", "privacy.resistFingerprinting"],
  ["chromium", "enable_do_not_track"],
])("a profile of %s", (browser, setting) => {
  const prepare = (folder) => prepareProfile({ id: "mine", browser }, folder, { folder: scratch() });

  test("gives its settings and the extensions that are on, and says whose data stays behind", async () => {
    const folder = folderOf(PROFILES[browser]);
    const { prefs, extensions, notes } = await prepare(folder);
    expect([browserOfProfile(folder), prefs[setting], extensions.length]).toEqual([browser, true, 2]);
    expect(notes).toContainEqual(expect.stringContaining(`What ${VAULT} had stored was left behind`));
    expect(notes).toContainEqual(expect.stringMatching(`switched off: .*${OFF}`));
  });

  test("is uploaded with nothing personal, as a profile that reads the same", async () => {
    const [folder, copy] = [folderOf(PROFILES[browser]), scratch()];
    copyProfile(folder, copy, browser);
    const contents = filesUnder(copy).map((path) => readFileSync(path, "utf8"));
    expect(contents).toContain("the mask's settings");
    expect(contents.filter((text) => text.includes("personal"))).toEqual([]);
    const gist = ({ sha256, notes, savedPrefs, extensions }) => [
      [sha256, notes, savedPrefs],
      extensions.map(({ storage }) => Object.keys(storage ?? {})),
    ];
    expect(gist(await prepare(copy))).toEqual(gist(await prepare(folder)));
  });

  test("reads the same with the litter of file managers in every folder", async () => {
    const names = Object.keys(PROFILES[browser]);
    const folders = names.flatMap((name) =>
      name.split("/").map((_, end, all) => all.slice(0, end).join("/")),
    );
    const litter = folders.flatMap((folder) =>
      [".DS_Store", "Thumbs.db", "desktop.ini", "._a.xpi"].map((name) => [join(folder, name), "\0"]),
    );
    const littered = await prepare(folderOf({ ...PROFILES[browser], ...Object.fromEntries(litter) }));
    const clean = await prepare(folderOf(PROFILES[browser]));
    expect([littered.prefs, littered.notes]).toEqual([clean.prefs, clean.notes]);
  });
});

const read = (browser, files, keys = {}) =>
  preparePet({ id: "mine", browser, profile: folderOf(files), ...keys }, { folder: scratch() });
const says = (words) => expect.arrayContaining([expect.stringContaining(words)]);

describe("a Firefox profile", () => {
  test("loses the lines of its user.js that Firefox ignores", async () => {
    const { prefs, savedPrefs, notes } = await read("firefox", {
      "prefs.js": pref("webgl.disabled", true) + pref("dom.a", 1),
      "user.js": `pref("webgl.disabled", false);\n${pref("dom.a", 2)}${pref("browser.startup.page", 0)}`,
    });
    expect([prefs, savedPrefs]).toEqual([{ "webgl.disabled": true, "dom.a": 2 }, ["webgl.disabled"]]);
    expect(notes).toEqual(says("Firefox ignores line 1 of user.js"));
    expect(notes).toEqual(says("how the browser starts: browser.startup.page."));
  });

  test("loses a user.js that PowerShell saved as UTF-16", async () => {
    const { prefs, notes } = await read("firefox", {
      "user.js": Buffer.from(`\uFEFF${pref("a", 1)}`, "utf16le"),
    });
    expect([prefs, notes]).toEqual([{}, says("saved as UTF-16")]);
  });

  test("brings its extensions from wherever they are installed, and names those that it cannot", async () => {
    const path = folderOf({ "manifest.json": manifest({ name: "Shared" }) });
    const addOn = (id, location, keys) => ({ id, location, type: "extension", active: true, ...keys });
    const addons = [
      addOn("moved@test", "app-system-share", { active: false, path }),
      addOn("moved@test", "app-profile", { path: "C:\\Users\\me\\extensions\\moved@test" }),
      addOn("shared@test", "app-system-share", { path }),
      addOn("gone@test", "winreg-app-global", { path: "C:\\Program Files\\gone.xpi" }),
      addOn("theme@test", "app-profile", { type: "theme" }),
      addOn("webcompat@mozilla.org", "app-builtin-addons", { path: null }),
    ];
    const { profile, notes } = await read("firefox", {
      "extensions.json": { addons },
      "extensions/moved@test/manifest.json": manifest(),
    });
    expect(profile.extensions.map(({ manifest }) => manifest.name)).toEqual(["Mask", "Shared"]);
    expect(notes.slice(0, 3)).toEqual([
      expect.stringMatching(/not on this machine: gone@test\.$/),
      expect.stringMatching(/themes.*: theme@test\.$/),
      expect.stringContaining("measured: Mask (moved@test), Shared (shared@test)."),
    ]);
  });
});

describe("Firefox's folder of profiles", () => {
  const profiles = { "Profiles/old/prefs.js": pref("dom.a", 1), "Profiles/new/prefs.js": pref("dom.a", 2) };
  const list = "[Profile0]\nPath=Profiles/new\n[Profile1]\nPath=Profiles/old\n";

  test.each([
    ["its install's default", `${list}Default=1\n[Install4F96]\nDefault=Profiles/new`],
    ["the default of installs.ini", `${list}Default=1`, { "installs.ini": "[4F96]\nDefault=Profiles/new" }],
    ["the marked profile", "[Profile0]\nPath=Profiles/old\n[Profile1]\nDefault=1\nPath=Profiles/new"],
    ["the only profile", "[Profile0]\nPath=Profiles/new", { "user.js": pref("dom.a", 3) }],
    ["a Windows path", "\uFEFF[Profile0]\r\nIsRelative=1\r\nPath=Profiles\\new\r\n"],
    [
      "a folder whose accent is spelt otherwise",
      "[Profile0]\nPath=e\u0301/new",
      { "é/new/prefs.js": pref("dom.a", 2) },
    ],
    ["the copy of a full path", "[Profile0]\nIsRelative=0\nPath=C:\\Users\\me\\Profiles\\new"],
  ])("gives %s", async (_, ini, more = {}) => {
    const { prefs, notes } = await read("firefox", { ...profiles, "profiles.ini": ini, ...more });
    expect([prefs, notes]).toEqual([{ "dom.a": 2 }, says('The profile "new" was measured')]);
  });

  test("gives the later of two installs' defaults, and names the other", async () => {
    const ini = `${list}[InstallA]\nDefault=Profiles/old\n[InstallB]\nDefault=Profiles/new`;
    const profile = folderOf({ ...profiles, "profiles.ini": ini });
    utimesSync(join(profile, "Profiles/old/prefs.js"), 1, 1);
    const { prefs, notes } = await read("firefox", {}, { profile });
    expect([prefs, notes]).toEqual([{ "dom.a": 2 }, says("give its own folder: old.")]);
  });

  test.each([
    [list, "names no default profile; give the folder of one profile, such as new or old"],
    [`${list}Default=1\n[InstallA]\nDefault=Profiles/gone`, "default profile, gone, is missing"],
  ])("does not guess: %j", async (ini, message) => {
    await expect(read("firefox", { ...profiles, "profiles.ini": ini })).rejects.toThrow(message);
  });
});

describe("a Chromium profile", () => {
  const profiles = { "Default/Preferences": {}, "Profile 1/Preferences": { enable_do_not_track: true } };

  test("is the one that was used last, without the flags that all profiles share", async () => {
    const state = {
      profile: { last_used: "Profile 1" },
      browser: { enabled_labs_experiments: ["a-flag@2"] },
    };
    const { prefs, notes } = await read("chromium", { ...profiles, "Local State": state });
    expect(prefs).toEqual({ enable_do_not_track: true });
    expect(notes[0]).toMatch(/^The profile "Profile 1" was measured.*: Default\.$/);
    expect(notes[1]).toContain("chrome://flags/#a-flag.");
  });

  test.each([
    [{ profile: { last_used: "Profile 2" } }, "Profile 2, is missing"],
    ['{"profile":', "Local State: it is damaged"],
  ])("is not guessed from the Local State %j", async (state, message) => {
    await expect(read("chromium", { ...profiles, "Local State": state })).rejects.toThrow(message);
  });

  test("from Windows brings the extensions that it runs, and names the others", async () => {
    const [POLICY, GONE, STRAY, PDF] = ["f", "g", "h", "i"].map((letter) => letter.repeat(32));
    const settings = {
      [MASK]: { location: 1, path: `${MASK}\\1_0` },
      [POLICY]: { location: 7, path: `${POLICY}\\1_0` },
      [GONE]: { location: 4, path: "C:\\Users\\me\\mine" },
      [PDF]: { location: 5, path: "C:\\Program Files\\pdf" },
    };
    const { profile, notes } = await read("chromium", {
      Preferences: {},
      "Secure Preferences": { extensions: { settings } },
      ...Object.fromEntries(
        [MASK, POLICY, STRAY].map((id) => [`Extensions/${id}/1_0/manifest.json`, manifest()]),
      ),
      [`Extensions/${MASK}/2_0/manifest.json`]: manifest({ version: "2" }),
      [`DNR Extension Rules/${POLICY}/rules.json`]: [],
    });
    expect(profile.extensions.map(({ manifest }) => manifest.version)).toEqual(["1", "1"]);
    expect(notes.slice(0, 3)).toEqual([
      expect.stringContaining(`not on this machine: ${GONE}.`),
      expect.stringContaining(`does not list them as installed: Mask (${STRAY}).`),
      expect.stringMatching(`added rules.*${POLICY}`),
    ]);
  });
});

describe("another browser's profile", () => {
  const ranBy = (folder, prefs = "") => ({
    "prefs.js": prefs,
    "compatibility.ini": `[Compatibility]\r\nLastPlatformDir=${folder}\r\n`,
  });

  test.each([
    ["Tor Browser", "firefox", ranBy("C:\\Users\\me\\Desktop\\Tor Browser\\Browser")],
    ["Tor Browser", "firefox", ranBy("/opt/renamed/Browser", pref("torbrowser.migration.version", 1))],
    ["Mullvad Browser", "firefox", ranBy("/Applications/Mullvad Browser.app/Contents/Resources")],
    ["LibreWolf", "firefox", ranBy("/usr/share/librewolf")],
    ["Brave", "chromium", { Preferences: { brave: { stats: {} } } }],
  ])("from %s runs only in a program that the PET names", async (maker, browser, files) => {
    const refusal = `the profile is from ${maker}, whose protections are in its program`;
    await expect(read(browser, files)).rejects.toThrow(refusal);
    const uploaded = scratch();
    copyProfile(folderOf(files), uploaded, browser);
    await expect(read(browser, {}, { profile: uploaded })).rejects.toThrow(refusal);
    const partners = [{ id: "theirs", browser, profile: uploaded }];
    const { notes } = await read(browser, {}, { profile: undefined, partners, executable: process.execPath });
    expect(notes).toContain(`The profile is from ${maker}.`);
  });

  test("is not Firefox's own with copied prefs, and an unknown program gets a note", async () => {
    const stock = await read(
      "firefox",
      ranBy("/home/librewolf/firefox", pref("librewolf.webgl.prompt", false)),
    );
    expect(stock.notes).toEqual([expect.stringContaining("No run takes")]);
    expect((await read("firefox", ranBy("/opt/waterfox"))).notes).toEqual(says('"waterfox"'));
  });
});
