import { kindOf } from "../checks/list.ts";
import type { Finding } from "../schemas/finding.ts";
import { type Quota, quotaOf } from "./luck.ts";
import { readsOf, triesOf } from "./reads.ts";
import { type Earlier, platformsOf, type Scope, scopeOf } from "./scope.ts";
import type { Target } from "./targets.ts";

/** What must be read again, where, and how often. It has no finding if it is the target's task. */
export interface Need {
  readonly finding?: Finding;
  readonly platform: string;
  readonly quota: Quota;
}

/** A target, with what it takes to call it mended. */
export interface Inquiry extends Target, Scope {
  readonly earlier: Earlier;
  readonly needs: readonly Need[];
  /** It lies in how a mask varies between loads, sites, restarts or installs, so its verdicts must be settled. */
  readonly isAcrossLoads: boolean;
}

const ACROSS_LOADS = ["mask-off", "weak-noise", "readable-noise"];
/** The survey's signs must show in so many surveys. */
const SIGHTINGS = 2;
/** A value must differ between two reads in so many loads. */
const UNSTEADY_LOADS = 2;

export function inquireInto(target: Target, earlier: Earlier): Inquiry {
  const scope = scopeOf(target, earlier);
  const { task, findings } = target;
  const needOf = (finding: Finding): Need => {
    const [platform = ""] = platformsOf(finding, scope.shownOn);
    const quota = quotaOf(readsOf(finding, earlier.whole, platform));
    const least =
      finding.check === "survey-signs" ? SIGHTINGS : finding.route === "two-reads" ? UNSTEADY_LOADS : 1;
    return { finding, platform, quota: { ...quota, count: Math.max(least, quota.count) } };
  };
  const ofTask = (id: string, platform: string): Need => {
    const tries = triesOf(id, earlier.whole);
    // A slow task has no fault, and the rules of costs say how many launches it takes.
    return { platform, quota: quotaOf(tries.some(({ isHit }) => isHit) ? tries : []) };
  };
  return {
    ...target,
    ...scope,
    earlier,
    needs: task === undefined ? findings.map(needOf) : scope.platforms.map((id) => ofTask(task, id)),
    isAcrossLoads: findings.some(
      (one) =>
        kindOf(one).gives === "tag" || ACROSS_LOADS.includes(one.check ?? "") || one.route === "across-loads",
    ),
  };
}
