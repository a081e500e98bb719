import { changedFindings } from "../../../../analysis/diff/findings.ts";
import type { Effect } from "../../../../analysis/schemas/diff.ts";
import type { PetReport, Report } from "../../../../analysis/schemas/report.ts";
import { type Difference, gather, type Kind } from "./difference.ts";

const KINDS = {
  gone: { side: "gain", label: "causes that go" },
  come: { side: "loss", label: "causes that come" },
  moot: { side: "other", label: "causes that go with no gain, as when their mask goes too" },
  unseen: { side: "unknown", label: "causes that it may still have" },
  unsure: { side: "unknown", label: "causes that it has, and that the other may have too" },
} satisfies Record<string, Kind>;

/** A cause goes only on evidence that would have found it. */
export function compareCauses(report: Report, plainest: PetReport, pet: PetReport): Difference[] {
  const changes = changedFindings({ report, pet: plainest }, { report, pet });
  const effectsOf = (id: string): Effect[] =>
    changes.filter(({ cause }) => cause === id).map(({ effect }) => effect);
  const onlyIn = (own: PetReport, other: PetReport): string[] =>
    (own.causes ?? []).map(({ id }) => id).filter((id) => !other.causes?.some((cause) => cause.id === id));
  const going = (effects: readonly Effect[]): Kind => {
    if (effects.includes("evidence-lost")) return KINDS.unseen;
    return effects.includes("improvement") ? KINDS.gone : KINDS.moot;
  };
  const coming = (effects: readonly Effect[]): Kind =>
    effects.length > 0 && effects.every((effect) => effect === "evidence-gained") ? KINDS.unsure : KINDS.come;
  return gather(KINDS, [
    ...onlyIn(plainest, pet).map((id) => [id, going(effectsOf(id))] as const),
    ...onlyIn(pet, plainest).map((id) => [id, coming(effectsOf(id))] as const),
  ]);
}
