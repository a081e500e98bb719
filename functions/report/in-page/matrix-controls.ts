import { find, onChoice } from "./dom.ts";
import { search } from "./search.ts";

type Cell = HTMLTableCellElement;

/** The classes of the cells that each choice of rows looks for. */
const ROW_CHOICES: Readonly<Record<string, string>> = {
  masked: ".proven, .unproven",
  unmasked: ".unmasked, .tag",
  unsettled: ".unsettled",
  inconclusive: ".inconclusive, .unsettled",
  claimed: ".claimed",
  flagged: ".flagged",
};
const PAGE_ROWS = 10;

/** Makes the matrix filter, and one stop for the Tab key with arrow keys inside. */
export function wireMatrix(): void {
  const table = find<HTMLTableElement>("table.matrix");
  if (!table) return;
  const [head, ...rows] = [...table.rows];
  const columns = [...(head?.cells ?? [])].slice(1);
  const grid = rows.map((row) => [...row.cells].slice(1));
  const attributes = rows.map(({ cells: [name] }) => ({
    names: name?.textContent ?? "",
    description: name?.title,
  }));
  const petNames = columns.map(({ dataset }) => ({ names: dataset.search ?? "" }));
  let shown: Cell[][] = grid;
  let current: Cell | undefined;

  const makeCurrent = (cell: Cell | undefined): void => {
    current?.removeAttribute("tabindex");
    current = cell;
    current?.setAttribute("tabindex", "0");
  };

  const filter = (): void => {
    const hasAttribute = search(attributes, valueIn("#filter-attribute"));
    const hasPet = search(petNames, valueIn("#filter-pet"));
    const choice = valueIn("#filter-rows");
    for (const [index, column] of columns.entries()) {
      const hidden = !hasPet[index];
      if (column.hidden === hidden) continue;
      for (const cell of [column, ...grid.map((cells) => cells[index])]) if (cell) cell.hidden = hidden;
    }
    shown = rows.flatMap((row, index) => {
      const cells = grid[index]?.filter((cell) => !cell.hidden) ?? [];
      row.hidden = cells.length === 0 || !hasAttribute[index] || !isChosen(row, cells, choice);
      return row.hidden ? [] : [cells];
    });
    const pets = columns.filter((column) => !column.hidden).length;
    find("#filter-count")?.replaceChildren(
      `${shown.length} of ${rows.length} attributes, ${pets} of ${columns.length} PETs`,
    );
    makeCurrent(shown[0]?.[0]);
  };

  onChoice("#matrix .controls", filter);
  table.addEventListener("click", ({ target }) => {
    const cell = (target as Element).closest("td");
    if (!cell) return;
    makeCurrent(cell);
    cell.focus();
  });
  table.addEventListener("keydown", (event) => {
    if (!current || event.altKey || event.metaKey) return;
    const next = step(shown, current, event.key);
    if (next) makeCurrent(next);
    else if (event.key === "Enter" || event.key === " ") current.click();
    else return;
    event.preventDefault();
    next?.focus();
  });
  filter();
}

function isChosen(row: HTMLTableRowElement, cells: readonly Cell[], choice: string): boolean {
  if (choice === "study") return "study" in row.dataset;
  if (choice === "differ") return new Set(cells.map((cell) => cell.textContent)).size > 1;
  const selector = ROW_CHOICES[choice];
  return selector === undefined || cells.some((cell) => cell.matches(selector));
}

/** The cell that a key leads to. At an edge, that is the same cell. */
function step(shown: readonly Cell[][], from: Cell, key: string): Cell | undefined {
  const row = shown.findIndex((cells) => cells.includes(from));
  const column = shown[row]?.indexOf(from) ?? 0;
  const moves: Readonly<Record<string, readonly [number, number]>> = {
    ArrowUp: [row - 1, column],
    ArrowDown: [row + 1, column],
    ArrowLeft: [row, column - 1],
    ArrowRight: [row, column + 1],
    PageUp: [row - PAGE_ROWS, column],
    PageDown: [row + PAGE_ROWS, column],
    Home: [row, 0],
    End: [row, Number.POSITIVE_INFINITY],
  };
  const move = moves[key];
  return move && nearest(nearest(shown, move[0]) ?? [], move[1]);
}

function nearest<Item>(items: readonly Item[], index: number): Item | undefined {
  return items[Math.max(0, Math.min(items.length - 1, index))];
}

function valueIn(selector: string): string {
  return find<HTMLInputElement | HTMLSelectElement>(selector)?.value ?? "";
}
