import { inert } from "../../../../analysis/inert.ts";
import type { PetReport, Report } from "../../../../analysis/schemas/report.ts";
import type { CostPlotData } from "../../in-page/data.ts";
import { type Answer, answerOf, NO_ANSWER } from "../answer/answer.ts";
import { costlyTasks, testedTasks, times, unsettledTasks } from "../costs.ts";
import { BROWSER_NAMES, listOf, nameOf, shorten } from "../format.ts";
import { NOT_SETTLED } from "../open-changes.ts";
import type { Standing } from "../standings.ts";
import { type Content, html } from "./html.ts";
import { badge, petLabel, table } from "./parts.ts";

interface Point {
  readonly pet: PetReport;
  readonly answer: Answer;
  readonly cost: number;
  readonly isOpen: boolean;
  /** How many times the look-alikes it would give if everybody used it. */
  readonly gain: number;
}

/** A scale that goes by tens has no place for none, so less than this is drawn here. */
const LEAST_GAIN = 0.1;
/** A letter's ring, as a part of the plot's width and height on a phone. */
const RING = { x: 0.09, y: 0.09 };
const LONGEST_NAME = 32;

export function costPlotData(report: Report, standing: Standing): CostPlotData[] {
  const { spots, ...scales } = layOut(pointsOf(report, standing));
  if (spots.length === 0) return [];
  const drawn = spots.map(({ points, ...spot }) => ({
    ...spot,
    pets: points.map(({ pet, answer, cost, gain, isOpen }) => ({
      name: inert(shorten(nameOf(pet), LONGEST_NAME)),
      label: answer.label,
      cost,
      gain: Math.max(gain, LEAST_GAIN),
      isOpen,
    })),
  }));
  return [{ host: hostOf(standing), spots: drawn, ...scales }];
}

/** Protection against cost in one browser family. The table is the plot's key, and says all that it does. */
export function costPlot(report: Report, standing: Standing): Content {
  const points = pointsOf(report, standing);
  if (points.length === 0) return undefined;
  const title = `Protection against cost in ${BROWSER_NAMES[standing.browser]}`;
  const { spots } = layOut(points);
  const rows = spots.flatMap(({ letter, points: near }) =>
    near.map(({ pet, answer, cost, isOpen, gain }) => [
      html`<span class="chip scripted">${letter}</span> ${petLabel(pet)} ${badge(answer.label, answer.tone)}`,
      isOpen ? `${cost} or more` : String(cost),
      times(gain),
    ]),
  );
  const absent = [...standing.scored, ...standing.unscored]
    .filter((pet) => !points.some((point) => point.pet === pet))
    .map(nameOf);
  return html`<div class="card linking">
    <h3>${title}</h3>
    <p class="muted"><b>This assumes that everybody uses the PET,</b> and that a tracker reads the page once on each site.
      With few users, a PET that stands high here can still make you easier to link, so go by its label.</p>
    <div class="scripted"><p class="caption">Look-alikes if everybody used it, as a multiple of those with no PET</p>
      <div id="${hostOf(standing)}" class="chart"></div>
      <p class="note">${rows.length > spots.length && "PETs that lie close together share a letter."}
        ${points.some(({ isOpen }) => isOpen) && "A dashed ring may belong further right, since some tasks gave no clear result."}</p></div>
    ${table(title, ["PET and its answer", "Broken or slow tasks", "Look-alikes if everybody used it"], rows)}
    ${absent.length > 0 && html`<p class="note">Left out, for want of an answer or of tested tasks: ${listOf(absent, 5)}.</p>`}
  </div>`;
}

function hostOf({ browser }: Standing): string {
  return `cost-plot-${browser}`;
}

function pointsOf(report: Report, { scored }: Standing): Point[] {
  return scored.flatMap((pet) => {
    const link = pet.score.linking?.plain.acrossSites;
    const answer = answerOf(pet, report);
    if (
      !link?.without ||
      [NO_ANSWER, NOT_SETTLED].includes(answer.label) ||
      testedTasks(pet.costs).length === 0
    )
      return [];
    const [cost, isOpen] = [costlyTasks(pet.costs).length, unsettledTasks(pet.costs).length > 0];
    return { pet, answer, cost, isOpen, gain: link.everyone.estimate / link.without };
  });
}

/** Points whose rings would overlap share the ring of the lowest of them. */
function layOut(points: readonly Point[]) {
  const mostCost = Math.max(4, ...points.map(({ cost }) => cost));
  const floor = points.some(({ gain }) => gain < 0.5) ? LEAST_GAIN : 0.5;
  const ceiling = Math.max(10, ...points.map(({ gain }) => 1.5 * gain));
  const spots: { x: number; y: number; points: Point[] }[] = [];
  for (const point of points.toSorted((a, b) => a.gain - b.gain || b.cost - a.cost)) {
    const x = Math.sqrt(point.cost / mostCost);
    const y = Math.log(Math.max(point.gain, floor) / floor) / Math.log(ceiling / floor);
    const near = spots.find((spot) => Math.abs(spot.x - x) < RING.x && Math.abs(spot.y - y) < RING.y);
    if (near) near.points.push(point);
    else spots.push({ x, y, points: [point] });
  }
  const lettered = spots
    .sort((a, b) => b.y - a.y || a.x - b.x)
    .map((spot, index) => ({
      ...spot,
      letter: `${String.fromCharCode(65 + (index % 26))}${Math.floor(index / 26) || ""}`,
    }));
  return { mostCost, floor, ceiling, spots: lettered };
}
