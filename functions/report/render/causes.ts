import { kindOf } from "../../../analysis/checks/list.ts";
import { givesMuchAway, worstFirst } from "../../../analysis/checks/severity.ts";
import { describeUnsettled } from "../../../analysis/checks/unsettled.ts";
import { groupBy } from "../../../analysis/group.ts";
import type { Cause } from "../../../analysis/schemas/cause.ts";
import type { Finding } from "../../../analysis/schemas/finding.ts";
import type { PetReport } from "../../../analysis/schemas/report.ts";
import { count, listOf, perMillion } from "./format.ts";

export { worstFirst };

/** A cause with its findings. One that was made up here has no id to accept it by, and no remedy. */
export type ShownCause = Omit<Cause, "id" | "remedy" | "findings"> &
  Partial<Pick<Cause, "id" | "remedy">> & { readonly findings: readonly Finding[] };

export type Severity = "serious" | "open" | "notable" | "minor";

/** The `kind` under which open questions are shown among the causes. */
export const UNSETTLED = "unsettled";

/** Worst first, then what is open, and the accepted ones last. Findings that no cause lists, as in older reports, go by kind. */
export function causesToShow({
  causes = [],
  findings,
  unsettled = [],
}: Pick<PetReport, "causes" | "findings" | "unsettled">): ShownCause[] {
  const listed = new Set(causes.flatMap((cause) => cause.findings));
  const loose = groupBy(
    findings.filter((_, place) => !listed.has(place)),
    ({ kind }) => kind,
  );
  return [
    ...causes.map((cause) => ({ ...cause, findings: cause.findings.flatMap((at) => findings[at] ?? []) })),
    ...[...loose].map(([kind, alike]): ShownCause => {
      const attributes = [...new Set(alike.flatMap(({ attribute }) => attribute ?? []))];
      const subject = attributes.length > 0 ? `: ${listOf(attributes, 5)}` : "";
      return { kind, attributes, findings: alike, summary: `${titleOf(kind)}${subject}.` };
    }),
    ...describeUnsettled(unsettled).map((open) => ({ ...open, kind: UNSETTLED, findings: [] })),
  ].sort(worstFirst);
}

export function isSerious(cause: ShownCause): boolean {
  return !cause.accepted && severityOf(cause) === "serious";
}

export function titleOf(kind: string): string {
  return kind === UNSETTLED ? "Could not be settled" : kindOf({ kind }).title;
}

export function severityOf(cause: ShownCause): Severity {
  if (cause.kind === UNSETTLED) return "open";
  return givesMuchAway(cause) ? "serious" : kindOf(cause).isMinor ? "minor" : "notable";
}

/** What mending a cause would win a user, if the population can say. */
export function describeWin({ lookAlikes }: ShownCause): string | undefined {
  if (!lookAlikes) return undefined;
  const [before, after] = [perMillion(lookAlikes.unmended), perMillion(lookAlikes.mended)];
  return lookAlikes.mended > lookAlikes.unmended && before !== after
    ? `Mending it would take a user from ${before} to ${after} look-alikes per million.`
    : "Among these visitors, mending it would win no look-alikes, since a tracker learns as much in other ways.";
}

/** What goes before a remedy. */
export function leadOf({ kind }: ShownCause): string {
  return kind === UNSETTLED ? "To settle" : "To mend";
}

/** Such as "2 causes" or "1 cause, 1 open question". */
export function countCauses(causes: readonly ShownCause[]): string {
  const open = causes.filter(({ kind }) => kind === UNSETTLED).length;
  return [count(causes.length - open, "cause"), ...(open > 0 ? [count(open, "open question")] : [])].join(
    ", ",
  );
}
