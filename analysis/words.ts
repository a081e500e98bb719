const LIST = new Intl.ListFormat("en-GB");

/** "a, b and c", or "a, b and 4 others" if there are more than `most`. */
export function listOf(items: readonly string[], most = 3, others = "others"): string {
  if (items.length <= most) return LIST.format(items);
  return LIST.format([...items.slice(0, most - 1), `${items.length - most + 1} ${others}`]);
}

/** A share of visitors as people say it, with two digits at most: 4%, 12%, 0.031%. Short of all, it is never 100%. */
export function roundShare(share: number): string {
  const rounded = (share * 100).toLocaleString("en", { maximumSignificantDigits: 2 });
  return share < 1 && rounded === "100" ? "over 99%" : `${rounded}%`;
}

/** Look-alikes per million. */
export function perMillion(rate: number): string {
  return rate.toLocaleString("en", { maximumSignificantDigits: rate < 10 ? 2 : 3 });
}
