import type { Family } from "../../../analysis/schemas/names.ts";
import { engine } from "../../collect/in-page/probes/identity.ts";
import { realmOf } from "../../collect/in-page/realm.ts";
import { BY_NUMBER, type GuideSetup, type Status } from "../protocol.ts";
import { reaches } from "./reaches.ts";

const { home, sites, status, setback } = JSON.parse(
  document.currentScript?.dataset.setup ?? "",
) as GuideSetup;

addEventListener("click", ({ target }) => {
  const action = target instanceof HTMLElement && target.dataset.do;
  if (action === "begin") begin();
  if (action === "untouched") begin("&untouched");
  if (action === "home") location.replace(home);
  if (action === "skip") void fetch(`${home}skip`, { method: "POST" });
});
addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
void (status.stage === "measure" && !setback ? start() : follow(status));

async function start(): Promise<void> {
  show("measure");
  const reached = await Promise.all(sites.map(reaches));
  if (reached.every(Boolean)) begin();
  else if (location.hostname === BY_NUMBER) location.replace(`${home}?setback=unreachable`);
  // The same test from there tells a blocker's rule from a name that does not resolve.
  else location.replace(`${home.replace("localhost", BY_NUMBER)}reach`);
}

function begin(more = ""): void {
  location.replace(`${home}begin?family=${family()}${more}`);
}

async function follow(first: Status): Promise<void> {
  let now = first;
  try {
    while (now.stage !== "report") {
      show(setback && now.stage === first.stage && now.stage !== "wait" ? setback : now.stage);
      now = (await (await fetch(`${home}status?after=${now.revision}`)).json()) as Status;
    }
    location.replace(`${home}report`);
  } catch {
    show("gone");
  }
}

function show(id: string): void {
  for (const section of document.querySelectorAll("section")) section.hidden = section.id !== id;
}

/** A PET may change the user agent, but none bothers to hide the engine. */
function family(): Family {
  const name = engine(realmOf(window));
  if (name === "spidermonkey") return "firefox";
  return name === "v8" ? "chromium" : "webkit";
}
