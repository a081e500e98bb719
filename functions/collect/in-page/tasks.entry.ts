import type { PageSetup } from "../protocol.ts";
import { runPage } from "./run-page.ts";
import { doTasks } from "./tasks/page.ts";

const setup = JSON.parse(document.currentScript?.dataset.setup ?? "") as PageSetup;
void runPage(() => doTasks(setup));
