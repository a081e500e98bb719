import { cpSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { schemaFiles } from "../../functions/report/render/files.ts";
import manifest from "../../package.json" with { type: "json" };
import { openByAddress, startCheck } from "../support/check.ts";
import { ROOT, readRun } from "../support/run-cli.ts";
import { install, oldestNode, pack, shell, snapshot } from "./npm.ts";

// These tests need the npm registry, as a user's install does.

const CONFIG = {
  platforms: ["berlin"],
  pets: [{ id: "no-3d", browser: "chromium", flags: ["--disable-3d-apis"], runner: "headless" }],
  reloads: 2,
  deepChecks: false,
  // `check` does the tasks.
  costs: false,
};

const ways = {};
let node20: string;
let packed: string[];

beforeAll(async () => {
  const repository = await snapshot();
  node20 = await oldestNode();
  const fromTarball = async () => {
    const { tarball, files } = await pack(repository);
    packed = files;
    return install(tarball);
  };
  [ways.tarball, ways.git] = await Promise.all([
    fromTarball(),
    install(`git+${pathToFileURL(repository)}`, node20),
  ]);
});

describe.each([
  ["tarball", process.version],
  ["git", "v20.20."],
])("installed from %s, on Node %s", (way, version) => {
  test("evaluates a PET, and writes its report and page", async () => {
    const { folder, run } = ways[way];
    expect((await run("node", "--version")).stdout).toContain(version);
    expect((await run("maskmeter", "--version")).stdout).toBe(`${manifest.version}\n`);
    writeFileSync(join(folder, "config.json"), JSON.stringify(CONFIG));
    const args = [
      "--config",
      "config.json",
      "--out",
      "out",
      "--csv",
      "matrix.csv",
      "--markdown",
      "summary.md",
    ];
    const { stderr } = await run("maskmeter", "run", ...args);

    expect(stderr).not.toMatch(/Warning/);
    const pet = readRun(join(folder, "out")).pet("no-3d");
    expect(pet).toMatchObject({ status: "ok", attributes: { "webgl.renderer": { verdict: "masked" } } });
    expect(pet.score.worst.entropy).toBeGreaterThan(0);
    expect(readFileSync(join(folder, "out/index.html"), "utf8")).toContain("Should I install it?");
    expect(readFileSync(join(folder, "matrix.csv"), "utf8")).toContain("webgl.renderer,masked");
    expect((await run("maskmeter", "diff", "out", "out")).stdout).toContain("no verdict or finding changed");
    await expect(run("maskmeter", "recheck", "no-such-cause", "--out", "out")).rejects.toThrow(
      /has no cause/,
    );
  });

  test("checks a browser that is opened by address", async () => {
    const { folder } = ways[way];
    const check = await startCheck(["--json"], {
      cwd: folder,
      main: join(folder, "node_modules/.bin/maskmeter"),
    });
    for (const address of check.addresses) await openByAddress("chromium", address);
    expect(JSON.parse((await check.finished).stdout).pets).toMatchObject([{ status: "ok", maskedCount: 0 }]);
  });

  test("brings neither CDK nor a compiler", () => {
    const has = (name: string) => existsSync(join(ways[way].folder, "node_modules", name));
    const names = ["puppeteer-core", "aws-cdk-lib", "aws-cdk", "constructs", "typescript", "esbuild", "node"];
    expect(names.filter(has)).toEqual(["puppeteer-core"]);
  });

  test("ships the schemas and the licences", async () => {
    const { folder, run } = ways[way];
    const script = 'JSON.stringify(require("maskmeter/schemas/report.schema.json").required)';
    expect((await run("node", "--print", script)).stdout).toContain("schemaVersion");
    const read = (path: string) => readFileSync(join(folder, "node_modules/maskmeter", path), "utf8");
    for (const { name, body } of schemaFiles()) expect(read(`dist/${name}`)).toBe(body);
    expect(read("LICENSE")).toContain("MIT License");
    expect(read("dist/layers/populations/default/LICENSE.md")).toContain("Apache License");
  });
});

test("the package holds no source or test, and declares every package that it imports", () => {
  expect(packed.filter((path) => !/^(dist\/|docs\/|LICENSE$|README\.md$|package\.json$)/.test(path))).toEqual(
    [],
  );
  const imported = packed
    .filter((path) => path.endsWith(".js") && !path.includes("/generated/"))
    .map((path) => readFileSync(join(ways.tarball.folder, "node_modules/maskmeter", path), "utf8"))
    .flatMap((code) => [
      ...code.matchAll(/(?:^(?:import|export) .* from |import\()"((?:@[\w-]+\/)?\w[\w:-]*)/gm),
    ])
    .map(([, name]) => name);
  const declared = { ...manifest.dependencies, ...manifest.peerDependencies };
  expect(imported).toContain("zod");
  expect(imported.filter((name) => !isBuiltin(name) && !(name in declared))).toEqual([]);
});

describe("in a team's TypeScript project", () => {
  const compile = (...args: string[]) =>
    ways.tarball.run(
      join(ROOT, "node_modules/.bin/tsc"),
      ...["--strict", "--module", "nodenext", "--target", "es2022"],
      ...["--types", "node", "--typeRoots", join(ROOT, "node_modules/@types"), ...args],
    );

  beforeAll(() => cpSync(join(import.meta.dirname, "consumer"), ways.tarball.folder, { recursive: true }));

  test("the types compile, and the functions agree with the command", async () => {
    const { folder } = ways.tarball;
    await compile("program.mts");
    const { stdout } = await shell(folder, node20)("node", "program.mjs");
    expect(JSON.parse(stdout)).toEqual({
      verdict: "masked",
      changes: [],
      passed: true,
      score: readRun(join(folder, "out")).pet("no-3d").score.best,
      searched: 4,
      isError: true,
    });
  });

  test("a three-line CDK app synthesizes, as CommonJS on Node 20.20", async () => {
    const { folder, run } = ways.tarball;
    const versionOf = (name: string) =>
      JSON.parse(readFileSync(join(ROOT, "node_modules", name, "package.json"), "utf8")).version;
    await run(
      "npm",
      "install",
      ...Object.keys(manifest.peerDependencies).map((name) => `${name}@${versionOf(name)}`),
    );
    await compile("--skipLibCheck", "app.cts");
    await shell(folder, node20, { CDK_OUTDIR: "cdk.out" })("node", "app.cjs");

    const out = join(folder, "cdk.out");
    const { Resources } = JSON.parse(readFileSync(join(out, "Maskmeter.template.json"), "utf8"));
    const types = Object.values(Resources).map(({ Type }) => Type);
    expect(types).toEqual(
      expect.arrayContaining(["AWS::StepFunctions::StateMachine", "AWS::ECS::TaskDefinition"]),
    );
    const assets = readdirSync(out).map((name) => join(out, name));
    const holding = (file: string) =>
      assets.filter((asset) => statSync(asset).isDirectory() && existsSync(join(asset, file)));
    expect(holding("index.mjs").length).toBeGreaterThanOrEqual(5);
    expect(holding("Dockerfile")).toHaveLength(1);
    expect(holding("nodejs/node_modules/@sparticuz/chromium/bin/chromium.br")).toHaveLength(1);
  });
});
