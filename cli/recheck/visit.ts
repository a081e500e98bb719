import { tmpdir } from "node:os";
import { refuseOtherVersion } from "../../analysis/recheck/drift.ts";
import type { RunSoFar } from "../../analysis/review/review.ts";
import { isBaseline } from "../../analysis/schemas/plan.ts";
import { serveCollector } from "../../functions/collect/loopback.ts";
import { count } from "../../functions/report/render/format.ts";
import { setUpOf, visitCells } from "../../functions/visit/step.ts";
import { findStockBrowser, inspectMachine } from "../../layers/driver/machine.ts";
import { MemoryStore } from "../../layers/stores/memory.ts";
import { defaultConcurrency } from "../run/evaluate.ts";
import { watchWrites } from "../run/write-watch.ts";
import { tell } from "../terminal.ts";
import type { VisitAll } from "./rounds.ts";

/** Visits on this machine, which stores nothing on disk but the browsers' profiles. */
export function visitHere(stored: RunSoFar, signal: AbortSignal): VisitAll {
  return async (plan, cells) => {
    for (const cell of cells.filter((one) => isBaseline(one) && !setUpOf(one, plan.pets)?.executable)) {
      const stock = await findStockBrowser(inspectMachine(), cell.browser, cell.runner);
      refuseOtherVersion(stored, cell, stock?.version);
    }
    tell(`Visiting ${count(cells.length, "cell")}…`);
    const store = new MemoryStore(plan.run, cells);
    const collector = await serveCollector({ store, domain: plan.siteDomain });
    try {
      const { sites, siteKeyHash } = collector;
      store.admit(sites);
      const writes = watchWrites([tmpdir()]);
      await visitCells({
        ...{ plan, cells, sites, siteKeyHash, store },
        concurrency: defaultConcurrency(),
        signal: AbortSignal.any([signal, writes.signal]),
        onEvent: writes.onEvent,
      });
      return { observations: store.observations, outcomes: store.outcomes };
    } finally {
      await collector.close();
    }
  };
}
