// Code that runs in a browser ships as strings, so that a Lambda bundle or the package needs no file beside it.
// Each `in-page/<name>.entry.ts` (or `.entry.css`) of a step becomes the default export of its `generated/<name>.ts`.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { build } from "esbuild";
import { licenceComment } from "./bundled-licences.mjs";

const root = join(import.meta.dirname, "..");
const steps = join(root, "functions");
const ENTRY = /\.entry\.(ts|css)$/;

export async function bundlePages() {
  await writeSpecNames();
  const entries = readdirSync(steps).flatMap((step) => {
    const folder = join(steps, step, "in-page");
    const files = existsSync(folder) ? readdirSync(folder).filter((file) => ENTRY.test(file)) : [];
    return files.map((file) => [
      join(folder, file),
      join(steps, step, "generated", file.replace(ENTRY, ".ts")),
    ]);
  });
  await Promise.all(entries.map(([source, target]) => bundle(source, target)));
}

/** Parsing the specifications takes a second, so it is done only when they or their reader have changed. */
async function writeSpecNames() {
  const target = join(steps, "collect/generated/spec-names.ts");
  const sources = ["scripts/spec-names.mjs", "package-lock.json"].map((file) =>
    readFileSync(join(root, file)),
  );
  const stamp = `// ${createHash("sha256").update(Buffer.concat(sources)).digest("hex")}\n`;
  if (existsSync(target) && readFileSync(target, "utf8").startsWith(stamp)) return;
  const { specNames } = await import("./spec-names.mjs");
  writeIfChanged(target, `${stamp}export default ${JSON.stringify(await specNames())};\n`);
}

async function bundle(source, target) {
  const { outputFiles, metafile } = await build({
    entryPoints: [source],
    bundle: true,
    minify: true,
    format: "iife",
    target: "es2022",
    write: false,
    metafile: true,
  });
  const text = outputFiles[0].text + licenceComment(metafile, root);
  writeIfChanged(target, `const source: string = ${JSON.stringify(text)};\nexport default source;\n`);
}

function writeIfChanged(path, text) {
  if (existsSync(path) && readFileSync(path, "utf8") === text) return;
  mkdirSync(dirname(path), { recursive: true });
  // Commands may start side by side, and none may read half a file.
  const draft = `${path}.${process.pid}`;
  writeFileSync(draft, text);
  renameSync(draft, path);
}
