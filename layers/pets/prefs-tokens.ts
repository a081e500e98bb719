const TEXT = ['"', "'", "`"].map((q) => String.raw`${q}[^${q}\\]*(?:\\.[^${q}\\]*)*${q}`).join("|");
const BLANK = String.raw`(?:\s|\cZ|(?://|#)[^\r\n]*(?:[\r\n]|$)|/\*[^]*?\*/)`;
/** A comment that is never closed is one token, so that its end is looked for only once. */
const TOKEN = new RegExp(String.raw`${BLANK}|(${TEXT}|/\*[^]*|[+-]?\d+|\w+|[^])`, "gy");
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r" };

export interface Token {
  readonly text: string;
  readonly at: number;
}

/** The words, texts, numbers and signs of a prefs file, without its comments. */
export function* tokensOf(text: string): Generator<Token, undefined> {
  for (const { 1: token, index } of text.matchAll(TOKEN)) if (token) yield { text: token, at: index };
}

/** The value of a token that is a text, a whole number, `true` or `false`. */
export function prefValue(written: string): string | number | boolean {
  if (/^["']/.test(written)) return unquote(written);
  return /\d/.test(written) ? Number(written) : written === "true";
}

export function unquote(quoted: string): string {
  return quoted
    .slice(1, -1)
    .replace(/\\(?:u([\da-f]{4})|x([\da-f]{2})|(.))/gis, (_, long?: string, short?: string, other = "") =>
      other ? (ESCAPES[other] ?? other) : String.fromCharCode(Number.parseInt(long ?? short ?? "", 16)),
    );
}
