// One script for a deep load's top page, its frames, its workers and the pages that follow it.
import type { PageSetup } from "../protocol.ts";
import { reportFromFrame } from "./deep/frames.ts";
import { readOtherPage, readRoutesPage } from "./deep/further-pages.ts";
import { startDeepLoad } from "./deep/load.ts";
import { reportFromWorker } from "./deep/workers.ts";
import { isWorklet, reportFromWorklet } from "./deep/worklet.ts";
import { runPage } from "./run-page.ts";
import { runTopPage } from "./top-page.ts";

if (isWorklet()) {
  reportFromWorklet();
} else if (typeof document === "undefined") {
  reportFromWorker();
} else {
  const script = document.currentScript;
  const setup = JSON.parse(script?.dataset.setup ?? "") as PageSetup;
  const { role } = setup;
  if (role === "routes") void runPage(() => readRoutesPage(setup));
  else if (role === "strict-csp" || role === "private-window") void runPage(() => readOtherPage(role, setup));
  else if (role) void reportFromFrame(setup);
  else void runTopPage(setup, startDeepLoad(setup, script?.textContent ?? ""));
}
