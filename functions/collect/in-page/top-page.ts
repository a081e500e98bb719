import { type ContextValues, type PageSetup, WITH_LIBRARIES } from "../protocol.ts";
import { askLibraries } from "./ask-libraries.ts";
import { adBlock } from "./probes/blockers.ts";
import { DRIVEN_GROUNDWORK, DRIVEN_PROBES, GROUNDWORK, PAGE_PROBES, STARTED_EARLY } from "./probes/index.ts";
import { readValues } from "./read.ts";
import { readSettled } from "./read-settled.ts";
import { realmOf } from "./realm.ts";
import { runPage } from "./run-page.ts";
import { submit } from "./submit.ts";

/**
 * Reads the fingerprint, and stores it if the page has a ticket. `readFurther` starts only once the top page is
 * stored, so that nothing it does can cost that.
 */
export function runTopPage(setup: PageSetup, readFurther?: () => Promise<void>): Promise<void> {
  return runPage(async () => {
    const { only, base, isDriven } = setup;
    const probes = Object.fromEntries(
      Object.entries({ ...PAGE_PROBES, ...(isDriven && DRIVEN_PROBES) }).filter(
        ([id]) => only?.includes(id) ?? true,
      ),
    );
    const groundwork = [...(isDriven ? DRIVEN_GROUNDWORK : []), ...GROUNDWORK];
    const values = await readSettled(
      probes,
      only ? only.flatMap((id) => STARTED_EARLY[id] ?? []) : groundwork,
      adBlock,
    );
    const fingerprint = { ...setup.headers.values, ...values };
    const readings: ContextValues[] = [{ context: "page", values, headers: setup.headers }];
    if (setup.twice)
      readings.push({ context: "page/again", values: await readValues(probes, realmOf(window)) });
    if (base) await submit(`${base}result`, readings);
    await readFurther?.();
    if (base && location.search === WITH_LIBRARIES) await submit(`${base}result`, [await askLibraries()]);

    document.dispatchEvent(new CustomEvent("fingerprint", { detail: fingerprint }));
    return setup.further && !setup.routesOnly ? `${base}routes` : undefined;
  });
}
