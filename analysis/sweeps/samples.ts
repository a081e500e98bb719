import { valueIn } from "../evidence/arm.ts";
import type { Series } from "../evidence/series.ts";
import type { Observation } from "../schemas/observation.ts";
import type { SweepStep } from "../schemas/sweep.ts";
import { isEvidence, type Value } from "../schemas/value.ts";

/** What a PET showed for one attribute on a device with these real values. */
export interface Sample {
  readonly real: SweepStep;
  readonly shown: Value;
}

export function platformSamples({ paired }: Series): Sample[] {
  // Where all show one value, the machine's own may just be the PET's constant.
  const showsSeveral = new Set(paired.flatMap(({ shown }) => [...shown.keys()])).size > 1;
  return paired.flatMap(({ comparison, shown: values, change }) => {
    const [shown] = values.values();
    const real = comparison.baseline.lines()[0]?.values;
    // A PET that discards an emulation never saw that platform's value.
    const isTried = change !== "discarded" || !showsSeveral;
    return real && shown !== undefined && isTried ? { real, shown } : [];
  });
}

/** A mask that comes late or ends early may be off during a sweep. */
export function isSteady({ platforms }: Series): boolean {
  return platforms.every(({ passing }) => passing.length === 0);
}

export function sweepSamples(lines: readonly Observation[], attribute: string, setBy: string): Sample[] {
  return lines.flatMap((line) => {
    const shown = valueIn(line, attribute);
    return line.sweep && Object.hasOwn(line.sweep, setBy) && isEvidence(shown)
      ? { real: line.sweep, shown }
      : [];
  });
}
