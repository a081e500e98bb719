// The pages that follow a load's top page.
import { AFTER_ROUTES } from "../../../../analysis/contexts/places.ts";
import type { PageSetup } from "../../protocol.ts";
import { adBlock } from "../probes/blockers.ts";
import { FRAME_PROBES } from "../probes/index.ts";
import { readValues } from "../read.ts";
import { readSettled } from "../read-settled.ts";
import { realmOf } from "../realm.ts";
import { submit } from "../submit.ts";
import { RENDERING_ROUTES, readRoutes } from "./routes.ts";

/** A PET may arm one API only once another was called, so these routes are read where no probe has run. */
export async function readRoutesPage({ base }: PageSetup): Promise<string> {
  await readSettled({}, [], adBlock);
  const routes = await readRoutes(RENDERING_ROUTES);
  const told = Object.entries(FRAME_PROBES).filter(([id]) => routes.some(({ values }) => id in values));
  const after = await readValues(Object.fromEntries(told), realmOf(window));
  await submit(`${base}result`, [...routes, { context: AFTER_ROUTES, values: after }]);
  return `${base}strict`;
}

/** A top page under other conditions, such as a strict policy or a private window. */
export async function readOtherPage(context: string, { base, headers }: PageSetup): Promise<undefined> {
  const values = await readSettled(FRAME_PROBES, [], adBlock);
  await submit(`${base}result`, [{ context, values, headers }]);
}
