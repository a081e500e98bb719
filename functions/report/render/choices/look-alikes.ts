import type { LookAlikes } from "../../../../analysis/schemas/linking.ts";
import type { PetReport } from "../../../../analysis/schemas/report.ts";
import { perMillion } from "../format.ts";
import { hasOpenChanges } from "../open-changes.ts";
import type { Difference } from "./difference.ts";

const LABEL = "look-alikes per million";

const USERS = [
  ["alone", "as its only user"],
  ["everyone", "if all have it"],
] as const;

/** Across sites. Two PETs may have different shares, so the figures are those that need none. */
export function compareLookAlikes(plainest: PetReport, pet: PetReport): Difference[] {
  const [before, after] = [plainest.score?.linking, pet.score?.linking];
  const unknown = (why: string): Difference[] => [{ side: "unknown", label: "look-alikes", items: [why] }];
  if (!before || !after) return unknown("not scored");
  if ([plainest, pet].some((one) => one.status !== "ok" || hasOpenChanges(one)))
    return unknown("not compared while changes are unsettled or visits are lost");
  return USERS.flatMap(([users, when]) => {
    const [plain, determined] = (["plain", "determined"] as const).map((tracker) =>
      compare(before[tracker].acrossSites[users], after[tracker].acrossSites[users]),
    );
    const named =
      JSON.stringify(plain) === JSON.stringify(determined)
        ? ([[when, plain]] as const)
        : ([
            [`${when}, plain tracker`, plain],
            [`${when}, determined tracker`, determined],
          ] as const);
    return named.flatMap(([name, change]) =>
      change ? [{ side: change.side, label: `${LABEL}, ${name}`, items: [change.text] }] : [],
    );
  });
}

/** It is a gain or a loss only where the bounds are apart. */
function compare(from: LookAlikes, to: LookAlikes): { side: Difference["side"]; text: string } | undefined {
  const [before, after] = [perMillion(from.estimate), perMillion(to.estimate)];
  if (before === after) return undefined;
  const text = `from ${before} to ${after}`;
  if (to.low > from.high) return { side: "gain", text };
  return to.high < from.low
    ? { side: "loss", text }
    : { side: "other", text: `${text} (the bounds overlap)` };
}
