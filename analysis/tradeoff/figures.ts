/** A search keeps five figures for each strategy, side by side in one array. These are their places. */
export const ENTROPY = 0;
export const UNIQUE = 1;
export const AT_MOST_10 = 2;
export const LOST_PIXELS = 3;
export const LOST_SHARE = 4;
export const FIGURES = 5;

/** Figures that differ by no more than this are equal. */
const TOLERANCE = 1e-9;

/** The strategies whose two losses are lower than the reference's, and none of whose metrics is higher. */
export function findBetter(figures: Float64Array, reference: Float64Array): number[] {
  const better: number[] = [];
  const excess = (at: number, figure: number): number =>
    (figures[at + figure] as number) - (reference[figure] as number);
  for (let at = 0; at < figures.length; at += FIGURES) {
    if (Math.max(excess(at, ENTROPY), excess(at, UNIQUE), excess(at, AT_MOST_10)) > TOLERANCE) continue;
    if (Math.max(excess(at, LOST_PIXELS), excess(at, LOST_SHARE)) < -TOLERANCE) better.push(at / FIGURES);
  }
  return better;
}

/** The Pareto frontier: strategies that no other matches on every figure and beats on one. Least loss first. */
export function findFrontier(figures: Float64Array): number[] {
  const candidates = dropPlainLosers(figures);
  const figure = (strategy: number, place: number): number => figures[strategy * FIGURES + place] as number;
  const rest = (strategy: number): number =>
    figure(strategy, ENTROPY) +
    figure(strategy, UNIQUE) +
    figure(strategy, AT_MOST_10) +
    figure(strategy, LOST_SHARE);
  // In this order, whatever beats a strategy comes before it.
  candidates.sort((a, b) => figure(a, LOST_PIXELS) - figure(b, LOST_PIXELS) || rest(a) - rest(b) || a - b);
  const frontier: number[] = [];
  const rivals: number[] = [];
  let previous = -1;
  for (const strategy of candidates) {
    // Caps beyond every screen give long runs of ties. One of each is enough to measure the others against.
    const isTie = previous !== -1 && isSame(figures, previous, strategy);
    if (!isTie && isBeaten(figures, strategy, rivals, rivals.length)) continue;
    if (!isTie) rivals.push(strategy);
    frontier.push(strategy);
    previous = strategy;
  }
  return frontier;
}

/** The frontier as if only these strategies had been searched. */
export function findFrontierAmong(figures: Float64Array, strategies: readonly number[]): number[] {
  const own = new Float64Array(strategies.length * FIGURES);
  for (const [place, strategy] of strategies.entries())
    own.set(figures.subarray(strategy * FIGURES, (strategy + 1) * FIGURES), place * FIGURES);
  return findFrontier(own).map((place) => strategies[place] as number);
}

const RECENT = 24;

/** Neighbours in a search are alike, so most strategies lose to one of the last few that stood or won. */
function dropPlainLosers(figures: Float64Array): number[] {
  const candidates: number[] = [];
  const recent: number[] = [];
  for (let strategy = figures.length / FIGURES - 1; strategy >= 0; strategy--) {
    if (isBeaten(figures, strategy, recent, RECENT)) continue;
    candidates.push(strategy);
    recent.push(strategy);
  }
  return candidates;
}

/** Tries the last `depth` of the rivals, and moves a winner to the end, where it is tried first next time. */
function isBeaten(figures: Float64Array, strategy: number, rivals: number[], depth: number): boolean {
  const last = rivals.length - 1;
  for (let index = last; index >= 0 && index > last - depth; index--) {
    const rival = rivals[index] as number;
    if (!beats(figures, rival * FIGURES, strategy * FIGURES)) continue;
    for (let at = index; at < last; at++) rivals[at] = rivals[at + 1] as number;
    rivals[last] = rival;
    return true;
  }
  return false;
}

function beats(figures: Float64Array, a: number, b: number): boolean {
  let isAhead = false;
  for (let place = 0; place < FIGURES; place++) {
    const excess = (figures[a + place] as number) - (figures[b + place] as number);
    if (excess > TOLERANCE) return false;
    isAhead ||= excess < -TOLERANCE;
  }
  return isAhead;
}

function isSame(figures: Float64Array, a: number, b: number): boolean {
  for (let place = 0; place < FIGURES; place++) {
    if (figures[a * FIGURES + place] !== figures[b * FIGURES + place]) return false;
  }
  return true;
}
