import type { PetReport } from "../../../../analysis/schemas/report.ts";
import type { Tone } from "../answer/effect.ts";
import { BROWSER_NAMES, nameOf } from "../format.ts";
import { type Content, type Html, html } from "./html.ts";

export type { Tone };

export interface Column {
  readonly title: string;
  readonly isNumber?: boolean;
}

export function badge(text: string, tone: Tone = "plain"): Html {
  return html`<span class="badge ${tone}">${text}</span>`;
}

export function statusBadge({ status }: Pick<PetReport, "status">): Content {
  return status !== "ok" && badge(status, status === "failed" || status === "blocked" ? "bad" : "warn");
}

/** A PET's name, which never stands without the warning that its evidence is incomplete. */
export function petLabel(pet: PetReport): Html {
  return html`<bdi>${nameOf(pet)}</bdi> ${statusBadge(pet)}`;
}

/** Begins a PET's row in a list of both browsers' PETs. */
export function petHead(pet: PetReport): Html {
  return html`<b>${petLabel(pet)}</b> <span class="muted">${BROWSER_NAMES[pet.browser]} ·</span>`;
}

/** The id of the element that holds a PET's findings. Every PET of a report has one, and a link to it opens them. */
export function findingsAnchor({ id, browser }: Pick<PetReport, "id" | "browser">): string {
  const safe = id.replace(/[^a-z\d-]/gi, (unit) => `_${unit.charCodeAt(0).toString(16)}_`);
  return `findings-${browser}-${safe}`;
}

export function numbers(...titles: readonly string[]): Column[] {
  return titles.map((title) => ({ title, isNumber: true }));
}

/**
 * A table that scrolls, also by keyboard, where it does not fit. Each row's first cell is its header.
 * A column with nothing in it is left out. On a phone, a table without figures stacks each row's cells.
 */
export function table(
  label: string,
  columns: readonly (string | Column)[],
  rows: readonly (readonly Content[])[],
): Html {
  const kept = columns
    .map((column, index) => ({ index, ...(typeof column === "string" ? { title: column } : column) }))
    .filter(({ index }) => rows.some((row) => html`${row[index]}`.markup !== ""));
  const isStacked = !kept.some((column: Column) => column.isNumber);
  const align = (column: Column): Content => column.isNumber && html` class="number"`;
  const caption = ({ title }: Column): Content =>
    isStacked && kept.length > 2 && html` data-label="${title}"`;
  const cells = (row: readonly Content[]): Html[] =>
    kept.map((column) =>
      column.index === 0
        ? html`<th scope="row">${row[0]}</th>`
        : html`<td${align(column)}${caption(column)}>${row[column.index]}</td>`,
    );
  return html`<div class="scroll" role="group" aria-label="${label}" tabindex="0"><table${isStacked && html` class="stacked"`}>
    <thead><tr>${kept.map((column) => html`<th scope="col"${align(column)}>${column.title}</th>`)}</tr></thead>
    <tbody>${rows.map((row) => html`<tr>${cells(row)}</tr>`)}</tbody>
  </table></div>`;
}

export function disclosure(summary: Content, body: Content, isOpen = false): Html {
  return html`<details${isOpen && html` open`}><summary>${summary}</summary>${body}</details>`;
}

/** Code to paste elsewhere. Line ends are elements, because text keeps no control character. */
export function snippet(code: string): Html {
  return html`<div class="snippet">
    <pre tabindex="0">${code.split("\n").map((line, index) => html`${index > 0 && html`<br>`}${line}`)}</pre>
    <p class="scripted"><button type="button">Copy</button> <span class="muted" role="status"></span></p>
  </div>`;
}

export function bullets(items: readonly Content[]): Html {
  return html`<ul>${items.map((item) => html`<li>${item}</li>`)}</ul>`;
}

/** Terms and their values. A term without a value is left out. */
export function factList(facts: readonly (readonly [term: Content, value: Content])[]): Html {
  const known = facts.filter(([, value]) => value !== undefined && value !== false && value !== "");
  return html`<dl class="facts">${known.map(([term, value]) => html`<dt>${term}</dt><dd>${value}</dd>`)}</dl>`;
}

export function select(id: string, label: string, options: readonly (readonly [string, string])[]): Html {
  const choices = options.map(([value, text]) => html`<option value="${value}">${text}</option>`);
  return html`<div><label for="${id}">${label}</label><select id="${id}">${choices}</select></div>`;
}

export function codes(ids: readonly string[]): Html[] {
  return ids.map((id, index) => html`${index > 0 && ", "}<code>${id}</code>`);
}
