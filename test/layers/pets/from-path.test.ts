import { join } from "node:path";
import { expect, test } from "vitest";
import { InputError } from "../../../analysis/errors.ts";
import { petSchema } from "../../../analysis/schemas/pet.ts";
import { petsFromPath } from "../../../layers/pets/from-path.ts";
import { preparePet } from "../../../layers/pets/prepare.ts";
import {
  crx,
  entriesOf,
  faultOf,
  manifest,
  SAMPLE,
  scratch,
  writeFile,
  writeFolder,
  zip,
} from "./archives.ts";

const BOTH = ["sample-firefox in firefox", "sample-chromium in chromium"];
const summary = async (path) => (await petsFromPath(path)).map(({ id, browser }) => `${id} in ${browser}`);

test.each([
  [{ manifest_version: 2 }, ["sample in firefox"]],
  [{}, BOTH],
  [{ background: { service_worker: "a.js" } }, ["sample in chromium"]],
  [{ background: { scripts: ["a.js"] } }, ["sample in firefox"]],
  [{ background: { scripts: ["a.js"], service_worker: "a.js" } }, BOTH],
])("the manifest %j gives %j", async (keys, expected) => {
  expect(await summary(writeFolder({ "manifest.json": manifest(keys) }))).toEqual(expected);
});

test.each([
  ["sample.zip", zip(entriesOf(SAMPLE)), BOTH],
  ["sample.XPI", zip(entriesOf(SAMPLE)), ["sample in firefox"]],
  ["sample.crx", crx(3, zip(entriesOf(SAMPLE))), ["sample in chromium"]],
  ["manifest.json", manifest(), BOTH],
])("the file %s", async (name, content, expected) => {
  expect(await summary(writeFile(name, content))).toEqual(expected);
});

test("a script runs in both browsers", async () => {
  const script = writeFile("noise.js", "");
  expect(await petsFromPath(script)).toEqual([
    { id: "noise-firefox", browser: "firefox", script },
    { id: "noise-chromium", browser: "chromium", script },
  ]);
});

test.each([
  ["user.js", "", ["user in firefox"]],
  ["prefs.js", "// Nothing yet.\n", ["prefs in firefox"]],
  ["user.js", "delete window.Worker;", ["user-firefox in firefox", "user-chromium in chromium"]],
])("a %s that holds %j gives %j", async (name, text, expected) => {
  expect(await summary(writeFile(name, text))).toEqual(expected);
});

test.each([
  ["profiles.ini", "sample in firefox"],
  ["Local State", "sample in chromium"],
])("%s stands for the browser's folder", async (name, expected) => {
  const folder = writeFolder({ [name]: "" });
  expect([await summary(folder), await summary(join(folder, name))]).toEqual([[expected], [expected]]);
});

test.each(["Mon Extension (été)", ".hidden", "扩展", "__proto__", "x".repeat(200)])(
  "the name %s gives valid and distinct ids",
  async (name) => {
    const pets = await petsFromPath(writeFolder(SAMPLE, join(scratch(), name)));
    expect(new Set(pets.map((pet) => petSchema.parse(pet).id)).size).toBe(2);
  },
);

test("a broken file gives a PET that fails with its cause", async () => {
  const [pet, ...others] = await petsFromPath(writeFile("broken.zip", "PK, and no more"));
  expect(others).toEqual([]);
  expect(await faultOf(preparePet(pet, { folder: scratch() }))).toMatch(/^failed: .*cannot be unpacked/);
});

test("a path that does not exist is bad input", async () => {
  await expect(petsFromPath(join(scratch(), "gone"))).rejects.toThrow(InputError);
});
