import { createHash } from "node:crypto";
import { chmodSync, lstatSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { CATALOGUE } from "../../../analysis/catalogue/index.ts";
import { missing } from "../../../layers/pets/faults.ts";
import { fetchExtension } from "../../../layers/pets/fetch.ts";
import { LIMITS, MIB } from "../../../layers/pets/limits.ts";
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

const sha256 = (data) => createHash("sha256").update(data).digest("hex");
const fromCatalogue = (id) => CATALOGUE.find(({ pet }) => pet.id === id).pet;

function prepare(pet, options = {}) {
  return preparePet({ id: "sample", browser: "firefox", ...pet }, { folder: scratch(), ...options });
}

afterEach(() => vi.unstubAllEnvs());

test("a PET of prefs needs nothing", async () => {
  expect(await prepare({ prefs: { a: true } })).toEqual({});
});

describe("an extension", () => {
  test.each([
    ["a.xpi", zip(entriesOf(SAMPLE)), true],
    ["a.zip", zip(entriesOf(SAMPLE)), true],
    ["a.crx", crx(3, zip(entriesOf(SAMPLE))), false],
    ["wrapped.zip", zip([...entriesOf(SAMPLE, "sample-main/"), { name: "__MACOSX/._a" }]), false],
  ])("comes out of %s", async (name, bytes, isInstallable) => {
    const { extension, ...identity } = await prepare({ extension: writeFile(name, bytes) });
    expect(identity).toEqual({ version: "1.2.3", sha256: sha256(bytes) });
    expect(readFileSync(join(extension.folder, "js/mask.js"), "utf8")).toBe(SAMPLE["js/mask.js"]);
    expect(extension.archive && readFileSync(extension.archive)).toEqual(isInstallable ? bytes : undefined);
  });

  test.each([
    ["firefox", "proxy"],
    ["chromium", "proxy"],
    ["chromium", { proxy: null }],
  ])("for %s loses the permission %j, and is not installed from its archive", async (browser, proxy) => {
    const asking = manifest({ manifest_version: 3, permissions: ["storage", proxy] });
    const bytes = zip(entriesOf({ ...SAMPLE, "manifest.json": asking }));
    const { extension, sha256: hash } = await prepare({ browser, extension: writeFile("a.zip", bytes) });
    const written = JSON.parse(readFileSync(join(extension.folder, "manifest.json"), "utf8"));
    expect([written.permissions, extension.manifest.permissions]).toEqual([["storage"], ["storage"]]);
    expect([extension.archive, hash]).toEqual([undefined, sha256(bytes)]);
  });

  test("is copied, even into its own folder, and never used in place", async () => {
    const source = writeFolder(SAMPLE);
    const { extension } = await prepare({ extension: source }, { folder: join(source, "scratch") });
    writeFileSync(join(extension.folder, "js/mask.js"), "changed");
    expect(readFileSync(join(source, "js/mask.js"), "utf8")).toBe(SAMPLE["js/mask.js"]);
  });

  test("has a digest that follows its files' names and contents, and nothing else", async () => {
    const digest = async (extra) =>
      (await prepare({ extension: writeFolder({ ...SAMPLE, ...extra }) })).sha256;
    expect(await digest({ ".git/HEAD": "main", "_metadata/rules": "x" })).toBe(await digest({}));
    const distinct = [
      await digest({}),
      await digest({ a: "1" }),
      await digest({ a: "2" }),
      await digest({ b: "1" }),
    ];
    expect(new Set(distinct).size).toBe(4);
  });

  test("leaves out a checkout's node_modules, but for the packages that it loads by path", async () => {
    const tools = Object.fromEntries(
      Array.from({ length: 50 }, (_, n) => [`node_modules/linter/${n}.js`, ""]),
    );
    const source = writeFolder({
      ...SAMPLE,
      ...tools,
      "package-lock.json": '{ "packages": { "node_modules/linter/node_modules/x": {} } }',
      "ui/page.html": '<script src="../node_modules/@acme/polyfill/index.js"></script>',
      "node_modules/@acme/polyfill/index.js": 'import "/node_modules/shim/index.js";',
      "node_modules/shim/index.js": "",
    });
    symlinkSync("nowhere", join(source, "node_modules/broken"));
    const { extension } = await prepare({ extension: source }, { limits: { ...LIMITS, entries: 20 } });
    expect(readdirSync(join(extension.folder, "node_modules"))).toEqual(["@acme", "shim"]);
  });

  test("has its links followed", async () => {
    const shared = writeFolder({ "mask.js": "let shared;" });
    const source = writeFolder({ "manifest.json": SAMPLE["manifest.json"] });
    symlinkSync(shared, join(source, "js"));
    const { extension } = await prepare({ extension: source });
    expect(lstatSync(join(extension.folder, "js")).isDirectory()).toBe(true);
    expect(readFileSync(join(extension.folder, "js/mask.js"), "utf8")).toBe("let shared;");
  });

  test.each([
    ["..", /js\/link links to a folder that holds it/],
    ["gone.js", /js\/link is a link to something that is missing/],
  ])("fails on a link to %s", async (target, cause) => {
    const source = writeFolder(SAMPLE);
    symlinkSync(target, join(source, "js/link"));
    expect(await faultOf(prepare({ extension: source }))).toMatch(cause);
  });

  test("is held to the limits as a folder and as a file", async () => {
    const limits = { ...LIMITS, packedBytes: MIB, unpackedBytes: MIB };
    const large = Buffer.alloc(MIB + 1);
    for (const extension of [writeFolder({ ...SAMPLE, large }), writeFile("large.zip", large)]) {
      expect(await faultOf(prepare({ extension }, { limits }))).toMatch(/^failed: .*limit of 1 MiB/);
    }
  });

  test.each(["ublock-origin", "privacy-badger"])("from Debian is ready: %s", async (id) => {
    const { extension, version } = await prepare(fromCatalogue(id));
    expect(version).toMatch(/^\d+\.\d+/);
    const entries = readdirSync(extension.folder, { recursive: true, withFileTypes: true });
    expect(entries.length).toBeGreaterThan(100);
    expect(entries.filter((entry) => entry.isSymbolicLink())).toEqual([]);
  });

  test("stops when aborted, without blaming the PET", async () => {
    const controller = new AbortController();
    const work = prepare({ extension: writeFolder(SAMPLE) }, { signal: controller.signal });
    controller.abort();
    await expect(work).rejects.toMatchObject({ name: "AbortError" });
  });

  test("travels as one file, the same each time", async () => {
    const first = await fetchExtension(writeFolder(SAMPLE), { folder: scratch() });
    const second = await fetchExtension(writeFolder(SAMPLE), { folder: scratch() });
    expect(readFileSync(first.file)).toEqual(readFileSync(second.file));
    expect(first.sha256).toBe((await prepare({ extension: writeFolder(SAMPLE) })).sha256);
    const { extension } = await prepare({ extension: first.file });
    expect(readFileSync(join(extension.folder, "js/mask.js"), "utf8")).toBe(SAMPLE["js/mask.js"]);
  });
});

describe("a manifest", () => {
  const withScript = (name, extra) => manifest({ content_scripts: [{ js: [name] }], ...extra });
  const both = manifest({
    background: { scripts: ["page.js"], service_worker: "worker.js", type: "module" },
  });

  test.each([
    [
      "a byte-order mark and comments",
      { "manifest.json": `\uFEFF// Ours\r\n${manifest({ a: "http://a/*" })}` },
    ],
    ["an absolute, escaped name", { "manifest.json": withScript("/a%20b.js?v=1"), "a b.js": "" }],
    ["a module, and Chromium's background missing", { "manifest.json": both, "page.js": "export {};" }],
    ["an icon missing", { "manifest.json": manifest({ icons: { 16: "gone.png" } }) }],
  ])("may have %s in Firefox", async (_, files) => {
    expect((await prepare({ extension: writeFolder(files) })).version).toBe("1.2.3");
  });

  test.each([
    [{ "a.js": "" }, {}, "it has no manifest.json"],
    [{ "dist/manifest.json": manifest(), "README.md": "" }, {}, "there is one in dist"],
    [{ "install.rdf": "<RDF/>" }, {}, "legacy add-on (install.rdf)"],
    [{ "manifest.json": '{\n"name": "a"\n"version": "1"}' }, {}, "manifest.json, line 3, is not JSON"],
    [{ "manifest.json": '{\n"permissions": ["a",\n]}' }, {}, "manifest.json, line 2, is not JSON"],
    [{ "manifest.json": Buffer.from(`\uFEFF${manifest()}`, "utf16le") }, {}, "not in UTF-8"],
    [{ "manifest.json": manifest({ version: undefined }) }, {}, "manifest.json: version: expected string"],
    [{ "manifest.json": manifest({ manifest_version: 2 }) }, { browser: "chromium" }, "Manifest V2"],
    [{ "manifest.json": withScript("gone.js") }, {}, "names gone.js, which is missing"],
    [{ "manifest.json": withScript("../extension.xpi") }, {}, "which is missing"],
    [{ "manifest.json": both, "page.js": "" }, { browser: "chromium" }, "names worker.js"],
    [{ "manifest.json": manifest({ default_locale: "en" }) }, {}, "names _locales/en/messages.json"],
    [
      { "manifest.json": withScript("a.js"), "a.js": "let a;\nlet (" },
      {},
      "a.js has a syntax error on line 2",
    ],
    [{ "manifest.json": manifest() }, { settings: { on: true } }, 'lacks the "storage" permission'],
  ])("fails with its cause, case %#", async (files, pet, cause) => {
    const extension = writeFile("broken.zip", zip(entriesOf(files)));
    const fault = await faultOf(prepare({ extension, ...pet }));
    expect(fault).toContain(`failed: ${extension}: `);
    expect(fault).toContain(cause);
  });
});

describe("a script", () => {
  const text = 'const name = "é";';

  test.each([
    ["UTF-8", Buffer.from(text)],
    ["marked UTF-8", Buffer.from(`\uFEFF${text}`)],
    ["UTF-16", Buffer.from(`\uFEFF${text}`, "utf16le")],
  ])("is read from %s", async (_, bytes) => {
    expect(await prepare({ script: writeFile("a.js", bytes) })).toEqual({
      script: text,
      sha256: sha256(bytes),
    });
  });

  test.each(["\nconst = 1;", '\nimport "./other.js";'])("fails on %j", async (broken) => {
    expect(await faultOf(prepare({ script: writeFile("a.js", broken) }))).toMatch(
      /^failed: .*error on line 2/,
    );
  });
});

describe("what is missing", () => {
  test.each(["extension", "script", "executable"])("fails a user's own %s", async (key) => {
    const path = join(scratch(), "gone");
    expect(await faultOf(prepare({ [key]: path }))).toContain(`failed: ${path}: no such file`);
  });

  test("skips a catalogue browser, and says how to add it", async () => {
    vi.stubEnv("PATH", scratch());
    expect(await faultOf(prepare(fromCatalogue("librewolf")))).toMatch(
      /^skipped: .*not on PATH.*librewolf\.net/,
    );
  });

  test("skips a Debian extension, and names its package", () => {
    const error = missing(fromCatalogue("privacy-badger").extension, "no such file");
    expect(error).toMatchObject({
      status: "skipped",
      message: expect.stringContaining("install webext-privacy-badger"),
    });
  });
});

test("an executable is found by its path or on PATH, if it may be run", async () => {
  const executable = writeFile("librewolf", "#!/bin/sh\n");
  expect(await faultOf(prepare({ executable }))).toMatch(/^failed: .*not an executable/);
  chmodSync(executable, 0o755);
  expect(await prepare({ executable })).toEqual({ executable });
  vi.stubEnv("PATH", dirname(executable));
  expect(await prepare(fromCatalogue("librewolf"))).toEqual({ executable });
});
