import type { Visitors } from "../population/population.ts";
import { countVisitors, realsOf } from "../population/reals.ts";
import type { SweepStep } from "../schemas/sweep.ts";
import { sum } from "../sum.ts";

/** Which visitors' real values the steps so far have tried, for each of the things that a mask may read. */
export class Cover {
  readonly #readings;

  /** A reading is one attribute, or several that are read together. One that the population lacks is left out. */
  constructor(visitors: Visitors, readings: readonly (readonly string[])[]) {
    this.#readings = readings.flatMap((ids) => {
      const reals = realsOf(visitors, ids);
      if (!reals) return [];
      const known = new Map<SweepStep, number[]>();
      const codesOf = (step: SweepStep): number[] => {
        const values = ids.map((id) => step[id] ?? null);
        const codes = known.get(step) ?? reals.codesOf(ids.length === 1 ? (values[0] ?? null) : values);
        known.set(step, codes);
        return codes;
      };
      return { codesOf, untried: countVisitors(visitors, reals).map((count) => count / visitors.size) };
    });
  }

  /** The share of visitors whose value was tried, in the reading that has the least. */
  get least(): number {
    return Math.min(1, ...this.#readings.map(({ untried }) => 1 - untried.reduce((a, b) => a + b, 0)));
  }

  add(step: SweepStep): void {
    for (const { codesOf, untried } of this.#readings) for (const code of codesOf(step)) untried[code] = 0;
  }

  /** The step that would try the most that is untried, if any would. Of equal ones, the first. */
  best(steps: readonly SweepStep[]): SweepStep | undefined {
    let [best, most]: [SweepStep | undefined, number] = [undefined, 0];
    for (const step of steps) {
      const gain = sum(
        this.#readings.flatMap(({ codesOf, untried }) => codesOf(step).map((code) => untried[code] ?? 0)),
      );
      if (gain > most) [best, most] = [step, gain];
    }
    return best;
  }
}
