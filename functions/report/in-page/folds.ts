/** Opens the fold around a link's target, in the browsers that do not do so themselves. */
export function wireFolds(): void {
  const reveal = (hash: string): void => {
    const target = document.getElementById(hash.slice(1));
    const fold = target?.closest("details");
    if (!fold || fold.open) return;
    fold.open = true;
    target?.scrollIntoView();
  };
  reveal(location.hash);
  addEventListener("hashchange", () => reveal(location.hash));
  // A second click on the same link changes no address.
  document.addEventListener("click", ({ target }) => {
    if ((target as Element).closest("a")?.hash === location.hash) reveal(location.hash);
  });
}
