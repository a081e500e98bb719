// How little of a run finds a cause. The engine is tried on parts of the stored run, so no rule here can miss one.
import { InputError } from "../errors.ts";
import type { Measured } from "../report/measure.ts";
import type { RunSoFar } from "../review/review.ts";
import type { Finding } from "../schemas/finding.ts";
import type { PlannedPet } from "../schemas/plan.ts";
import { sum } from "../sum.ts";
import { baselinesWith, measureIn } from "./stored.ts";
import { isSameFinding, type Target } from "./targets.ts";

export interface Scope {
  /** The platforms to visit. */
  readonly platforms: readonly string[];
  /** The fewest of them on which each finding showed. */
  readonly shownOn: readonly string[];
  /** The first round did not show it all. */
  readonly isDeep: boolean;
  /** Only a sweep showed it. */
  readonly needsSweep?: true;
}

/** One PET in the stored run. */
export interface Earlier {
  readonly run: RunSoFar;
  readonly pet: PlannedPet;
  readonly whole: Measured;
  /** What the engine makes of the PET's visits to some platforms: of the first round's, or of all but the sweeps. */
  part(platforms: readonly string[], isDeep: boolean): Measured;
}

export function openEarlier(run: RunSoFar, pet: PlannedPet): Earlier {
  const parts = new Map<string, Measured>();
  const part = (platforms: readonly string[], isDeep: boolean): Measured => {
    const key = JSON.stringify([platforms, isDeep]);
    const measured =
      parts.get(key) ??
      measureIn(
        baselinesWith(
          run,
          (cell) =>
            cell.pet === pet.id &&
            platforms.includes(cell.platform) &&
            !cell.sweep &&
            (isDeep || !cell.round),
        ),
        pet,
      );
    parts.set(key, measured);
    return measured;
  };
  return { run, pet, whole: measureIn(run, pet), part };
}

export function scopeOf(target: Target, { run, pet, whole, part }: Earlier): Scope {
  const own = run.plan.cells.filter((cell) => cell.pet === pet.id);
  if (target.task !== undefined) {
    const platforms = own
      .filter(({ tasks }) => tasks)
      .map(({ platform }) => platform)
      .slice(0, 1);
    return { platforms, shownOn: platforms, isDeep: false };
  }
  if (!target.findings.every((old) => whole.findings.some((one) => isSameFinding(one, old))))
    throw new InputError(
      `This release does not find ${target.id} of ${pet.id} as the run did, so it could not tell that it is gone. Run \`maskmeter run\` again.`,
    );
  const all = whole.evidence.comparisons.map(({ platform }) => platform);
  // Where the second look was, the baseline has read the further places too.
  const looked = own.flatMap(({ deep, platform }) => (deep && all.includes(platform) ? platform : []));
  const shownOn = cover(target.findings, [...new Set([...looked, ...all])]);
  const scopes = [shownOn, all].flatMap((platforms) =>
    [false, true].map((isDeep) => ({ platforms, shownOn, isDeep })),
  );
  const suffices = ({ platforms, isDeep }: Scope): boolean => {
    const { findings } = part(platforms, isDeep);
    const isFound = (old: Finding): boolean =>
      findings.some((one) => isSameFinding(one, old) && extentOf(one, shownOn) >= extentOf(old, shownOn));
    // With too few platforms, a value that is the same everywhere can pass for a real one.
    const isSound = (one: Finding): boolean =>
      one.cause !== target.id || platforms === all || whole.findings.some((old) => isSameFinding(one, old));
    return target.findings.every(isFound) && findings.every(isSound);
  };
  return scopes.find(suffices) ?? { platforms: all, shownOn, isDeep: true, needsSweep: true };
}

/** Those of the `platforms` on which a finding showed. */
export function platformsOf({ evidence = [] }: Finding, platforms: readonly string[]): string[] {
  return platforms.filter((id) => evidence.length === 0 || evidence.some(({ platform }) => platform === id));
}

function cover(findings: readonly Finding[], platforms: readonly string[]): string[] {
  const shownOn = (id: string): Finding[] => findings.filter((one) => platformsOf(one, [id]).length > 0);
  const [best] = platforms.toSorted((a, b) => shownOn(b).length - shownOn(a).length);
  if (best === undefined || shownOn(best).length === 0) return [];
  const rest = findings.filter((one) => !shownOn(best).includes(one));
  return [best, ...cover(rest, platforms)];
}

/** One finding stands for all the traces of a kind, or for many paths. */
function extentOf({ check, paths, evidence = [] }: Finding, platforms: readonly string[]): number {
  if (check !== "signs") return check === "survey-signs" ? (paths?.length ?? 0) : 0;
  const there = evidence.filter(({ platform }) => platforms.includes(platform));
  return sum(there.map(({ pet, omitted = 0 }) => pet.length + omitted));
}
