import { SCREEN_SIDES } from "../attributes.ts";
import { InputError } from "../errors.ts";
import { type Side, TOR } from "../masks/window-rule.ts";
import type { Population, Visitors } from "../population/population.ts";
import type { Browser } from "../schemas/names.ts";
import type { PetReport } from "../schemas/report.ts";
import type { SizeRange, Strategy, Tradeoff } from "../schemas/tradeoff.ts";
import { type Exposure, exposuresOf } from "../scoring/exposure.ts";
import {
  AT_MOST_10,
  ENTROPY,
  FIGURES,
  findBetter,
  findFrontier,
  findFrontierAmong,
  LOST_PIXELS,
  LOST_SHARE,
  UNIQUE,
} from "./figures.ts";
import { fitsAsWell, oversizedIn } from "./fit.ts";
import { measureLosses } from "./losses.ts";
import { countSizes, lengthsOf } from "./ranges.ts";
import { collectScreens, type Screens } from "./screens.ts";
import { type SideRule, sideRule } from "./side-rules.ts";
import { measureTrackability } from "./trackability.ts";

export const MOST_STRATEGIES = 1_000_000;

export interface Search {
  readonly browser: Browser;
  readonly caps: readonly SizeRange[];
  readonly quanta: readonly SizeRange[];
  /** Its other visible attributes stay in the fingerprint. Without it, the tracker sees only the size. */
  readonly pet?: PetReport | undefined;
}

/** Every pair of a width rule and a height rule, numbered from `first`. */
interface Block {
  readonly first: number;
  readonly widths: readonly SideRule[];
  readonly heights: readonly SideRule[];
}

/** Tries every cap with every quantum, and compares each with Tor's. */
export function searchStrategies(population: Population, { browser, caps, quanta, pet }: Search): Tradeoff {
  const searched = countStrategies(caps, quanta);
  const visitors = population.browsers[browser];
  if (!visitors) throw new InputError(`${population.summary.source} has no ${browser} visitors`);
  const visible = pet ? visibleBesideSize(population, visitors, pet) : [];
  const screens = collectScreens(
    visitors,
    visible.flatMap((exposure) => exposure.best ?? []),
  );

  const one = (size: SizeRange["from"]): SizeRange[] => [{ from: size, to: size, step: [1, 1] }];
  const tor = measure(screens, one(TOR.cap), one(TOR.quantum));
  const { figures, strategyAt } = measure(screens, caps, quanta);
  const reference = tor.strategyAt(0);
  const frontier = findFrontier(figures).map(strategyAt);
  const fits = (strategy: Strategy): boolean => fitsAsWell(strategy, reference);
  const fitting = frontier.every(fits)
    ? undefined
    : Array.from({ length: searched }, (_, index) => index).filter((index) => fits(strategyAt(index)));
  return {
    schemaVersion: 1,
    population: population.summary,
    browser,
    size: visitors.size,
    ...(pet && { pet: pet.id }),
    visible: visible.map(({ attribute }) => attribute),
    caps: [...caps],
    quanta: [...quanta],
    searched,
    reference,
    better: findBetter(figures, tor.figures).map(strategyAt).sort(byCapThenQuantum),
    frontier,
    ...(fitting && { fittingFrontier: findFrontierAmong(figures, fitting).map(strategyAt) }),
  };
}

export function countStrategies(caps: readonly SizeRange[], quanta: readonly SizeRange[]): number {
  const count = countSizes(caps) * countSizes(quanta);
  if (count <= MOST_STRATEGIES) return count;
  throw new InputError(
    `That is ${count.toLocaleString("en")} strategies, and the limit is ${MOST_STRATEGIES.toLocaleString("en")}. Narrow a range, or give it a step, as in 1000x1000..2000x2000/50`,
  );
}

/** The strategy under test takes the place of whatever the PET does to the size. */
function visibleBesideSize(population: Population, visitors: Visitors, pet: PetReport): Exposure[] {
  return exposuresOf(population, visitors, pet).filter(
    ({ attribute, verdict, best }) =>
      best && !verdict.transform?.window && !SCREEN_SIDES.some((side) => side === attribute),
  );
}

function measure(
  screens: Screens,
  caps: readonly SizeRange[],
  quanta: readonly SizeRange[],
): { figures: Float64Array; strategyAt: (index: number) => Strategy } {
  const figures = new Float64Array(countStrategies(caps, quanta) * FIGURES);
  const blocks: Block[] = [];
  let first = 0;
  for (const capRange of caps) {
    for (const quantumRange of quanta) {
      const rules = (side: Side): SideRule[] =>
        lengthsOf(capRange, side).flatMap((cap) =>
          lengthsOf(quantumRange, side).map((quantum) => sideRule(side, screens.lengths[side], cap, quantum)),
        );
      const [widths, heights] = [rules(0), rules(1)];
      measureLosses(screens, widths, heights, figures.subarray(first * FIGURES));
      measureTrackability(screens, widths, heights, figures.subarray(first * FIGURES));
      blocks.push({ first, widths, heights });
      first += widths.length * heights.length;
    }
  }
  const oversized = oversizedIn(screens);
  return { figures, strategyAt: (index) => describe(blocks, figures, oversized, index) };
}

function describe(
  blocks: readonly Block[],
  figures: Float64Array,
  oversized: (width: SideRule, height: SideRule) => number,
  index: number,
): Strategy {
  const { first, widths, heights } = blocks.findLast((block) => block.first <= index) as Block;
  const width = widths[Math.floor((index - first) / heights.length)] as SideRule;
  const height = heights[(index - first) % heights.length] as SideRule;
  const figure = (place: number): number => figures[index * FIGURES + place] as number;
  return {
    cap: [width.cap, height.cap],
    quantum: [width.quantum, height.quantum],
    entropy: figure(ENTROPY),
    unique: figure(UNIQUE),
    atMost10: figure(AT_MOST_10),
    lostPixels: figure(LOST_PIXELS),
    lostShare: figure(LOST_SHARE),
    oversized: oversized(width, height),
  };
}

function byCapThenQuantum(a: Strategy, b: Strategy): number {
  return (
    a.cap[0] - b.cap[0] || a.cap[1] - b.cap[1] || a.quantum[0] - b.quantum[0] || a.quantum[1] - b.quantum[1]
  );
}
