const LIST = new Intl.ListFormat("en-GB");

/** "a, b and c", or "a, b and 4 others" if there are more than `most`. */
export function listOf(items: readonly string[], most = 3, others = "others"): string {
  if (items.length <= most) return LIST.format(items);
  return LIST.format([...items.slice(0, most - 1), `${items.length - most + 1} ${others}`]);
}
