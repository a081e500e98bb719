import { dot, type Markish, ruleY, text } from "@observablehq/plot";
import { mountChart } from "./chart.ts";
import type { CostPlotData, CostSpot } from "./data.ts";

const FRAME = { height: 310, marginTop: 14, marginRight: 14, marginBottom: 40, marginLeft: 56 };
const INSET = 14;
const RING = 10;
const LETTER = { width: 6.6, height: 16 };
const MOST_LINES = 3;
const COST_TICKS = [0, 1, 2, 3, 5, 10, 20, 30, 50, 100];

interface Box {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

const place = { x: ({ pets }: CostSpot) => pets[0]?.cost, y: ({ pets }: CostSpot) => pets[0]?.gain };

/** Each PET's look-alikes against its broken and slow tasks. The first few tasks get the most room. */
export function drawCostPlot({ host, spots, mostCost, floor, ceiling }: CostPlotData): void {
  const element = document.getElementById(host);
  if (!element) return;
  const tens = Array.from({ length: 12 }, (_, step) => 10 ** step / 10);
  const sayGain = (gain: number): string =>
    gain === 1 ? "1×\nno PET" : `${gain < 1 ? "≤ " : ""}${gain.toLocaleString("en")}×`;
  const ring = { ...place, r: RING, fill: "var(--accent-wash)", stroke: "var(--accent)" };
  const isOpen = ({ pets }: CostSpot): boolean => pets.some((pet) => pet.isOpen);

  mountChart(element, (width) => ({
    label:
      "Look-alikes if everybody used the PET, by its broken and slow tasks. The table below says the same.",
    options: {
      ...FRAME,
      inset: INSET,
      x: {
        type: "sqrt",
        domain: [0, mostCost],
        ticks: COST_TICKS.filter((cost) => cost <= mostCost),
        tickFormat: "d",
        label: "broken and slow tasks",
        labelAnchor: "center",
        labelArrow: false,
      },
      y: {
        type: "log",
        domain: [floor, ceiling],
        ticks: tens.filter((gain) => gain >= floor && gain <= ceiling),
        tickFormat: sayGain,
        label: null,
        grid: true,
      },
      marks: [
        ruleY([1], { stroke: "var(--ink)", strokeWidth: 1.5 }),
        dot(
          spots.flatMap(({ pets }) => pets),
          { x: "cost", y: "gain", r: 3, fill: "var(--accent)" },
        ),
        dot(
          spots.filter((spot) => !isOpen(spot)),
          ring,
        ),
        dot(spots.filter(isOpen), { ...ring, strokeDasharray: "3 3" }),
        text(spots, { ...place, text: "letter", fill: "var(--ink)", fontWeight: 600 }),
        ...labelsOf(spots, width),
      ],
    },
  }));
}

/** Beside each ring, the longest of its wordings that covers nothing. A name never stands without its answer. */
function labelsOf(spots: readonly CostSpot[], width: number): Markish[] {
  const [start, end] = [FRAME.marginLeft, width - FRAME.marginRight];
  const [top, bottom] = [FRAME.marginTop, FRAME.height - FRAME.marginBottom];
  const boxOf = ({ x, y }: CostSpot, from: number, to: number, half: number, dy = 0): Box => {
    const across = start + INSET + x * (end - start - 2 * INSET);
    const down = dy + bottom - INSET - y * (bottom - top - 2 * INSET);
    return { left: across + from, right: across + to, top: down - half, bottom: down + half };
  };
  const taken = spots.map((spot) => boxOf(spot, -RING, RING, RING));
  const isFree = (box: Box): boolean =>
    box.left >= start &&
    box.top >= 0 &&
    box.bottom <= bottom + INSET / 2 &&
    box.right <= width &&
    !taken.some(
      (it) => it.left < box.right && box.left < it.right && it.top < box.bottom && box.top < it.bottom,
    );
  return spots.map((spot) => {
    const nameless = [...new Set(spot.pets.map(({ label }) => label))];
    const wordings = [
      spot.pets.map(({ name, label }) => `${name}: ${label}`),
      spot.pets.flatMap(({ name, label }) => [`${name}:`, label]),
      nameless,
    ];
    for (const lines of wordings.filter(({ length }) => length <= MOST_LINES)) {
      const length = LETTER.width * Math.max(...lines.map((line) => line.length));
      const half = (lines.length * LETTER.height) / 2;
      for (const { dx, dy } of sidesFor(half, lines !== nameless)) {
        const from = dx > 0 ? dx : dx - length;
        const box = boxOf(spot, from, from + length, half, dy);
        if (!isFree(box)) continue;
        taken.push(box);
        return text([spot], {
          ...place,
          text: () => lines.join("\n"),
          dx,
          dy,
          lineHeight: 1.3,
          textAnchor: dx > 0 ? "start" : "end",
          fill: "var(--ink)",
          stroke: "var(--surface)",
          strokeWidth: 7,
        });
      }
    }
    return null;
  });
}

/** To the right of a ring, to its left, then above it, where only a name shows which ring is meant. */
function sidesFor(half: number, isNamed: boolean): { dx: number; dy: number }[] {
  const gap = RING + 4;
  return [
    { dx: gap, dy: 0 },
    { dx: -gap, dy: 0 },
    ...(isNamed ? [1, -1].map((dx) => ({ dx, dy: -gap - half })) : []),
  ];
}
