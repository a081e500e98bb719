import type { Link, Linking, LookAlikes } from "../../../../analysis/schemas/linking.ts";
import { breakEvenRangeOf } from "../../../../analysis/scoring/linking/outcome.ts";
import { perMillion, roundShare } from "../format.ts";
import { NOT_SETTLED } from "../open-changes.ts";

export const LOOK_ALIKES =
  "Look-alikes are the visitors, of a million, whom a tracker cannot tell from you. More is better.";

export const LINK_HEAD = [
  "Tracker and visits",
  "As its only user",
  "At its share",
  "If all have it",
  "Helps from",
  "To link",
];

/** The rows of a table under `LINK_HEAD`. Trackers and visits with the same figures share one. `isOpen` if changes are unsettled. */
export function linkRows({ plain, determined }: Linking, isOpen = false): string[][] {
  const rowsOf = ({ acrossSites, onReturn }: Linking["plain"]): string[][] => {
    const [across, back] = [cellsOf(acrossSites, isOpen), cellsOf(onReturn, isOpen)];
    return `${across}` === `${back}`
      ? [["", ...across]]
      : [
          [", across sites", ...across],
          [", on return", ...back],
        ];
  };
  const named = (tracker: string, rows: string[][]): string[][] =>
    rows.map(([visits, ...cells]) => [`${tracker}${visits}`, ...cells]);
  const [first, second] = [rowsOf(plain), rowsOf(determined)];
  return `${first}` === `${second}`
    ? named("both", first)
    : [...named("plain", first), ...named("determined", second)];
}

function cellsOf(link: Link, isOpen: boolean): string[] {
  return [
    withBounds(link.alone),
    withBounds(link.atShare),
    withBounds(link.everyone),
    isOpen && link.breakEven === null && link.outcome === "depends" ? NOT_SETTLED : helpsFrom(link),
    link.outcome,
  ];
}

function withBounds(rate: LookAlikes | undefined): string {
  if (!rate) return "";
  const [estimate, low, high] = [perMillion(rate.estimate), perMillion(rate.low), perMillion(rate.high)];
  return low === high ? estimate : `${estimate} (${low} to ${high})`;
}

/** Bounds say nothing of use where it helps always or never. */
function helpsFrom(link: Link): string {
  const say = (share: number | null): string =>
    share === null ? "never" : share === 0 ? "any share" : roundShare(share);
  if (!link.breakEven) return say(link.breakEven);
  const [least, most] = breakEvenRangeOf(link).map(say);
  return `${say(link.breakEven)} (${least} to ${most})`;
}
