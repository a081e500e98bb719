import { type Evidence, listValues } from "../../evidence/evidence.ts";
import { TOP_PAGE } from "../../schemas/observation.ts";
import { distinctValues, type Value } from "../../schemas/value.ts";
import type { Found } from "../check.ts";
import { oddityOf } from "./form.ts";
import { showValue } from "./snippets.ts";

/** A value of the PET's making in the top page, held against those of every platform's baseline. */
export function oddValue(all: Evidence, attribute: string): Found[] {
  const { platforms, masked } = all.series(attribute);
  const stock = distinctValues(platforms.flatMap(({ real }) => [...real.values()]));
  const odd = masked
    .map(({ platform, comparison, real, shown }) => {
      const values = [...shown].flatMap(([key, value]): Value[] =>
        comparison.originOf(key, attribute) === "mask" && oddityOf(value, stock) ? [value] : [],
      );
      return { platform, real, values };
    })
    .filter(({ values }) => values.length > 0);
  const first = odd[0]?.values[0];
  if (first === undefined) return [];
  return [
    {
      attribute,
      context: TOP_PAGE,
      route: "form",
      message: `The value of ${attribute} ${oddityOf(first, stock)}.`,
      evidence: odd.map(({ platform, real, values }) => listValues(platform, real.values(), values)),
      cause: "reveals-pet:form",
      remedy:
        "Write the value exactly as a stock browser that had it would: copy one, with its type and spacing.",
      snippet: showValue(attribute),
    },
  ];
}
