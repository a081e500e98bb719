import { ATTRIBUTES, isAttributeId } from "../../../../analysis/attributes.ts";
import { claimsOf } from "../../../../analysis/checks/claims.ts";
import { kindOf } from "../../../../analysis/checks/list.ts";
import { describeVerdict } from "../../../../analysis/diff/wording.ts";
import { isOpenChange } from "../../../../analysis/open-changes.ts";
import type { Finding } from "../../../../analysis/schemas/finding.ts";
import { type PetReport, type Report, verdictOf, wasMeasured } from "../../../../analysis/schemas/report.ts";
import type { Verdict } from "../../../../analysis/schemas/verdict.ts";
import { attributesOf } from "../attribute-rows.ts";
import { BROWSER_NAMES, nameOf } from "../format.ts";
import { explainVerdict, LOOKS, lookOf, wordsOf } from "./cells.ts";
import type { Section } from "./document.ts";
import type { EvidencePool } from "./evidence.ts";
import { type Html, html } from "./html.ts";
import { petLabel, select, statusBadge } from "./parts.ts";
import { verdictTable } from "./value-table.ts";

interface Cell {
  readonly verdict: Verdict;
  readonly isClaimed: boolean;
  readonly findings: readonly Finding[];
}

interface Row {
  readonly attribute: string;
  readonly cells: readonly Cell[];
}

/** With more columns than this, cells hold a shape and no words. */
const MOST_ROOMY_COLUMNS = 7;

export function matrixSection(
  report: Report,
  pets: readonly PetReport[],
  pool: EvidencePool,
): Section | undefined {
  const claims = pets.map(claimsOf);
  const rows = attributesOf(report).map((attribute) => ({
    attribute,
    cells: pets.map((pet, index) => ({
      verdict: verdictOf(pet, attribute) ?? { verdict: "inconclusive" as const },
      isClaimed: claims[index]?.includes(attribute) ?? false,
      findings: pet.findings.filter((finding) => finding.attribute === attribute),
    })),
  }));
  if (rows.length === 0) return undefined;
  const isDense = pets.length > MOST_ROOMY_COLUMNS;
  const absent = report.pets.filter((pet) => !wasMeasured(pet));
  return {
    id: "matrix",
    label: "Attributes",
    title: "What each PET masks",
    lead: "Open a verdict to see the values behind it. Arrow keys move between verdicts, and Enter opens one.",
    body: html`${filters(pets.length)}${legend()}
      <div class="scroll matrix-frame"><table class="matrix ${isDense ? "dense" : "roomy"}" role="grid" aria-labelledby="matrix-title">
        <thead><tr><th scope="col">Attribute</th>${pets.map(columnHead)}</tr></thead>
        <tbody>${rows.sort((a, b) => interestOf(b) - interestOf(a)).map((row) => renderRow(row, isDense, pool))}</tbody>
      </table></div>
      ${absent.length > 0 && html`<p class="note">Not measured, so not in the matrix: ${absent.map((pet) => html`${petLabel(pet)} `)}</p>`}`,
  };
}

function filters(pets: number): Html {
  const search = (id: string, label: string): Html =>
    html`<div><label for="${id}">${label}</label><input id="${id}" type="search" spellcheck="false"></div>`;
  return html`<div class="controls scripted">
    ${search("filter-attribute", "Filter attributes")}${search("filter-pet", "Filter PETs")}
    ${select("filter-rows", "Rows", [
      ["all", "All"],
      ...(pets > 1 ? [["differ", "Where the PETs differ"] as const] : []),
      ["masked", "Masked"],
      ["unsettled", "Changed, but unsettled"],
      ["unmasked", "Unmasked"],
      ["inconclusive", "Inconclusive"],
      ["claimed", "Claimed"],
      ["flagged", "With a finding"],
      ["study", "In the 2018 study"],
    ])}
    <p id="filter-count" class="muted" role="status"></p>
  </div>`;
}

function legend(): Html {
  const looks = Object.entries(LOOKS).map(
    ([look, { glyph, meaning }]) =>
      html`<li><span class="key ${look}" aria-hidden="true">${glyph}</span> ${meaning}</li>`,
  );
  return html`<ul class="legend">${looks}
    <li><span class="key" aria-hidden="true"><sup>C</sup></span> claimed by the PET</li>
    <li><span class="key" aria-hidden="true"><sup>!</sup></span> has a finding</li>
  </ul>`;
}

function columnHead(pet: PetReport): Html {
  const browser = BROWSER_NAMES[pet.browser];
  return html`<th scope="col" title="${nameOf(pet)}" data-name="${nameOf(pet)}" data-search="${nameOf(pet)} ${pet.id} ${browser}"><div><bdi>${nameOf(pet)}</bdi>
    <small>${browser} ${statusBadge(pet)}</small></div></th>`;
}

/** Rows that some PET is proven to mask come first, and those that nothing could decide come last. */
function interestOf({ cells }: Row): number {
  if (cells.some(({ verdict, findings }) => lookOf(verdict, findings) === "proven")) return 3;
  if (cells.some(({ verdict }) => isOpenChange(verdict))) return 2;
  if (cells.some((cell) => cell.verdict.verdict === "masked" || cell.isClaimed || isFlagged(cell))) return 2;
  return cells.some((cell) => cell.verdict.verdict === "unmasked") ? 1 : 0;
}

function isFlagged({ findings }: Cell): boolean {
  return findings.some((finding) => !kindOf(finding).isMinor);
}

function renderRow({ attribute, cells }: Row, isDense: boolean, pool: EvidencePool): Html {
  const known = isAttributeId(attribute) ? ATTRIBUTES[attribute] : undefined;
  return html`<tr${known?.study && html` data-study`}><th scope="row" title="${known?.description}">${attribute}</th>${cells.map(
    (cell) => renderCell(cell, isDense, pool),
  )}</tr>`;
}

function renderCell(cell: Cell, isDense: boolean, pool: EvidencePool): Html {
  const { verdict, isClaimed, findings } = cell;
  const look = lookOf(verdict, findings);
  const flagged = isFlagged(cell);
  const lines = [
    ...explainVerdict(verdict, findings),
    ...(isClaimed ? ["The PET claims to mask this."] : []),
    ...findings.map(({ kind, message }) => `Finding (${kind}): ${message ?? kindOf({ kind }).meaning}`),
  ];
  const view = pool.add(describeVerdict(verdict), lines, verdictTable(verdict));
  const words = wordsOf(verdict, findings);
  const label = [...new Set([verdict.verdict, words]), isClaimed && "claimed", flagged && "has a finding"];
  const classes = [look, isClaimed && "claimed", flagged && "flagged"];
  // The style sheet draws the marks, so that they stay out of the cell's text, which its label must contain.
  const marks = `${isClaimed ? "C" : ""}${flagged ? "!" : ""}`;
  return html`<td class="${classes.filter(Boolean).join(" ")}" data-view="${view}" aria-label="${label.filter(Boolean).join(", ")}">${LOOKS[look].glyph}${!isDense && html`<span> ${words}</span>`}${marks && html`<sup data-marks="${marks}"></sup>`}</td>`;
}
