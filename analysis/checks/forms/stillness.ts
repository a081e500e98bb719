import { attributeFacts } from "../../attributes.ts";
import { type Arm, valueIn } from "../../evidence/arm.ts";
import { type Evidence, listValues } from "../../evidence/evidence.ts";
import { SECOND_READ, TOP_PAGE } from "../../schemas/observation.ts";
import { isEvidence, markerOf, type Value, valueKey } from "../../schemas/value.ts";
import type { Found } from "../check.ts";
import { showTwice } from "./snippets.ts";

/** What moves on a real machine while a page is open, however still it held in the baselines. */
const MAY_MOVE = /^(battery|connection|voices|mediaDevices|permissions|storageQuota|window\..*)$/;
/** One load may have met the moment at which a PET changes its mask. */
const FEWEST_LOADS = 2;

/** A value that differs between two reads in one page, and never does in a stock browser. */
export function unsteadyValue({ comparisons }: Evidence, attribute: string): Found[] {
  if (MAY_MOVE.test(attribute) || attributeFacts(attribute).bait) return [];
  const usual = comparisons.flatMap(({ baseline }) => twoReads(baseline, attribute));
  if (usual.length === 0 || usual.some(differ)) return [];

  const moved = comparisons
    .map((comparison) => {
      // A real value and then a mask is a patch that came late, which the leaks report.
      const isMask = (value: Value): boolean =>
        !markerOf(value) && comparison.originOf(valueKey(value), attribute) === "mask";
      const pairs = twoReads(comparison.pet, attribute).filter((pair) => differ(pair) && pair.every(isMask));
      return { comparison, pairs };
    })
    .filter(({ pairs }) => pairs.length > 0);
  if (moved.flatMap(({ pairs }) => pairs).length < FEWEST_LOADS) return [];
  return [
    {
      attribute,
      context: TOP_PAGE,
      route: "two-reads",
      message: `The value of ${attribute} differs between two reads in one page, and holds still in every stock browser in this run.`,
      evidence: moved.map(({ comparison: { platform, baseline }, pairs }) =>
        listValues(platform, baseline.values(attribute), pairs.flat()),
      ),
      cause: "reveals-pet:two-reads",
      remedy: "Give the same answer to the same question for as long as a page is open.",
      snippet: showTwice(attribute),
    },
  ];
}

function twoReads(arm: Arm, attribute: string): [Value, Value][] {
  return arm.readings(attribute).flatMap((reading): [Value, Value][] => {
    const again = valueIn(arm.lineAt(reading, SECOND_READ), attribute);
    return isEvidence(again) ? [[reading.value, again]] : [];
  });
}

function differ([first, second]: readonly [Value, Value]): boolean {
  return valueKey(first) !== valueKey(second);
}
