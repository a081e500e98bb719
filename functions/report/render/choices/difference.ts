/** One way in which a PET differs from the plainest of its tool, such as "newly masked" with the attributes. */
export interface Difference {
  /** `unknown` is missing evidence, and `other` is neither better nor worse. */
  readonly side: "gain" | "loss" | "other" | "unknown";
  readonly label: string;
  /** Untrusted text. */
  readonly items: readonly string[];
}

export type Kind = Omit<Difference, "items">;

/** One difference for each of `kinds` that some item has, in their order. */
export function gather(
  kinds: Readonly<Record<string, Kind>>,
  items: readonly (readonly [item: string, kind: Kind | undefined])[],
): Difference[] {
  return Object.values(kinds)
    .map((kind) => ({ ...kind, items: items.filter(([, own]) => own === kind).map(([item]) => item) }))
    .filter((difference) => difference.items.length > 0);
}
