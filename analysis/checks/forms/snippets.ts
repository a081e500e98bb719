import { expressionFor, SUM } from "../../contexts/snippets.ts";

// JavaScript for the console. Each logs what it sees, and resolves to it.

export const SHOW_HEADERS =
  "// Reload the page, and read its request's raw headers in the Network tab or on the server.";

export function showValue(attribute: string): string | undefined {
  if (attribute.startsWith("header.")) return SHOW_HEADERS;
  return withRead(attribute, "{ value: await read(window) }");
}

export function showTwice(attribute: string): string | undefined {
  return withRead(attribute, "{ first: await read(window), second: await read(window) }");
}

export function showSizes(attributes: readonly string[]): string {
  const fields = attributes.map((attribute) => `${JSON.stringify(attribute)}: ${expressionFor(attribute)}`);
  return logging(["const w = window;"], `{ ${fields.join(", ")} }`);
}

function withRead(attribute: string, seen: string): string | undefined {
  const read = expressionFor(attribute);
  return (
    read && logging([...(read.includes("sum(") ? [SUM] : []), `const read = async (w) => ${read};`], seen)
  );
}

function logging(helpers: readonly string[], seen: string): string {
  const lines = [...helpers, `const seen = ${seen};`, "console.log(seen);", "return seen;"];
  return ["(async () => {", ...lines.map((line) => `  ${line}`), "})();"].join("\n");
}
