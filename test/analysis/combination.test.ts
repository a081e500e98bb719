import { expect, test } from "vitest";
import { hasSettings } from "../../analysis/pet-parts.ts";
import { plannedPetSchema } from "../../analysis/schemas/plan.ts";
import { canRunHeadless, resolveSuite } from "../../analysis/suite.ts";
import { pathsOf, renamePetFiles } from "../../layers/aws/stored-files.ts";
import { loadSuite } from "../../layers/config.ts";
import { preparePet } from "../../layers/pets/prepare.ts";
import { writeExtension, writeFile } from "../support/extension.ts";
import { scratch } from "../support/run-cli.ts";

/** The first of these PETs, which are called a, b, c and so on. */
const first = (...pets: object[]) =>
  resolveSuite({ pets: pets.map((pet, index) => ({ id: "abcd"[index], browser: "firefox", ...pet })) })
    .pets[0];
const prepare = (...pets: object[]) => preparePet(first(...pets), { folder: scratch() });

test.each([
  [[{ with: ["nobody"] }], /pets\[0\]\.with: no PET is called "nobody"/],
  [[{ with: ["a"] }], /"a" names itself/],
  [[{ with: ["b"] }, { with: ["c"] }, { with: ["b"] }], /cycle: a, b, c, b/],
  [[{ with: ["chromium-no-3d"] }], /is for chromium, and "a" for firefox/],
  [[{ with: ["b"], executable: "x" }, { executable: "y" }], /"a" and "b" each have their own executable/],
  [[{ with: ["b", "c"] }, { profile: "x" }, { profile: "y" }], /"b" and "c" each have their own profile/],
  [[{ with: ["b"], prefs: { p: 1 } }, { prefs: { p: 2 } }], /give the pref p different values/],
  [[{ with: ["b"], flags: ["--f=1"] }, { flags: ["--f=2"] }], /give the flag --f different values/],
  [[{ syncSettings: { on: true } }], /syncSettings: allowed only beside "extension"/],
  [
    [
      { browser: "chromium", with: ["b"], runner: "headless" },
      { browser: "chromium", extension: "x" },
    ],
    /pets\[0\]\.runner/,
  ],
])("refuses %j", (pets, message) => {
  expect(() => first(...pets)).toThrow(message);
});

test("a combination holds each partner once, and survives being stored", () => {
  const pet = first(
    { with: ["b", "c", "ublock-origin"] },
    { with: ["c"], extension: "/b", syncSettings: { on: true }, hosts: ["lists.example"], users: 5 },
    { script: "/c.js", flags: ["--f"], settleSeconds: 2 },
  );
  expect(pet.partners.map(({ id }) => id)).toEqual(["b", "c", "ublock-origin"]);
  expect(pet).toMatchObject({ flags: ["--f"], hosts: expect.arrayContaining(["lists.example"]) });
  expect(hasSettings(pet)).toBe(true);
  expect(plannedPetSchema.parse(JSON.parse(JSON.stringify(pet)))).toEqual(pet);
  const renamed = renamePetFiles(pet, (path) => `up${path}`);
  expect([...pathsOf([renamed], [])]).toEqual(expect.arrayContaining(["up/b", "up/c.js"]));
});

test("only partners that are flags or scripts can run headless", () => {
  const browser = "chromium";
  expect(canRunHeadless(first({ browser, with: ["chromium-no-3d"] }))).toBe(true);
  expect(canRunHeadless(first({ browser, with: ["b"] }, { browser, prefs: { p: 1 } }))).toBe(false);
});

test("--pet selects a combination without its partner", async () => {
  const pets = [
    { id: "a", browser: "firefox", with: ["b"] },
    { id: "b", browser: "firefox", prefs: { p: 1 } },
  ];
  const suite = await loadSuite(writeFile("config.json", JSON.stringify({ pets })), ["a"]);
  expect(suite.pets).toMatchObject([{ id: "a", partners: [{ id: "b", prefs: { p: 1 } }] }]);
});

test("a partner's files count in the hash, and its prefs apply", async () => {
  const withScript = (text: string) =>
    prepare({ with: ["b"] }, { script: writeFile("b.js", text), prefs: { p: 1 } });
  const [one, other] = [await withScript("1"), await withScript("2")];
  expect(one.sha256).not.toBe(other.sha256);
  expect(one).toMatchObject({ prefs: { p: 1 }, partners: [{ id: "b", script: "1" }] });
});

test("a combination fails for a broken partner, a prefs file's conflict or one extension twice", async () => {
  const extension = writeExtension({});
  await expect(prepare({ with: ["b"] }, { extension, syncSettings: { on: true } })).rejects.toThrow(
    /^its partner b: .*lacks the "storage" permission/,
  );
  const prefsFile = writeFile("user.js", 'user_pref("p", 2);');
  await expect(prepare({ with: ["b"], prefsFile }, { prefs: { p: 1 } })).rejects.toThrow(/pref p different/);
  await expect(prepare({ with: ["b"], extension }, { extension })).rejects.toThrow(/the same extension/);
});
