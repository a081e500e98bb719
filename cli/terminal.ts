import Table from "cli-table3";
import { inert } from "../analysis/inert.ts";

export { inert };

/** Like `inert`, for text whose line breaks are ours. */
export function inertLines(text: string): string {
  return text.split("\n").map(inert).map(withoutCommands).join("\n");
}

/**
 * GitHub's runner obeys a line that starts with `::`, even after blanks, and `##[` anywhere. Azure's obeys `##vso[`.
 * This acts on whole lines, since wrapping and tables decide what starts one. In JSON, the escapes parse back.
 */
function withoutCommands(line: string): string {
  return line
    .replace(/^([\s\p{Cf}\p{M}]*):(?=[\p{Cf}\p{M}]*:)/u, "$1\\u003a")
    .replace(/(?<=#[\p{Cf}\p{M}]*)#(?=[\p{Cf}\p{M}]*(?:vso)?\[)/giu, "\\u0023");
}

const BORDERS =
  "top top-mid top-left top-right bottom bottom-mid bottom-left bottom-right left left-mid mid mid-mid right right-mid";

/** A borderless table whose cells are inert. Columns of numbers are aligned right. */
export function formatTable(head: readonly string[], rows: readonly (readonly string[])[]): string {
  const table = new Table({
    head: [...head],
    chars: { ...Object.fromEntries(BORDERS.split(" ").map((border) => [border, ""])), middle: "  " },
    style: { head: [], border: [], "padding-left": 0, "padding-right": 0 },
    colAligns: head.map((_, column) =>
      rows.every((row) => /^[-+\d.,% ±≤]*$/.test(row[column] ?? "")) ? "right" : "left",
    ),
  });
  table.push(...rows.map((row) => row.map(inert)));
  return table.toString().replace(/ +$/gm, "");
}

export function print(text: string): void {
  process.stdout.write(`${inertLines(text)}\n`);
}

/** Progress and warnings go to stderr. */
export function tell(text: string): void {
  process.stderr.write(`${inertLines(text)}\n`);
}

export function printJson(document: unknown): void {
  // JSON leaves some control characters bare. Their escapes parse back to the same document.
  print(JSON.stringify(document, null, 2));
}
