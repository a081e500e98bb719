import type { SizeRange, Strategy, Tradeoff } from "../../../analysis/schemas/tradeoff.ts";
import { type Fitting, fittingOf } from "../../../analysis/tradeoff/fit.ts";
import script from "../generated/tradeoff.ts";
import type { StrategyPoint, TradeoffData } from "../in-page/data.ts";
import { BROWSER_NAMES, count, describeVisitors, percent, whole } from "./format.ts";
import { renderDocument, type Section } from "./page/document.ts";
import { type Html, html } from "./page/html.ts";
import { badge, codes, factList, numbers, select, table } from "./page/parts.ts";
import { populationCard } from "./page/provenance.ts";

const MOST_ROWS = 200;
const MOST_POINTS = 2000;

/** A search over screen strategies as one file, with its frontier plotted. */
export function renderTradeoffPage(result: Tradeoff): string {
  const { browser, size, population, reference } = result;
  const fitting = fittingOf(result);
  const { better, frontier } = fitting;
  const data: TradeoffData = {
    reference: pointOf(reference),
    better: thin(better, MOST_POINTS).map(pointOf),
    frontier: thin(frontier, MOST_POINTS).map(pointOf),
  };
  return renderDocument({
    title: "maskmeter tradeoff",
    facts: [BROWSER_NAMES[browser], describeVisitors(size, population)],
    opening: opening(result, fitting),
    sections: [
      chartSection(Math.max(better.length, frontier.length) > MOST_POINTS),
      listSection(
        "better",
        "Better than Tor's",
        "Both losses are lower, and no metric is higher.",
        better,
        reference,
      ),
      listSection(
        "frontier",
        "Frontier",
        `No other searched strategy ${fitting.note ? "that fits the screens " : ""}beats these on all five figures.`,
        frontier,
        reference,
      ),
      searchSection(result),
    ],
    data,
    script,
  });
}

function opening({ searched, reference, population }: Tradeoff, { better, note }: Fitting): Html {
  const [thriftiest] = better;
  const card = (eyebrow: string, strategy: Strategy): Html =>
    html`<div class="card answer"><p class="eyebrow"><b>${eyebrow}</b></p>
      <h2>${labelOf(strategy)}</h2>
      <p>Leaves ${percent(strategy.lostShare)} of the screen unused. The tracker gets ${strategy.entropy.toFixed(3)} bits;
      ${percent(strategy.unique)} of visitors are unique, and ${percent(strategy.atMost10)} are in sets of 10 or fewer.
      ${describeFit(strategy)}</p></div>`;
  const among = `of ${whole(searched)} ${searched === 1 ? "strategy" : "strategies"}`;
  return html`<h1>${whole(better.length)} ${among} ${better.length === 1 ? "beats" : "beat"} Tor's window rule</h1>
    <p class="flags">${population.synthetic && badge("synthetic population", "warn")}
      <span class="muted">The search fits these visitors. Check a strategy on another population before you build it.</span></p>
    <div class="pair">${card("Tor's rule", reference)}${thriftiest && card("The better one that loses least", thriftiest)}</div>
    ${note && html`<p class="note">${note}</p>`}`;
}

function describeFit({ oversized }: Strategy): string | undefined {
  if (oversized === undefined) return undefined;
  return oversized > 0
    ? `The window is too large for ${percent(oversized)} of screens.`
    : "The window fits every screen.";
}

function chartSection(isThinned: boolean): Section {
  return {
    id: "plot",
    label: "Plot",
    title: "Screen lost against privacy",
    lead: "Lower left is better. Strategies are judged on five figures and the plot shows two, so a point below and left of Tor's may still lose to it on a third.",
    body: html`<div class="card scripted">
      <div class="controls">
        ${select("axis-y", "Up", [
          ["entropy", "Entropy (bits)"],
          ["unique", "Share of visitors who are unique"],
          ["atMost10", "Share in sets of 10 or fewer"],
        ])}
        ${select("axis-x", "Across", [
          ["lostShare", "Screen lost"],
          ["lostPixels", "Pixels lost"],
        ])}
      </div>
      <ul class="legend">
        <li><span class="key" aria-hidden="true">○</span> frontier</li>
        <li><span class="key accent" aria-hidden="true">▲</span> better than Tor's</li>
        <li><span class="key alert" aria-hidden="true">◆</span> Tor's</li>
      </ul>
      <div id="frontier-chart" class="chart"></div>
      ${isThinned && html`<p class="note">Each kind is thinned evenly to ${whole(MOST_POINTS)} points.</p>`}
    </div>`,
  };
}

function listSection(
  id: string,
  title: string,
  lead: string,
  strategies: readonly Strategy[],
  reference: Strategy,
): Section {
  const shown = thin(strategies, MOST_ROWS);
  const rows = [reference, ...shown].map((strategy, row) => [
    [
      strategy.cap.join("×"),
      (row === 0 || labelOf(strategy) === labelOf(reference)) && [" ", badge("Tor's rule", "warn")],
    ],
    strategy.quantum.join("×"),
    strategy.entropy.toFixed(3),
    `${(strategy.unique * 100).toFixed(2)}%`,
    `${(strategy.atMost10 * 100).toFixed(2)}%`,
    whole(strategy.lostPixels),
    `${(strategy.lostShare * 100).toFixed(2)}%`,
    Boolean(reference.oversized) && percent(strategy.oversized ?? 0),
  ]);
  const head = [
    "Cap",
    "Quantum",
    ...numbers("Bits", "Unique", "In sets of ≤ 10", "Pixels lost", "Screen lost", "Screens too small"),
  ];
  const cut =
    shown.length < strategies.length &&
    ` Shown: ${shown.length} of ${whole(strategies.length)}, evenly spaced. --json has them all.`;
  return {
    id,
    label: title,
    title,
    lead:
      shown.length > 0
        ? [lead, " Tor's rule comes first, for comparison, and then the least loss.", cut]
        : "There are none.",
    body: shown.length > 0 && html`<div class="card">${table(title, head, rows)}</div>`,
  };
}

function searchSection({ caps, quanta, pet, visible, population }: Tradeoff): Section {
  const describe = ({ from, to, step }: SizeRange): string =>
    from.join() === to.join()
      ? from.join("×")
      : `${from.join("×")} to ${to.join("×")} in steps of ${step.join("×")}`;
  return {
    id: "provenance",
    label: "Provenance",
    title: "Where this comes from",
    body: html`<div class="card"><h3>Search</h3>${factList([
      ["Caps", caps.map(describe).join("; ")],
      ["Quanta", quanta.map(describe).join("; ")],
      ["PET", pet],
      [
        "The tracker sees",
        [
          "the reported size",
          visible.length > 0 && [` and ${count(visible.length, "attribute")}: `, codes(visible)],
        ],
      ],
    ])}</div>${populationCard(population)}`,
  };
}

function labelOf({ cap, quantum }: Strategy): string {
  return `Up to ${cap.join("×")}, in steps of ${quantum.join("×")}`;
}

function pointOf(strategy: Strategy): StrategyPoint {
  const { entropy, unique, atMost10, lostPixels, lostShare } = strategy;
  return { label: labelOf(strategy), entropy, unique, atMost10, lostPixels, lostShare };
}

/** At most `most` items, evenly spaced, with both ends. */
function thin<Item>(items: readonly Item[], most: number): readonly Item[] {
  if (items.length <= most) return items;
  const kept = new Set(
    Array.from({ length: most }, (_, index) => Math.round((index * (items.length - 1)) / (most - 1))),
  );
  return items.filter((_, index) => kept.has(index));
}
