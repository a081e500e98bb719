/** Makes each snippet's button copy it. Where the browser refuses, the snippet is selected for the reader to copy. */
export function wireCopy(): void {
  for (const snippet of document.querySelectorAll(".snippet")) {
    const [code, button, status] = ["pre", "button", "[role=status]"].map((part) =>
      snippet.querySelector<HTMLElement>(part),
    );
    if (!code || !button || !status) continue;
    button.addEventListener("click", async () => {
      status.replaceChildren((await copy(code)) ? "Copied." : "Selected. Copy it with your keyboard.");
    });
    button.addEventListener("blur", () => status.replaceChildren());
  }
}

async function copy(code: HTMLElement): Promise<boolean> {
  try {
    const parts = [...code.childNodes].map((node) => (node instanceof Text ? node.data : "\n"));
    await navigator.clipboard.writeText(parts.join(""));
    return true;
  } catch {
    // A page that is served over plain HTTP has no `navigator.clipboard`.
    getSelection()?.selectAllChildren(code);
    return document.execCommand("copy");
  }
}
