import type { Kind } from "../checks/check.ts";
import { kindOf } from "../checks/list.ts";
import { type MaskColumns, maskColumns, type OpenColumn } from "../masks/columns.ts";
import type { Column, Visitors } from "../population/population.ts";
import type { Finding } from "../schemas/finding.ts";
import { type PetReport, verdictOf } from "../schemas/report.ts";
import type { Range } from "../schemas/score.ts";
import type { Verdict } from "../schemas/verdict.ts";

export interface Tracker {
  /** Whether it makes use of a kind of finding. */
  uses(kind: Pick<Kind, "kind">): boolean;
  /** Whether it can tell a user of the PET by this sign. */
  notices(sign: Finding): boolean;
}

/** The table of docs/scores.md. Both read the top page's values, and ignore those that vary. */
export const TRACKERS = {
  plain: {
    uses: ({ kind }) => kind === "install-tag",
    notices: (sign) => kindOf(sign).isPlain?.(sign) ?? false,
  },
  determined: { uses: () => true, notices: () => true },
} as const satisfies Record<string, Tracker>;

/** What a tracker sees of a PET's users. */
export interface View {
  readonly byAttribute: ReadonlyMap<string, MaskColumns>;
  /** How many values the tags can take together. */
  readonly tagValues: Readonly<Record<keyof Range, number>>;
}

const NOTHING: MaskColumns = { estimate: undefined, low: undefined, high: undefined };

export function viewOf(visitors: Visitors, pet: PetReport, tracker: Tracker): View {
  const given = attributesGiven(pet, tracker, "real-value");
  // An open question could yet give a real value away. One that names no attribute could give any.
  const open = tracker.uses({ kind: "leak" }) ? (pet.unsettled ?? []) : [];
  const byAttribute = new Map(
    [...visitors.columns].map(([id, real]): [string, MaskColumns] => {
      if (given.includes(id)) return [id, { estimate: real, low: real, high: real }];
      const shown = topPageColumns(visitors, id, verdictOf(pet, id), real);
      return [id, open.some(({ attribute = id }) => attribute === id) ? { ...shown, high: real } : shown];
    }),
  );
  const openTags = openTagsOf(pet).some((kind) => kind.links?.length && tracker.uses(kind));
  return { byAttribute, tagValues: tagValuesOf(tagsOf(pet, tracker), openTags) };
}

/** Several tags may be one draw, such as a whole browser profile, or each a draw of its own. */
export function tagValuesOf(tags: readonly (Verdict | undefined)[], mayHaveMore: boolean): View["tagValues"] {
  return {
    estimate: tags.reduce((most, tag) => Math.max(most, variantsOf(tag)), 1),
    low: tags.reduce(
      (most, tag) => Math.max(most, Math.min(tag?.variantsSeen ?? Number.POSITIVE_INFINITY, variantsOf(tag))),
      1,
    ),
    // A pool that was measured, and not written down, may have twice the bits that it seemed to.
    high: tags.reduce(
      (product, tag) => product * variantsOf(tag) ** (tag?.draws ? 2 : 1),
      mayHaveMore ? Number.POSITIVE_INFINITY : 1,
    ),
  };
}

/** The kinds of tag that the PET's open questions could turn out to be. A fixed value gives its number of draws instead. */
export function openTagsOf(pet: PetReport): Kind[] {
  return (pet.unsettled ?? [])
    .filter(({ attribute }) => verdictOf(pet, attribute)?.reason !== "standardized")
    .map(({ cause = "" }) => kindOf({ kind: cause }))
    .filter(({ gives }) => gives === "tag");
}

export function columnsOf({ byAttribute }: View, bound: keyof Range): OpenColumn[] {
  return [...byAttribute.values()].flatMap((columns) => columns[bound] ?? []);
}

/** The verdicts of the tags that a tracker uses. A tag counts whether or not the population has its attribute. */
export function tagsOf(pet: PetReport, tracker: Tracker): (Verdict | undefined)[] {
  const inVerdicts = Object.keys(pet.attributes).filter((id) => pet.attributes[id]?.reason === "install-tag");
  return [...new Set([...inVerdicts, ...attributesGiven(pet, tracker, "tag")])].map((id) =>
    verdictOf(pet, id),
  );
}

export function variantsOf(tag: Verdict | undefined): number {
  return tag?.variants ?? Number.POSITIVE_INFINITY;
}

function attributesGiven({ findings }: PetReport, tracker: Tracker, gives: Kind["gives"]): string[] {
  return (
    findings
      .filter((finding) => kindOf(finding).gives === gives && tracker.uses(finding))
      // A score is of ordinary windows, so a tag that links no two of their visits is not in it.
      .filter((finding) => kindOf(finding).links?.length !== 0)
      .map(({ attribute = "" }) => attribute)
  );
}

function topPageColumns(
  visitors: Visitors,
  attribute: string,
  verdict: Verdict | undefined,
  real: Column,
): MaskColumns {
  // Missing evidence must not improve an estimate.
  if (!verdict || verdict.verdict === "inconclusive") return { estimate: real, low: undefined, high: real };
  if (verdict.reason === "install-tag")
    return { estimate: verdict.addsToReal ? real : undefined, low: undefined, high: real };
  if (verdict.verdict === "masked")
    return verdict.reason === "varies" ? NOTHING : maskColumns(visitors, attribute, verdict);
  if (!verdict.patched) return { estimate: real, low: real, high: real };
  const { low, high } = maskColumns(visitors, attribute, { ...verdict, transform: { table: [] } });
  return { estimate: real, low: low === high ? real : low, high: real };
}
