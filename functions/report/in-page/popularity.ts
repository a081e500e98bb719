import { dot, lineY } from "@observablehq/plot";
import { mountChart } from "./chart.ts";
import type { PopularityData } from "./data.ts";
import { element, find, svgElement } from "./dom.ts";

/** Each curve has dashes of its own, so that colour only repeats them. */
const DASHES = ["none", "8 4", "2 4", "12 4 2 4", "5 5", "14 6"];
const COLOURS = ["var(--accent)", "var(--bad)", "var(--ink)"];

export function drawPopularity({ browser, domain, curves }: PopularityData, index: number): void {
  const host = find(`#popularity-chart-${index}`);
  if (!host) return;
  const colourOf = (curve: number): string => COLOURS[curve % COLOURS.length] ?? "";
  const keys = curves.map(({ name }, curve) => {
    const look = { stroke: colourOf(curve), "stroke-width": 2, "stroke-dasharray": DASHES[curve] ?? "" };
    const line = svgElement("line", { x2: 32, y1: 6, y2: 6, ...look });
    return element(
      "li",
      {},
      svgElement("svg", { width: 32, height: 12, "aria-hidden": "true" }, line),
      ` ${name}`,
    );
  });
  host.before(element("ul", { class: "legend" }, ...keys));
  mountChart(host, () => ({
    label: `The share of unique users in ${browser}, by their number. The table below says the same.`,
    options: {
      height: 240,
      marginRight: 30,
      marginBottom: 40,
      x: {
        type: "log",
        domain,
        label: "users",
        ticks: [...new Set(curves.flatMap(({ points }) => points.map(({ users }) => users)))],
        tickFormat: ",",
      },
      y: { label: null, grid: true, domain: [0, 1], ticks: 5, tickFormat: "%" },
      marks: curves.flatMap(({ points }, curve) => [
        lineY(points, {
          x: "users",
          y: "unique",
          stroke: colourOf(curve),
          strokeDasharray: DASHES[curve],
          strokeWidth: 2,
        }),
        dot(points, { x: "users", y: "unique", fill: colourOf(curve) }),
      ]),
    },
  }));
}
