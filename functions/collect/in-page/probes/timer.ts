import { pause, type Routes } from "../read.ts";
import { type Global, MISSING, type Probe } from "../realm.ts";

/** In milliseconds, from the coarsest. 16.667 is a frame, to which resistFingerprinting rounds. A few whole readings are too often all even to tell 2 from 1. */
const PRECISIONS = [100, 16.667, 10, 1, 0.1, 0.02, 0.005];
const FLOAT_ERROR = 1e-4;
const ENOUGH_TICKS = 8;
const PAUSES_MS = [7, 8, 9, 10];

export const timerPrecision = precisionBy(({ performance }) => performance.now(), 100_000);

export const timerRoutes: Routes = {
  "event-time": { timerPrecision: precisionBy((global) => new global.Event("tick").timeStamp, 20_000) },
  "performance-mark": {
    timerPrecision: precisionBy(({ performance }) => {
      const { startTime } = performance.mark("tick");
      performance.clearMarks("tick");
      return startTime;
    }, 10_000),
  },
};

/** The coarsest known precision of which all readings are multiples, or 0. A busy machine skips ticks, but adds none. */
export function precisionOf(readings: readonly number[]): number {
  const fits = (step: number): boolean =>
    readings.every((time) => Math.abs(time - step * Math.round(time / step)) < FLOAT_ERROR);
  return PRECISIONS.find(fits) ?? 0;
}

/** `mostCalls` take a few milliseconds of the processor's time, which waiting for the processor does not use up. */
function precisionBy(now: (global: Global) => number, mostCalls: number): Probe {
  return async ({ global }) => {
    if (!global.performance) return MISSING;
    const ticks = new Set<number>();
    for (let call = 0; call < mostCalls && ticks.size < ENOUGH_TICKS; call++) ticks.add(now(global));
    const isCoarse = ticks.size < ENOUGH_TICKS && precisionOf([...ticks]) > 1;
    for (const milliseconds of isCoarse ? PAUSES_MS : []) {
      await pause(milliseconds);
      ticks.add(now(global));
    }
    return precisionOf([...ticks]);
  };
}
