import { dot, pointer, ruleX, ruleY, text, tip } from "@observablehq/plot";
import { type Chart, mountChart } from "./chart.ts";
import type { StrategyPoint, TradeoffData } from "./data.ts";
import { find, onChoice, startPage } from "./dom.ts";

type Figure = Exclude<keyof StrategyPoint, "label">;

const FORMATS: Record<Figure, string> = {
  entropy: "~f",
  unique: "~%",
  atMost10: "~%",
  lostPixels: "~s",
  lostShare: "~%",
};

const data = startPage<TradeoffData>();
const host = find("#frontier-chart");
if (host) onChoice("#plot .controls", mountChart(host, describe));

function describe(width: number): Chart {
  const [across, up] = [axisOf("#axis-x"), axisOf("#axis-y")];
  const { reference, better, frontier } = data;
  const place = { x: across.figure, y: up.figure };
  const guide = { stroke: "var(--bad)", strokeDasharray: "3 4", strokeOpacity: 0.7 };
  return {
    label: `${up.label} against ${across.label}, for the strategies in the tables below.`,
    options: {
      height: Math.min(460, Math.max(320, width * 0.5)),
      marginLeft: 52,
      marginTop: 32,
      marginBottom: 44,
      inset: 24,
      x: { label: across.label, tickFormat: FORMATS[across.figure], ticks: width / 110, grid: true },
      y: { label: up.label, tickFormat: FORMATS[up.figure], ticks: 6, grid: true },
      marks: [
        ruleX([reference], { x: place.x, ...guide }),
        ruleY([reference], { y: place.y, ...guide }),
        dot(better, { ...place, r: 3, symbol: "triangle", fill: "var(--shade-2)" }),
        dot(frontier, { ...place, r: 4.5, stroke: "var(--ink)", strokeWidth: 1.25 }),
        dot([reference], { ...place, r: 7, symbol: "diamond2", fill: "var(--bad)" }),
        text([reference], {
          ...place,
          text: () => "Tor's",
          dx: -22,
          dy: -14,
          fill: "var(--ink)",
          fontWeight: 600,
        }),
        tip([reference, ...better, ...frontier], pointer({ ...place, title: "label" })),
      ],
    },
  };
}

function axisOf(selector: string): { figure: Figure; label: string } {
  const option = find<HTMLSelectElement>(selector)?.selectedOptions[0];
  return { figure: option?.value as Figure, label: option?.text ?? "" };
}
