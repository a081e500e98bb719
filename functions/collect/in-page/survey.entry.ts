// One script for the survey's page and for its worker.
import type { PageSetup } from "../protocol.ts";
import { runPage } from "./run-page.ts";
import { surveyPage, surveyWorker } from "./survey/page.ts";

if (typeof document === "undefined") {
  void surveyWorker();
} else {
  const setup = JSON.parse(document.currentScript?.dataset.setup ?? "") as PageSetup;
  void runPage(() => surveyPage(setup));
}
