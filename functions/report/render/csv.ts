import { stringify } from "csv-stringify/sync";
import { claimsOf } from "../../../analysis/checks/claims.ts";
import { describeVerdict } from "../../../analysis/diff/wording.ts";
import { inert } from "../../../analysis/inert.ts";
import { isOpenChange } from "../../../analysis/open-changes.ts";
import { type PetReport, type Report, verdictOf, wasMeasured } from "../../../analysis/schemas/report.ts";
import { attributesOf } from "./attribute-rows.ts";

/** The matrix: a row for each attribute, a column for each PET. */
export function renderCsv(report: Report): string {
  const claims = report.pets.map(claimsOf);
  const rows = [
    ["attribute", ...report.pets.map((pet) => titleOf(pet, report.pets))],
    ...attributesOf(report).map((attribute) => [
      attribute,
      ...report.pets.map((pet, index) => describeCell(pet, attribute, claims[index] ?? [])),
    ]),
  ];
  return stringify(
    rows.map((row) => row.map(defuse)),
    { record_delimiter: "windows" },
  );
}

/** Merged runs may have measured one id in both browsers. */
function titleOf({ id, browser }: PetReport, pets: readonly PetReport[]): string {
  return pets.filter((pet) => pet.id === id).length > 1 ? `${id} (${browser})` : id;
}

function describeCell(pet: PetReport, attribute: string, claims: readonly string[]): string {
  if (!wasMeasured(pet)) return `not measured (${pet.status})`;
  const verdict = verdictOf(pet, attribute) ?? { verdict: "inconclusive" };
  return [
    describeVerdict(verdict),
    isOpenChange(verdict) && "[changed]",
    claims.includes(attribute) && "[claimed]",
  ]
    .filter(Boolean)
    .join(" ");
}

/** An apostrophe keeps a formula as text. Spreadsheets in many locales also start a new cell at a semicolon. */
function defuse(cell: string): string {
  return inert(cell).replace(/(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'");
}
