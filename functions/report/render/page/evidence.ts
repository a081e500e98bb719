import { inert } from "../../../../analysis/inert.ts";
import {
  describeValue,
  isObject,
  markerOf,
  type Value,
  valueKey,
} from "../../../../analysis/schemas/value.ts";
import type { ListedValues } from "../../../../analysis/schemas/verdict.ts";
import type { EvidenceData, EvidenceRow, EvidenceView } from "../../in-page/data.ts";
import { type Html, html } from "./html.ts";
import type { ValueColumn, ValueTable } from "./value-table.ts";

const LONGEST_VALUE = 2000;
/** An object with no more keys than this is shown whole, such as two values that contradict each other. */
const FEW_KEYS = 4;

/** Gathers what the evidence dialog can show, while the sections are written. */
export class EvidencePool {
  readonly #texts = new Pool<string>();
  readonly #rows = new Pool<EvidenceRow>();
  readonly #views = new Pool<EvidenceView>();

  /** Returns the number by which an element's `data-view` opens it. */
  add(heading: string, lines: readonly string[], { rows, columns }: ValueTable): number {
    const text = (line: string): number => this.#texts.add(inert(line));
    const places = rows.map((row) => {
      const { outcome, cells } = describeRow(row, columns);
      return this.#rows.add([text(row.platform), text(outcome), cells.map((cell) => cell.map(text))]);
    });
    const heads = columns.map(({ title, where }) => text(where ? `${title}, ${where}` : title));
    return this.#views.add([text(heading), lines.map(text), heads, places]);
  }

  data(): EvidenceData {
    return { texts: this.#texts.items, rows: this.#rows.items, views: this.#views.items };
  }
}

export function evidenceDialog(): Html {
  return html`<dialog id="evidence" aria-labelledby="evidence-title">
    <div class="dialog-head"><h2 id="evidence-title">Evidence</h2><button type="button">Close</button></div>
    <div id="evidence-body" tabindex="0" role="group" aria-label="Evidence"></div>
  </dialog>`;
}

class Pool<Item> {
  readonly items: Item[] = [];
  readonly #places = new Map<string, number>();

  add(item: Item): number {
    const key = typeof item === "string" ? item : JSON.stringify(item);
    const place = this.#places.get(key) ?? this.items.push(item) - 1;
    this.#places.set(key, place);
    return place;
  }
}

function describeRow(
  row: ListedValues,
  columns: readonly ValueColumn[],
): { outcome: string; cells: string[][] } {
  const cells = columns.map(({ pick }) => pick(row));
  const equalKeys = keysEqualThroughout(cells.flat());
  const describe = (value: Value): string => {
    const kept = isRecord(value) && Object.entries(value).filter(([key]) => !equalKeys.has(key));
    return describeValue(kept ? Object.fromEntries(kept) : value, LONGEST_VALUE);
  };
  const outcome = [
    columns.length === 2 && compareArms(row),
    row.emulated && "emulated",
    row.omitted && `${row.omitted} more values not listed`,
    equalKeys.size > 0 && `${equalKeys.size} equal ${equalKeys.size === 1 ? "key" : "keys"} not shown`,
  ];
  return {
    outcome: outcome.filter(Boolean).join(", "),
    cells: cells.map((values) => values.map(describe)),
  };
}

function compareArms({ baseline, pet }: ListedValues): string {
  if (baseline.length === 0 || pet.length === 0) return "no comparison";
  const keysOf = (values: readonly Value[]): string => values.map(valueKey).sort().join("\n");
  return keysOf(baseline) === keysOf(pet) ? "same" : "differs";
}

/** In a large object, the one key that changed would be lost among those that did not. */
function keysEqualThroughout(values: readonly Value[]): Set<string> {
  const [first, ...others] = values;
  if (!isRecord(first) || Object.keys(first).length <= FEW_KEYS) return new Set();
  if (!others.every(isRecord) || new Set(values.map(valueKey)).size < 2) return new Set();
  const isEqual = ([key, item]: [string, Value]): boolean =>
    others.every((other) => Object.hasOwn(other, key) && valueKey(other[key] ?? null) === valueKey(item));
  return new Set(
    Object.entries(first)
      .filter(isEqual)
      .map(([key]) => key),
  );
}

function isRecord(value: Value | undefined): value is { [key: string]: Value } {
  return isObject(value) && markerOf(value) === undefined;
}
