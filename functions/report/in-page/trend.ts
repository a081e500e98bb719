import { dot, lineY, type Markish, ruleX } from "@observablehq/plot";
import { type Chart, mountChart } from "./chart.ts";
import type { TrendData, TrendPoint } from "./data.ts";
import { find, onChoice, tableOf } from "./dom.ts";

type Point = Partial<TrendPoint> & { readonly run: number };

export function drawTrend({ runs, pets }: TrendData): void {
  const choice = find<HTMLSelectElement>("#trend-pet");
  const [entropy, counts, table] = ["entropy", "counts", "table"].map((part) => find(`#trend-${part}`));
  if (!choice || !entropy || !counts || !table) return;
  const points = (): Point[] =>
    pets[Number(choice.value)]?.points.map((point, run) => ({ ...point, run })) ?? [];
  const redraws = [
    mountChart(entropy, (width) => frame("Bits", runs, points(), width, entropyMarks)),
    mountChart(counts, (width) => frame("Counts", runs, points(), width, countMarks)),
  ];
  const fillTable = (): void => table.replaceChildren(trendTable(runs, points()));
  fillTable();
  onChoice("#trend-pet", () => {
    for (const redraw of [...redraws, fillTable]) redraw();
  });
}

function frame(
  subject: string,
  runs: readonly string[],
  points: readonly Point[],
  width: number,
  marksOf: (points: readonly Point[]) => Markish[],
): Chart | string {
  const marks = marksOf(points);
  if (marks.length === 0) return "No run has these figures for this PET.";
  const every = Math.ceil(runs.length / Math.max(1, Math.floor(width / 100)));
  return {
    label: `${subject} over ${runs.length} runs. The table below says the same.`,
    options: {
      height: 220,
      marginBottom: 40,
      marginRight: 30,
      x: {
        type: "point",
        label: null,
        domain: points.map(({ run }) => run),
        ticks: points.map(({ run }) => run).filter((run) => (runs.length - 1 - run) % every === 0),
        tickFormat: (run: number) => runs[run]?.replace(" ", "\n") ?? "",
      },
      y: { label: null, grid: true, zero: true, nice: true, ticks: 5, tickFormat: wholeTick },
      marks,
    },
  };
}

function wholeTick(tick: number): string {
  return Number.isInteger(tick) ? String(tick) : "";
}

function entropyMarks(points: readonly Point[]): Markish[] {
  if (points.every(({ worst }) => worst === undefined)) return [];
  const accent = "var(--accent)";
  return [
    ruleX(points, { x: "run", y1: "best", y2: "worst", stroke: "var(--accent-soft)", strokeWidth: 6 }),
    lineY(points, { x: "run", y: "estimate", stroke: accent }),
    dot(points, { x: "run", y: "estimate", r: 4, fill: accent }),
  ];
}

function countMarks(points: readonly Point[]): Markish[] {
  if (points.every(({ masked }) => masked === undefined)) return [];
  return [
    lineY(points, { x: "run", y: "masked", stroke: "var(--accent)" }),
    dot(points, { x: "run", y: "masked", r: 4, fill: "var(--accent)" }),
    lineY(points, { x: "run", y: "findings", stroke: "var(--bad)", strokeDasharray: "4 4" }),
    dot(points, { x: "run", y: "findings", r: 3, symbol: "square", fill: "var(--bad)" }),
  ];
}

function trendTable(runs: readonly string[], points: readonly Point[]): HTMLTableElement {
  const rows = points.map(
    ({ run, status = "not in the run", versions, masked, findings, estimate, best, worst }) =>
      [
        runs[run],
        status,
        versions,
        masked,
        findings,
        estimate?.toFixed(2),
        best?.toFixed(2),
        worst?.toFixed(2),
      ].map((cell) => String(cell ?? "")),
  );
  return tableOf(
    ["Run", "Status", "Versions", "Masked", "Findings", "Estimate", "Best", "Worst"],
    rows.reverse(),
  );
}
