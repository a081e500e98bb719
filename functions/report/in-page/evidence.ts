import type { EvidenceData, EvidenceView } from "./data.ts";
import { element, find, tableOf } from "./dom.ts";

/** Opens the dialog for any element that names a view: a cell of the matrix, or a finding's button. */
export function wireEvidence(data: EvidenceData): void {
  const dialog = find<HTMLDialogElement>("#evidence");
  if (!dialog) return;
  document.addEventListener("click", ({ target }) => {
    // A click on the backdrop reports the dialog itself as its target.
    if (target === dialog) return dialog.close();
    const opener = (target as Element).closest<HTMLElement>("[data-view]");
    const view = opener && data.views[Number(opener.dataset.view)];
    if (!view) return;
    find("#evidence-title")?.replaceChildren(titleOf(opener));
    find("#evidence-body")?.replaceChildren(...describe(view, data));
    dialog.showModal();
    find("#evidence-body")?.scrollTo(0, 0);
  });
  dialog.querySelector("button")?.addEventListener("click", () => dialog.close());
}

function titleOf(opener: HTMLElement): string {
  if (!(opener instanceof HTMLTableCellElement)) return opener.dataset.name ?? "";
  const column = opener.closest("table")?.rows[0]?.cells[opener.cellIndex];
  return `${opener.closest("tr")?.cells[0]?.textContent} with ${column?.dataset.name}`;
}

function describe([heading, lines, columns, places]: EvidenceView, { texts, rows }: EvidenceData): Node[] {
  const text = (place: number): string => texts[place] ?? "";
  const heads = columns.map(text);
  const values = (label: string, list: readonly number[]): Node =>
    element(
      "div",
      { class: "values", "data-label": label },
      ...(list.length > 0 ? list.map((place) => element("code", {}, text(place))) : ["no reading"]),
    );
  const body = places
    .flatMap((place) => (rows[place] ? [rows[place]] : []))
    .map(([platform, outcome, cells]) => [
      element("span", {}, text(platform), " ", element("small", {}, text(outcome))),
      ...heads.map((head, column) => values(head, cells[column] ?? [])),
    ]);
  return [
    element("h3", {}, text(heading)),
    ...lines.map((place) => element("p", {}, text(place))),
    body.length > 0
      ? tableOf(["Platform", ...heads], body)
      : element("p", { class: "muted" }, "The report holds no values for this."),
  ];
}
