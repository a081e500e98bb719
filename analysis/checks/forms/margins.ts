import { type Arm, valueIn } from "../../evidence/arm.ts";
import { type Evidence, listValues } from "../../evidence/evidence.ts";
import { TOP_PAGE } from "../../schemas/observation.ts";
import { type Value, valueKey } from "../../schemas/value.ts";
import type { Found } from "../check.ts";
import { showSizes } from "./snippets.ts";

/** One load's values of a margin's attributes. */
type Shown = Record<string, Value>;

/** A margin that no ordinary user has. Those that are impossible are among the contradictions. */
interface Margin {
  readonly route: string;
  readonly attributes: readonly string[];
  readonly fault: string;
  /** It is given the attributes' numbers in order, with a size as its width and height. */
  isOdd(sides: readonly number[]): boolean;
}

const SCREEN = ["screen.width", "screen.height"];
/** A maximized window's borders and shadows may hang over the screen's edges. */
const OVERHANG = 64;

const MARGINS: readonly Margin[] = [
  {
    route: "no-toolbar",
    attributes: ["window.outerSize", "window.innerSize", ...SCREEN],
    fault:
      "The page is as high as its window, which leaves no room for a toolbar, and the window is not full-screen",
    isOdd: ([outerWidth = 0, outerHeight = 0, , innerHeight, width = 0, height = 0]) =>
      outerHeight > 0 &&
      outerHeight === innerHeight &&
      (Math.abs(outerWidth - width) > OVERHANG || Math.abs(outerHeight - height) > OVERHANG),
  },
  {
    route: "large-window",
    attributes: ["window.outerSize", ...SCREEN],
    fault: "The window is far larger than its screen",
    isOdd: ([outerWidth = 0, outerHeight = 0, width = 0, height = 0]) =>
      outerWidth > width + OVERHANG || outerHeight > height + OVERHANG,
  },
  {
    route: "small-work-area",
    attributes: ["screen.availWidth", "screen.availHeight", ...SCREEN],
    fault: "The work area is less than half as wide or as high as the screen",
    isOdd: ([availWidth = 0, availHeight = 0, width = 0, height = 0]) =>
      2 * availWidth < width || 2 * availHeight < height,
  },
];

/** Margins between the screen, the work area, the window and the page that no platform's baseline has. */
export function oddMargins({ comparisons }: Evidence, changed: readonly string[]): Found[] {
  return MARGINS.flatMap((margin) => {
    const attribute = margin.attributes.find((id) => changed.includes(id));
    const isOdd = (shown: Shown): boolean => margin.isOdd(Object.values(shown).flat().map(Number));
    const usual = comparisons.flatMap(({ baseline }) => shownIn(baseline, margin));
    if (!attribute || usual.length === 0 || usual.some(isOdd)) return [];

    const evidence = comparisons.flatMap((comparison) => {
      const odd = shownIn(comparison.pet, margin).filter((shown) => {
        const origins = Object.entries(shown).map(([id, value]) => comparison.originOf(valueKey(value), id));
        return isOdd(shown) && origins.includes("mask") && !origins.includes("discarded");
      });
      return odd.length > 0 ? listValues(comparison.platform, shownIn(comparison.baseline, margin), odd) : [];
    });
    if (evidence.length === 0) return [];
    return {
      attribute,
      context: TOP_PAGE,
      route: margin.route,
      message: `${margin.fault}. No stock browser in this run shows that.`,
      evidence,
      cause: "reveals-pet:margins",
      remedy:
        "Mask the screen, the work area, the window and the page together, with the margins of a real desktop.",
      snippet: showSizes(margin.attributes),
    };
  });
}

/** The loads that gave numbers for all of a margin's attributes. */
function shownIn(arm: Arm, { attributes }: Margin): Shown[] {
  return arm
    .lines()
    .map((line): Shown => Object.fromEntries(attributes.map((id) => [id, valueIn(line, id) ?? null])))
    .filter((shown) =>
      Object.entries(shown).every(([id, value]) => {
        const sides = [value].flat();
        return (
          sides.length === (id.endsWith("Size") ? 2 : 1) && sides.every((side) => typeof side === "number")
        );
      }),
    );
}
