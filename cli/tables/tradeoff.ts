import type { Strategy, Tradeoff } from "../../analysis/schemas/tradeoff.ts";
import { fittingOf } from "../../analysis/tradeoff/fit.ts";
import { BROWSER_NAMES, describeVisitors, percent, whole } from "../../functions/report/render/format.ts";
import { formatTable } from "../terminal.ts";
import { formatPopulation } from "./population.ts";
import { formatBlock } from "./text.ts";

const HEAD = ["cap", "quantum", "bits", "unique", "≤ 10", "pixels lost", "screen lost"];
const MOST_ROWS = 10;

/** What `tradeoff` prints. */
export function formatTradeoff(result: Tradeoff): string {
  const { population, browser, size, pet, visible, searched, reference } = result;
  const { better, frontier, note } = fittingOf(result);
  const others = visible.length > 0 ? ` and ${visible.join(", ")}` : " alone";
  return [
    formatPopulation(population),
    formatBlock(`${BROWSER_NAMES[browser]}: ${describeVisitors(size, population)}`, [
      `${pet === undefined ? "The" : `With ${pet}, the`} tracker sees the reported size${others}.`,
      `Strategies searched: ${whole(searched)}`,
      ...(note ? [note] : []),
      ...(reference.oversized
        ? [`Tor's window is too large for ${percent(reference.oversized)} of screens.`]
        : []),
    ]),
    `Tor's rule\n${formatTable(HEAD, [rowOf(reference)])}`,
    formatList("Better than Tor's", better),
    formatList("On the Pareto frontier", frontier),
  ].join("\n\n");
}

function formatList(title: string, strategies: readonly Strategy[]): string {
  const { length } = strategies;
  if (length === 0) return `${title}: none`;
  const rows = Array.from({ length: Math.min(length, MOST_ROWS) }, (_, row) => {
    const index = length > MOST_ROWS ? Math.round((row * (length - 1)) / (MOST_ROWS - 1)) : row;
    return rowOf(strategies[index] as Strategy);
  });
  const cut = length > MOST_ROWS ? ` (${MOST_ROWS} shown, evenly spaced; --json has them all)` : "";
  return `${title}: ${whole(length)}${cut}\n${formatTable(HEAD, rows)}`;
}

function rowOf({ cap, quantum, entropy, unique, atMost10, lostPixels, lostShare }: Strategy): string[] {
  const share = (value: number): string => `${(value * 100).toFixed(2)}%`;
  return [
    cap.join("x"),
    quantum.join("x"),
    entropy.toFixed(3),
    share(unique),
    share(atMost10),
    whole(lostPixels),
    share(lostShare),
  ];
}
