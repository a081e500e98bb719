import { InputError } from "../errors.ts";
import { groupBy } from "../group.ts";
import type { Observation } from "../schemas/observation.ts";
import type { Cell, Outcome, Plan } from "../schemas/plan.ts";
import { valueKey } from "../schemas/value.ts";

type CellAddress = Pick<
  Observation,
  "run" | "runner" | "pet" | "browser" | "platform" | "install" | "baselineOf"
>;

/** The same for a cell and for its observations. */
export function cellKey({ run, runner, pet, browser, platform, install, baselineOf }: CellAddress): string {
  return JSON.stringify([run, runner, pet, browser, platform, install, baselineOf]);
}

/** The same for two lines from one context of one load. */
export function lineKey(line: Observation): string {
  return `${cellKey(line)}${JSON.stringify([line.attempt, line.session, line.site, line.load, line.context])}`;
}

/** A look-up of how each cell ended: its first `ok` outcome, or else its last. */
export function finalOutcomes(outcomes: readonly Outcome[]): (plan: Plan, cell: Cell) => Outcome | undefined {
  const byCell = groupBy(outcomes, (outcome) => `${outcome.run}/${outcome.cell}`);
  return (plan, cell) => {
    const own = byCell.get(`${plan.run}/${cell.id}`) ?? [];
    return own.find((outcome) => outcome.status === "ok") ?? own.at(-1);
  };
}

/**
 * The observations that count, in a fixed order. Each try at a cell has its own profile, and two profiles' values
 * side by side would read as variation, so one try per cell is kept: the one that its outcome names, or else the
 * latest. A cell whose PET did not load gives nothing, and nor does one that the plan has but that never ended.
 */
export function selectObservations(
  observations: readonly Observation[],
  plans: readonly Plan[] = [],
  outcomes: readonly Outcome[] = [],
): Observation[] {
  const outcomeOf = finalOutcomes(outcomes);
  const planned = new Map(
    plans.flatMap((plan) =>
      plan.cells.map((cell) => [cellKey({ ...cell, run: plan.run }), outcomeOf(plan, cell)] as const),
    ),
  );
  const selected = [...groupBy(observations, cellKey)].flatMap(([key, lines]) => {
    const outcome = planned.get(key);
    if (planned.has(key) && (!outcome || outcome.status === "failed")) return [];
    const attempt =
      outcome?.attempt ?? lines.reduce((latest, line) => Math.max(latest, line.attempt ?? 0), 0);
    return withoutRepeats(lines.filter((line) => (line.attempt ?? 0) === attempt));
  });
  return selected.sort(byPosition);
}

function withoutRepeats(lines: readonly Observation[]): Observation[] {
  return [...groupBy(lines, lineKey).values()].flatMap(([first, ...repeats]) => {
    if (!first) return [];
    if (repeats.some((line) => valueKey(line.values) !== valueKey(first.values))) {
      const { pet, browser, platform, install, session, site, load, context } = first;
      const position = JSON.stringify({ pet, browser, platform, install, session, site, load, context });
      throw new InputError(
        `Two observations give different values for ${position}. If they come from different runs, give each run's lines a "run" field of its own.`,
      );
    }
    return [first];
  });
}

function byPosition(a: Observation, b: Observation): number {
  const compare = (x = "", y = ""): number => Number(x > y) - Number(x < y);
  return (
    compare(a.run, b.run) ||
    compare(a.browser, b.browser) ||
    compare(a.runner, b.runner) ||
    compare(a.pet ?? "", b.pet ?? "") ||
    compare(a.baselineOf, b.baselineOf) ||
    compare(a.platform, b.platform) ||
    a.install - b.install ||
    a.session - b.session ||
    a.load - b.load ||
    a.site - b.site ||
    compare(a.context, b.context)
  );
}
