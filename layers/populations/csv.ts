import { InputError } from "../../analysis/errors.ts";
import { LIMITS } from "../files/limits.ts";
import { splitLines } from "../files/text.ts";
import { RecordSplitter } from "./csv-records.ts";
import { FIELD_TOO_LONG, type Intake } from "./intake.ts";
import { openColumns } from "./nested-rows.ts";

const DELIMITERS = [",", "\t", ";", "|"];
/** Text never holds this, so a file of one column is not split at all. */
const NO_DELIMITER = "\0";
const HEADER_WITHIN_LINES = 50;
/** A header that starts within those lines may run on past them. */
const TOP_LINES = 4 * HEADER_WITHIN_LINES;
const TOTAL = /^(grand |sub)?totals?:?$/i;
/** What a comma leaves of "(KHTML, like Gecko)" without quotes. */
const CUT_USER_AGENT = /\(KHTML$/;
const TOTAL_NOTE = 'Lines that start with "Total" were not read as visitors.';

interface Header {
  readonly line: number;
  /** A quoted name may hold line breaks. */
  readonly lastLine: number;
  readonly delimiter: string;
  readonly names: readonly string[];
}

/** Reads delimited text. The header is the line near the top that names the most attributes. */
export async function readCsv(chunks: AsyncIterable<string>, intake: Intake): Promise<void> {
  const top: string[] = [];
  let body: Body | undefined;
  const begin = (): Body => {
    const header = findHeader(top.slice(0, TOP_LINES), intake);
    const started = new Body(header, intake);
    started.feed(top.splice(0).slice(header.lastLine));
    return started;
  };
  for await (const lines of splitLines(intake.options.path, chunks)) {
    if (body) body.feed(lines);
    else {
      for (const line of lines) top.push(line);
      if (top.length >= TOP_LINES) body = begin();
    }
  }
  (body ?? begin()).end();
}

function findHeader(lines: readonly string[], intake: Intake): Header {
  const { path, delimiter: given } = intake.options;
  let best: Header | undefined;
  let bestScore = 0;
  for (const [index, text] of lines.slice(0, HEADER_WITHIN_LINES).entries()) {
    if (best && index < best.lastLine) continue;
    for (const delimiter of given ? [given] : DELIMITERS) {
      const splitter = new RecordSplitter(delimiter);
      let progress = splitter.feed(text);
      let lastLine = index + 1;
      while (progress === "open" && lastLine < lines.length)
        progress = splitter.feed(lines[lastLine++] ?? "");
      if (progress !== "whole" && splitter.cells.length <= LIMITS.columns) continue;
      const names = splitter.cells;
      const short = names.filter((name) => name !== "" && name.length <= 200);
      const attributes = intake.table.columnMap.countAttributes(short);
      // Of two lines that name as many attributes, the narrower is a title.
      const score = attributes === 0 ? 0 : attributes + Math.min(short.length, 2) / 4;
      if (score <= bestScore) continue;
      bestScore = score;
      best = { line: index + 1, lastLine, delimiter: names.length > 1 ? delimiter : NO_DELIMITER, names };
    }
  }
  if (best) return best;
  const first = lines.findIndex((line) => line.trim() !== "");
  if (first === -1) throw new InputError(`${path}: the file is empty`);
  if (lines[0]?.startsWith("version https://git-lfs")) {
    throw intake.errorAt(1, 'this is a Git LFS pointer, not the data; run "git lfs pull"');
  }
  throw intake.errorAt(
    first + 1,
    `no header: none of the first ${HEADER_WITHIN_LINES} lines names a known column. Name columns by attribute id, such as userAgent or screen.width, or map them in population.columns`,
  );
}

/** The rows under a header. */
class Body {
  readonly #header: Header;
  readonly #intake: Intake;
  readonly #splitter: RecordSplitter;
  readonly #takeRow: (cells: readonly string[], line: number) => void;
  /** The columns up to the last one that has a name. */
  readonly #width: number;
  #line: number;
  #recordLine = 0;
  /** Whether the rows end with a field that the header lacks. The first row settles it. */
  #hasUnnamedLast: boolean | undefined;

  constructor(header: Header, intake: Intake) {
    this.#header = header;
    this.#intake = intake;
    this.#splitter = new RecordSplitter(header.delimiter);
    this.#takeRow = openColumns(intake, header.names, header.line);
    this.#width = header.names.findLastIndex((name) => name !== "") + 1;
    this.#line = header.lastLine;
  }

  feed(lines: readonly string[]): void {
    for (const line of lines) {
      this.#line++;
      if (!this.#splitter.isOpen) {
        // DOS programs end a file with Ctrl-Z.
        if (line === "" || line === "\x1a") continue;
        this.#recordLine = this.#line;
      }
      const progress = this.#splitter.feed(line);
      if (progress === "whole") this.#take(this.#splitter.cells);
      else if (progress === "broken") {
        throw this.#error('a quoted field is not closed where it ends; write a quote inside one as ""');
      } else if (progress === "too long") {
        throw this.#error(
          this.#splitter.isOpen
            ? `${FIELD_TOO_LONG}, or its quote is never closed`
            : `there are more fields than the limit of ${LIMITS.columns}`,
        );
      }
    }
  }

  end(): void {
    if (this.#splitter.isOpen) throw this.#error("a quote opens here and is never closed");
  }

  #take(cells: readonly string[]): void {
    const { names, line } = this.#header;
    if (cells.every((cell) => cell === "")) return;
    // Files that were joined end to end repeat their header.
    if (cells.length === names.length && cells.every((cell, column) => cell === names[column])) return;
    // A spreadsheet's sums would pass for a visitor, and in a weighted file for half of them all.
    if (TOTAL.test(cells[0] as string)) {
      if (!this.#intake.notes.includes(TOTAL_NOTE)) this.#intake.notes.push(TOTAL_NOTE);
      return;
    }
    this.#hasUnnamedLast ??= this.#findUnnamedLast(cells);
    if (this.#hasUnnamedLast) {
      if (cells.length !== names.length + 1)
        throw this.#error(`${cells.length} fields, but the rows above have ${names.length + 1}`);
      this.#takeRow(cells, this.#recordLine);
      return;
    }
    const isTooWide = cells.length > names.length && cells.slice(names.length).some((cell) => cell !== "");
    if (isTooWide || cells.length < this.#width) {
      const fix = isTooWide ? "; quote values that hold the delimiter, or name every column" : "";
      throw this.#error(`${cells.length} fields, but the header on line ${line} has ${this.#width}${fix}`);
    }
    this.#takeRow(cells, this.#recordLine);
  }

  /** Unless the layout is known to have it, a field too many may be anywhere in the row, and shift the others. */
  #findUnnamedLast(cells: readonly string[]): boolean {
    const { name, unnamedLast } = this.#intake.table.columnMap.layout;
    if (!unnamedLast || cells.length !== this.#header.names.length + 1) return false;
    if (cells.some((cell) => CUT_USER_AGENT.test(cell))) return false;
    this.#intake.notes.push(
      `Each row ends with a field that has no header, as ${name} writes it. It was left out.`,
    );
    return true;
  }

  #error(cause: string): InputError {
    return this.#intake.errorAt(this.#recordLine, cause);
  }
}
