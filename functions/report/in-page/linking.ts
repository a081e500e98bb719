import { areaY, dot, lineY, ruleX, ruleY, text } from "@observablehq/plot";
import { type Ends, lookAlikesAt } from "../../../analysis/scoring/linking/outcome.ts";
import { perMillion, roundShare } from "../../../analysis/words.ts";
import { mountChart } from "./chart.ts";
import type { LinkingData } from "./data.ts";

const STEPS = 60;
const SMALLEST_SHARE = 0.001;

/** Look-alikes against the PET's share of visitors. Both scales go by tens, so none at all lie on the floor. */
export function drawLinking({ host, title, without, share, breakEven, ...lines }: LinkingData): void {
  const element = document.getElementById(host);
  if (!element) return;
  const least = tenBelow(Math.min(SMALLEST_SHARE, (breakEven || 1) / 2, (share ?? 1) / 2));
  const floor = tenBelow(without * SMALLEST_SHARE);
  const ceiling = 10 * tenBelow(Math.max(2 * without, lines.high.everyone, lines.high.alone));
  const shares = Array.from({ length: STEPS + 1 }, (_, step) => least ** (1 - step / STEPS));
  const along = (ends: Ends) => (at: number) => Math.max(floor, lookAlikesAt(at, ends));
  const x = (at: number): number => at;
  const evens = breakEven ? [breakEven] : [];
  const own = share === undefined ? [] : [share];
  const sayEven = (at: number): string => `helps from ${roundShare(at)}`;

  mountChart(element, () => ({
    label: `${title}, by the share of visitors who have it. The table below says the same.`,
    options: {
      height: 190,
      marginLeft: 52,
      marginRight: 20,
      marginBottom: 38,
      x: {
        type: "log",
        domain: [least, 1],
        ticks: tensBetween(least, 1),
        tickFormat: roundShare,
        label: "share of visitors who have it",
        labelAnchor: "center",
        labelArrow: false,
      },
      y: {
        type: "log",
        domain: [floor, ceiling],
        ticks: tensBetween(floor, ceiling),
        tickFormat: (rate: number) => (rate === floor ? `≤ ${perMillion(rate)}` : perMillion(rate)),
        label: null,
        grid: true,
      },
      marks: [
        areaY(shares, { x, y1: along(lines.low), y2: along(lines.high), fill: "var(--accent-wash)" }),
        ruleY([without], { stroke: "var(--ink)", strokeWidth: 1.5 }),
        text(["no PET"], { x: least, y: without, dx: 4, dy: -8, textAnchor: "start", fill: "var(--ink)" }),
        lineY(shares, { x, y: along(lines.plain), stroke: "var(--accent)", strokeWidth: 3 }),
        lineY(shares, { x, y: along(lines.determined), stroke: "var(--bad)", strokeDasharray: "5 5" }),
        ruleX(own, { strokeDasharray: "2 3" }),
        text(own, { x, text: () => "its share", frameAnchor: "top", dy: -14 }),
        dot(evens, { x, y: () => without, r: 5, fill: "var(--ink)" }),
        text(evens, {
          x,
          y: () => without,
          text: sayEven,
          dx: -6,
          dy: -12,
          textAnchor: "end",
          fill: "var(--ink)",
        }),
      ],
    },
  }));
}

function tenBelow(number: number): number {
  return Number(`1e${Math.floor(Math.log10(number))}`);
}

function tensBetween(least: number, most: number): number[] {
  const count = 1 + Math.round(Math.log10(most / least));
  return Array.from({ length: count }, (_, step) => tenBelow(2 * least * 10 ** step));
}
