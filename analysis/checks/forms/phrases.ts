const FEWEST_TEXTS = 3;
const FEWEST_WORDS = 2;
const LONGEST_QUOTE = 80;
/** The words of a date or a zone's name follow the language and the zone, which few platforms may share by chance. */
const DATED = /\d:\d\d|(^|\s)\d{4}\b|\bTime\b/;
/** What a browser adds itself has a plain word or a product's version. Names of makers and models have neither. */
const BROWSERS_OWN = /(^| )[a-z]{4,}( |$)|[A-Za-z]\/\d/;
/** Real texts that share no phrase with their kind. */
const REAL_ELSEWHERE = [
  // Firefox's name for a graphics card that it does not know.
  /^Generic Renderer$/,
  // The user agent or appVersion of another browser, which is for the contradictions to judge.
  /^(Mozilla\/)?5\.0 \([^)]+\)($| Gecko\/[\d.]+ Firefox\/\d| like Gecko$)/,
  /^(Mozilla\/)?5\.0 \(.+\) AppleWebKit\/[\d.]+ \(KHTML, like Gecko\) .*(Safari|Mobile)\/\d/,
];

/** A beginning or an ending that all stock texts share. Its words may have others between them, and other numbers. */
export function missingPhrase(text: string, stock: readonly string[]): string | undefined {
  if (stock.length < FEWEST_TEXTS || stock.some((one) => DATED.test(one))) return undefined;
  if (REAL_ELSEWHERE.some((pattern) => pattern.test(text))) return undefined;

  const parts = stock.map((one) => one.split(" "));
  const shared = {
    begins: sharedStart(parts).join(" "),
    ends: sharedStart(parts.map((one) => [...one].reverse()))
      .reverse()
      .join(" "),
  };
  const missing = Object.entries(shared).find(
    ([, phrase]) =>
      phrase.split(" ").filter((part) => wordsOf(part).length > 0).length >= FEWEST_WORDS &&
      BROWSERS_OWN.test(phrase) &&
      !holdsInOrder(wordsOf(text), wordsOf(phrase)),
  );
  if (!missing) return undefined;
  const [where, phrase] = missing;
  return `lacks ${JSON.stringify(phrase.slice(0, LONGEST_QUOTE))}, with which it ${where} in every stock browser in this run`;
}

function sharedStart([first = [], ...others]: readonly string[][]): string[] {
  const end = first.findIndex((part, index) => others.some((other) => other[index] !== part));
  return end < 0 ? first : first.slice(0, end);
}

function wordsOf(text: string): string[] {
  return text.match(/[A-Za-z]{2,}/g) ?? [];
}

function holdsInOrder(words: readonly string[], wanted: readonly string[]): boolean {
  return words.reduce((found, word) => (word === wanted[found] ? found + 1 : found), 0) === wanted.length;
}
