import { KIT } from "./kit.ts";
import { PATIENCE_MS } from "./records.ts";
import type { Task } from "./task.ts";

const WHERE = '// Run this on the page of "maskmeter serve", which has the sample files.';

/** JavaScript for the console that does the task. It logs, and resolves to, whether it `works` and how long it took. */
export function snippetOf({ run, spoilsPage }: Task): string {
  if (typeof run === "string") return run;
  const source = String(run);
  const used = Object.entries(KIT).filter(([name]) => new RegExp(`\\b${name}\\b`).test(source));
  const lines = [
    ...(used.some(([name]) => name.startsWith("sample")) ? [WHERE] : []),
    ...(spoilsPage ? ["// Reload the page afterwards."] : []),
    "(async () => {",
    "  const kit = {",
    ...used.map(([name, helper]) => `    ${name}: ${String(helper).replaceAll("\n", "\n    ")},`),
    "  };",
    `  const task = { ${source} };`,
    "  const began = performance.now();",
    `  const late = new Promise((resolve) => setTimeout(resolve, ${PATIENCE_MS}, "it never finished"));`,
    "  const fault = await Promise.race([task.run(kit).catch(String), late]);",
    "  const seen = { works: !fault, fault, milliseconds: performance.now() - began };",
    '  for (const element of document.querySelectorAll("[data-task]")) element.remove();',
    "  console.log(seen);",
    "  return seen;",
    "})();",
  ];
  // Where Node runs TypeScript, it leaves spaces in place of the types.
  return lines
    .join("\n")
    .replace(/(?<=\S) {2,}(?=\S)/g, " ")
    .replace(/ +$/gm, "");
}
