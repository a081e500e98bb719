import { type Evidence, listValues } from "../../evidence/evidence.ts";
import { TOP_PAGE } from "../../schemas/observation.ts";
import { textOf, type Value } from "../../schemas/value.ts";
import type { Found } from "../check.ts";
import { SHOW_HEADERS } from "./snippets.ts";

const ORDER = "header.order";
/** The others come and go with the browser's settings, and with how the page was opened. */
const ALWAYS_SENT = ["user-agent", "accept", "accept-language", "accept-encoding"];

/** Headers that are missing or out of order. Added ones are among the signs. */
export function oddHeaders(all: Evidence): Found[] {
  const { platforms, masked } = all.series(ORDER);
  const stock = platforms.flatMap(({ real }) => [...real.values()].filter(Array.isArray).map(namesIn));
  const oddity = (value: Value): string | undefined =>
    Array.isArray(value) && stock.length > 0 ? oddityOfNames(namesIn(value), stock) : undefined;
  const odd = masked
    .map(({ platform, real, shown }) => ({ platform, real, values: [...shown.values()].filter(oddity) }))
    .filter(({ values }) => values.length > 0);
  const first = odd[0]?.values[0];
  if (first === undefined) return [];
  return [
    {
      attribute: ORDER,
      context: TOP_PAGE,
      route: "header-order",
      message: `A request ${oddity(first)}.`,
      evidence: odd.map(({ platform, real, values }) => listValues(platform, real.values(), values)),
      cause: "reveals-pet:header-order",
      remedy: "Change a header's value where it stands, and neither drop it nor add it anew.",
      snippet: SHOW_HEADERS,
    },
  ];
}

function namesIn(list: readonly Value[]): string[] {
  return list.map((name) => textOf(name).toLowerCase());
}

function oddityOfNames(names: readonly string[], stock: readonly string[][]): string | undefined {
  const usual = (name: string): boolean => stock.every((list) => list.includes(name));
  const missing = ALWAYS_SENT.find((name) => usual(name) && !names.includes(name));
  if (missing) return `lacks the header ${missing}, which every stock browser in this run sends`;

  const common = [...new Set(names.filter(usual))];
  for (const [index, name] of common.entries()) {
    const later = common
      .slice(index + 1)
      .find((other) => stock.every((list) => list.indexOf(other) < list.indexOf(name)));
    if (later)
      return `has the header ${name} before ${later}, and every stock browser in this run has it after`;
  }
  return undefined;
}
