// Fills in the page for people. The server wrote it for a browser that runs no script.
import { describeValue } from "../../../analysis/schemas/value.ts";
import type { Values } from "./read.ts";

const PATIENCE_MS = 30_000;
const root = document.documentElement;

showStatus("Reading…");
for (const cell of document.querySelectorAll(".unread")) cell.textContent = "";

const overdue = setTimeout(
  () => showStatus("Your browser has not given its values yet. Bring this tab to the front, or reload it."),
  PATIENCE_MS,
);

document.addEventListener("fingerprint", (event) => {
  clearTimeout(overdue);
  showValues((event as CustomEvent<Values>).detail);
  showStatus("This is what any site can read from your browser.");
});

// The script that reads comes first in the page, so it may have failed already.
showFailure();
new MutationObserver(showFailure).observe(root, { attributeFilter: ["data-state"] });

function showFailure(): void {
  if (root.dataset.state !== "error") return;
  clearTimeout(overdue);
  showStatus(
    `Only the headers are shown, because the script that reads the rest failed: ${root.dataset.message}`,
  );
}

/** Values come from the browser and its extensions, so they stay text. */
function showValues(values: Values): void {
  for (const row of document.querySelectorAll<HTMLElement>("tr[data-attribute]")) {
    const value = values[row.dataset.attribute ?? ""];
    const cell = row.querySelector(".unread");
    if (!cell || value === undefined) continue;
    cell.textContent = describeValue(value, Number.POSITIVE_INFINITY);
    cell.classList.remove("unread");
  }
}

function showStatus(text: string): void {
  const status = document.getElementById("status");
  if (status) status.textContent = text;
}
