/** The names that something goes by, and what is tried for a word that is in nobody's names. */
export interface Searchable {
  readonly names: string;
  readonly description?: string;
}

/**
 * The items that have any word of the query, so that two can be put side by side. Case, spaces and punctuation do not
 * count, and neighbouring words are one where some item has them so: "time zone canvas" is "timezone" or "canvas".
 */
export function search(items: readonly Searchable[], query: string): boolean[] {
  const phrases = query.split(",").map((phrase) => phrase.split(/\s+/).map(squash).filter(Boolean));
  if (phrases.flat().length === 0) return items.map(() => true);
  const fields = [
    items.map(({ names }) => squash(names)),
    items.map(({ description = "" }) => squash(description)),
  ];
  const found = items.map(() => false);
  for (const words of phrases) {
    while (words.length > 0) {
      const { length, hits } = longestMatch(fields, words);
      for (const [index, isHit] of hits.entries()) found[index] ||= isHit;
      words.splice(0, length);
    }
  }
  return found;
}

/** As many of the first words as some item has in a row, and the items that have them. */
function longestMatch(
  fields: readonly string[][],
  words: readonly string[],
): { length: number; hits: boolean[] } {
  for (let length = words.length; length > 0; length--) {
    const term = words.slice(0, length).join("");
    const texts = fields.find((field) => field.some((text) => text.includes(term)));
    if (texts) return { length, hits: texts.map((text) => text.includes(term)) };
  }
  return { length: 1, hits: [] };
}

function squash(text: string): string {
  return text.toLowerCase().replace(/[\s\p{P}]/gu, "");
}
