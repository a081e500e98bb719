// Takes the tab to the next load once this one has ended. The server knows whether it reported.
import { BY_NUMBER } from "../protocol.ts";
import { reaches } from "./reaches.ts";

const { next = "", otherSite } = document.currentScript?.dataset ?? {};
const root = document.documentElement;
const observer = new MutationObserver(goOn);

async function goOn(): Promise<void> {
  if (root.dataset.state !== "done" && root.dataset.state !== "error") return;
  observer.disconnect();
  const isBlocked =
    otherSite && !(await reaches(otherSite)) && (await reaches(`http://${BY_NUMBER}:${location.port}`));
  // It fills the tab. A zoom changes its size too, and a PET that masks `innerWidth` does not.
  const { width, height } = getComputedStyle(document.querySelector("main") ?? root);
  location.replace(`${next}&size=${width},${height}${isBlocked ? "&blocked" : ""}`);
}

if (document.hidden) document.title = "Bring this tab to the front";
// Back and Forward can wake a page where it stopped, with no request that the server would see.
addEventListener("pageshow", ({ persisted }) => persisted && location.replace(`${next}&returned`));
observer.observe(root, { attributeFilter: ["data-state"] });
void goOn();
