import { PAGE_START } from "../../../../analysis/costs/records.ts";
import { acceptanceOf, type Costs } from "../../../../analysis/schemas/costs.ts";
import type { PetReport, Report } from "../../../../analysis/schemas/report.ts";
import { sayCosts } from "../answer/costs.ts";
import { costlyTasks, describeSlowdown, type Task, tasksOf, times } from "../costs.ts";
import { count } from "../format.ts";
import type { Standing } from "../standings.ts";
import { costPlot } from "./cost-plot.ts";
import type { Section } from "./document.ts";
import { type Content, type Html, html } from "./html.ts";
import { badge, bullets, codes, disclosure, findingsAnchor, petHead, snippet } from "./parts.ts";

/** With more broken and slow tasks than this in the report, several PETs start folded. */
const MOST_UNFOLDED = 4;

export function costsAnchor(pet: PetReport): string {
  return `costs-${findingsAnchor(pet)}`;
}

export function costsSection(
  report: Report,
  standings: readonly Standing[],
  pets: readonly PetReport[],
): Section | undefined {
  if (!pets.some(({ costs }) => costs)) return undefined;
  const isRoomy = pets.flatMap(({ costs }) => costlyTasks(costs)).length <= MOST_UNFOLDED;
  const folds = pets
    .toSorted((a, b) => costlyTasks(b.costs).length - costlyTasks(a.costs).length)
    .map((pet) => {
      const head = html`${petHead(pet)} <span class="muted">${sayCosts(pet.costs)}</span>`;
      if (!pet.costs) return html`<p>${head}</p>`;
      return disclosure(
        head,
        html`<div id="${costsAnchor(pet)}" class="causes">${bullets(itemsOf(pet.costs))}</div>`,
        pets.length === 1 || (isRoomy && costlyTasks(pet.costs).length > 0),
      );
    });
  return {
    id: "costs",
    label: "Costs",
    title: "What it breaks",
    lead: "Each task is something that ordinary sites do, tried with the PET and without it on the same machine. A site may still break in a way that no task tries.",
    body: html`<div class="card"><div class="folds">${folds}</div></div>
      <div class="pair">${standings.map((standing) => costPlot(report, standing))}</div>`,
  };
}

function itemsOf(costs: Costs): Content[] {
  const tasks = tasksOf(costs);
  const working = tasks.filter(({ outcome }) => outcome === "works");
  const untested = tasks.filter(({ outcome }) => outcome === "untested");
  const start = working.find(({ id }) => id === PAGE_START)?.slowdown;
  const fold = (summary: string, folded: readonly Task[]): Content =>
    folded.length > 0 && disclosure(summary, bullets(folded.map(briefItem)));
  return [
    ...costlyTasks(costs).map(costItem),
    costs.removed.length > 0 && html`<b>Browser features (APIs) that it removes:</b> ${codes(costs.removed)}`,
    start !== undefined &&
      `Opening a page took ${times(start)} as long as without it, which does not count as slow. Such timings are rough.`,
    fold(`${count(untested.length, "task")} could not be tested`, untested),
    fold(`${count(working.length, "task")} worked`, working),
    tasks.length === 0 && "No task was tried.",
  ].filter(Boolean);
}

function costItem(task: Task): Html {
  const { id, title, outcome, accepted, detail, reproduce } = task;
  return html`<div class="cause">
    <p><b><bdi>${title}</bdi></b> ${badge(outcome, outcome === "broken" ? "bad" : "warn")} ${accepted && badge("accepted")}
      <code class="muted">${acceptanceOf(id)}</code></p>
    <p>${detail} <span class="muted">${describeSlowdown(task)}</span></p>
    ${reproduce && disclosure("See it in the console", snippet(reproduce))}
  </div>`;
}

function briefItem({ id, title, unsettled, detail }: Task): Html {
  return html`<bdi>${title}</bdi> ${unsettled && badge("no clear result", "warn")} <code class="muted">${id}</code> ${detail}`;
}
