import { groupBy } from "../group.ts";
import { acceptanceOf } from "../schemas/costs.ts";
import {
  type Circumstance,
  type CostsChange,
  type Diff,
  type Effect,
  effectSchema,
  type FindingChange,
  type PetDiff,
  type TaskChange,
} from "../schemas/diff.ts";
import type { Finding } from "../schemas/finding.ts";
import { TOP_PAGE } from "../schemas/observation.ts";
import type { Verdict } from "../schemas/verdict.ts";
import { listOf } from "../words.ts";

// Every string made here is untrusted text: whoever writes it out makes it inert.

export interface ChangeLine {
  readonly effect: Effect;
  readonly attribute?: string;
  readonly text: string;
}

export const EFFECT_NAMES: Record<Effect, string> = {
  regression: "regression",
  improvement: "improvement",
  changed: "changed",
  "evidence-lost": "evidence lost",
  "evidence-gained": "new evidence",
};

const COUNTED: Record<Effect, readonly [one: string, many: string]> = {
  regression: ["regression", "regressions"],
  improvement: ["improvement", "improvements"],
  changed: ["neutral change", "neutral changes"],
  "evidence-lost": ["change from lost evidence", "changes from lost evidence"],
  "evidence-gained": ["change from new evidence", "changes from new evidence"],
};

export const STATUS_RANK = { ok: 2, partial: 1, blocked: 0, failed: 0, skipped: 0 } as const;

/** The whole diff in a sentence, which never reads as "all is well" where nothing was compared. */
export function summarizeDiff({ pets }: Diff): string {
  const compared = pets.filter((pet) => pet.compared).length;
  if (compared === 0) return "Nothing was compared: no PET was measured in both reports.";
  const scope = `${compared} PET${compared === 1 ? "" : "s"} compared`;
  const effects = pets.flatMap(describeChanges).map(({ effect }) => effect);
  if (effects.length === 0) return `${scope}: no verdict or finding changed.`;
  const counts = effectSchema.options.flatMap((effect) => {
    const amount = effects.filter((other) => other === effect).length;
    const [one, many] = COUNTED[effect];
    return amount === 0 && effect !== "regression" ? [] : [`${amount || "no"} ${amount === 1 ? one : many}`];
  });
  return `${scope}: ${counts.join(", ")}.`;
}

/** A PET's changes, one line each, most urgent first. */
export function describeChanges({ status, verdicts, findings, costs }: PetDiff): ChangeLine[] {
  const lines: ChangeLine[] = [
    ...describeStatus(status),
    ...describeFindings(findings),
    ...verdicts.map(({ attribute, from, to, effect }) => ({
      effect,
      attribute,
      text: `${attribute}: ${describeVerdict(from)} → ${describeVerdict(to)}`,
    })),
    ...(costs ? describeCosts(costs) : []),
  ];
  return lines.sort(
    (a, b) => effectSchema.options.indexOf(a.effect) - effectSchema.options.indexOf(b.effect),
  );
}

export function describeVerdict(verdict: Verdict | undefined): string {
  if (!verdict) return "not listed";
  const { reason, boundary, extent } = verdict;
  let detail: string | undefined = reason;
  if (reason === "varies" && boundary) detail = `varies per ${boundary}`;
  if (reason === "standardized" && extent) detail = `${extent === "full" ? "fully" : "partly"} standardized`;
  return detail ? `${verdict.verdict} (${detail})` : verdict.verdict;
}

export function nameFinding({ kind, attribute, context, route }: Finding): string {
  return [
    kind,
    attribute && `${kind === "leak" ? "of" : "on"} ${attribute}`,
    context && context !== TOP_PAGE && `in ${context}`,
    route && `by ${route}`,
  ]
    .filter(Boolean)
    .join(" ");
}

export function describeCircumstance({ what, from, to }: Circumstance): string {
  return `${what}: ${from} → ${to}`;
}

/** One line for the findings of one cause that changed alike. */
function describeFindings(changes: readonly FindingChange[]): ChangeLine[] {
  const groups = groupBy(
    changes,
    ({ cause, change, effect, finding }) => `${cause ?? nameFinding(finding)} ${change} ${effect}`,
  );
  return [...groups.values()].map((group) => {
    const [{ finding, change, effect, cause }] = group as [FindingChange];
    const more = group.length > 1 ? `, and ${group.length - 1} more` : "";
    const what = `${change === "appeared" ? "new finding" : "finding gone"}: ${nameFinding(finding)}${more}`;
    return { effect, attribute: finding.attribute, text: cause ? `[${cause}] ${what}` : what };
  });
}

/** Tasks that work in one report and are untested in the other share a line. */
function describeCosts({ onlyIn, tasks, removed, restored }: CostsChange): ChangeLine[] {
  if (onlyIn === "old") return [{ effect: "evidence-lost", text: "what it breaks is no longer measured" }];
  if (onlyIn === "new")
    return [{ effect: "evidence-gained", text: "what it breaks was not measured before" }];
  const isNotable = ({ from, to }: TaskChange): boolean =>
    [from, to].some((outcome) => outcome === "broken" || outcome === "slow");
  const plain = (effect: Effect): string[] =>
    tasks.filter((change) => change.effect === effect && !isNotable(change)).map(({ task }) => task);
  const line = (effect: Effect, what: string, names: readonly string[]): ChangeLine[] =>
    names.length > 0 ? [{ effect, text: `${what}: ${listOf(names, 8, "more")}` }] : [];
  return [
    ...tasks.filter(isNotable).map(({ task, title, from, to, detail, effect }) => ({
      effect,
      text: `[${acceptanceOf(task)}] ${title ?? task}: ${from ?? "not listed"} → ${to ?? "not listed"}${detail ? `. ${detail}` : ""}`,
    })),
    ...line("evidence-lost", "tasks that worked, and are now untested", plain("evidence-lost")),
    ...line("evidence-gained", "tasks that work, and were untested", plain("evidence-gained")),
    ...line("changed", "newly removed APIs", removed),
    ...line("changed", "APIs that are no longer removed", restored),
  ];
}

function describeStatus({ from, to }: PetDiff["status"]): ChangeLine[] {
  if (from === to) return [];
  const step = STATUS_RANK[to] - STATUS_RANK[from];
  const effect = step === 0 ? "changed" : step < 0 ? "evidence-lost" : "evidence-gained";
  return [{ effect, text: `status: ${from} → ${to}` }];
}
