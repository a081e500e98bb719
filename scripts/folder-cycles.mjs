// Part of `npm run lint`. Biome refuses a cycle between files; this refuses one between folders.
import { globSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";

const SOURCE = "{analysis,layers,functions,cli,infra}/**/*.ts";
const RELATIVE_IMPORT = /(?:from |import ?\(?)"(\.[^"]+)"/g;

/** For each folder or file: the neighbours in the same parent that it imports from, each with an example. */
const imports = new Map();
for (const file of globSync(SOURCE).filter((path) => !path.includes("generated"))) {
  for (const [, specifier] of readFileSync(file, "utf8").matchAll(RELATIVE_IMPORT)) {
    const target = join(dirname(file), specifier);
    const [from, to] = [file.split(sep), target.split(sep)];
    const depth = 1 + from.findIndex((name, index) => name !== to[index]);
    const [importer, imported] = [from, to].map((names) => names.slice(0, depth).join("/"));
    imports.set(importer, (imports.get(importer) ?? new Map()).set(imported, `${file} imports ${target}`));
  }
}

const cleared = new Set();
function refuseCycles(trail) {
  const last = trail.at(-1);
  if (cleared.has(last)) return;
  for (const next of imports.get(last)?.keys() ?? []) {
    if (trail.includes(next)) {
      const cycle = [...trail.slice(trail.indexOf(next)), next];
      const examples = cycle.slice(1).map((name, index) => imports.get(cycle[index]).get(name));
      console.error(`These import each other: ${cycle.join(" -> ")}\n  ${examples.join("\n  ")}`);
      process.exitCode = 1;
    } else refuseCycles([...trail, next]);
  }
  cleared.add(last);
}
for (const start of imports.keys()) refuseCycles([start]);
