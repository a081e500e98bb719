import { InputError, MaskmeterError } from "../errors.ts";
import { Arm } from "../evidence/arm.ts";
import { groupBy } from "../group.ts";
import { cellKey } from "../report/select.ts";
import type { RunSoFar } from "../review/review.ts";
import { type Cell, isBaseline } from "../schemas/plan.ts";
import { describeValue } from "../schemas/value.ts";
import { listOf } from "../words.ts";

const RUN_AGAIN = "The stored baseline no longer fits, so run `maskmeter run` again.";

/** An update between the arms would be credited to the PET. */
export function refuseOtherVersion(
  { plan, outcomes }: RunSoFar,
  like: Cell,
  version: string | undefined,
): void {
  const ids = plan.cells.filter((cell) => isLike(cell, like)).map(({ id }) => id);
  const stored = outcomes.find(({ cell, status }) => status === "ok" && ids.includes(cell))?.browserVersion;
  if (stored !== version)
    throw new InputError(
      `The run had ${like.browser} ${stored}, and this machine now has ${version ?? "none"}. ${RUN_AGAIN}`,
    );
}

/** A value that the machine has changed would pass for a mask, and its leak for a mend. `probe` is a new baseline in `now`. */
export function refuseDrift(stored: RunSoFar, now: RunSoFar, probe: Cell): void {
  const outcome = now.outcomes.find(({ cell }) => cell === probe.id);
  if (outcome?.status !== "ok")
    throw new MaskmeterError(
      `The browser did not load the page without the PET, so nothing can be compared: ${outcome?.message}`,
    );
  refuseOtherVersion(stored, probe, outcome.browserVersion);
  const key = cellKey({ ...probe, run: now.plan.run });
  const fresh = new Arm(
    now.observations.filter((line) => cellKey(line) === key && (line.attempt ?? 0) === outcome.attempt),
  );
  const lines = stored.observations.filter((line) => isLike(line, probe));
  const arms = [...groupBy(lines, ({ platform }) => platform).values()].map((own) => new Arm(own));
  const old = new Arm(lines.filter(({ platform }) => platform === probe.platform));
  const holdsStill = (attribute: string): boolean =>
    arms.every((arm) => new Set(arm.readings(attribute).map((one) => one.key)).size <= 1);
  const moved = Object.keys(old.lines()[0]?.values ?? {}).flatMap((attribute) => {
    const [[was], [is]] = [old.readings(attribute), fresh.readings(attribute)];
    return was && is && holdsStill(attribute) && !fresh.shows(was.key, attribute)
      ? `${attribute} (${describeValue(was.value, 40)}, and now ${describeValue(is.value, 40)})`
      : [];
  });
  if (moved.length > 0)
    throw new InputError(
      `Without the PET, this machine no longer gives the values that it gave in the run: ${listOf(moved, 4, "more")}. ${RUN_AGAIN}`,
    );
}

function isLike(
  one: Pick<Cell, "pet" | "genuine" | "baselineOf"> & { browser: string; runner?: string },
  { browser, runner, baselineOf }: Cell,
): boolean {
  return isBaseline(one) && one.browser === browser && one.runner === runner && one.baselineOf === baselineOf;
}
