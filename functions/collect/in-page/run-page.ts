/** Says in `<html data-state>` how `work` went, unless it gives the address of a page that goes on with the load. */
export async function runPage(work: () => Promise<string | undefined>): Promise<void> {
  const state = document.documentElement.dataset;
  try {
    const next = await work();
    if (next) location.replace(next);
    else state.state = "done";
  } catch (error) {
    state.message = error instanceof Error ? error.message : String(error);
    state.state = "error";
  }
}
