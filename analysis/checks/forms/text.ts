import { brokenPattern } from "./patterns.ts";
import { missingPhrase } from "./phrases.ts";

/** What a script leaves in a text that it builds from something missing. */
const SLIPS = [/\bundefined\b/, /\bnull\b/, /\bNaN/, /\[object \w+\]/, /\bInvalid Date\b/];
const FEWEST_TIGHT = 3;

/** `stock` holds distinct texts, and at least one. An empty text is what a browser shows of what it lacks. */
export function oddityOfText(text: string, stock: readonly string[]): string | undefined {
  if (text === "") return undefined;
  return (
    slipIn(text, stock) ??
    straySpaceIn(text, stock) ??
    brokenPattern(text, stock) ??
    missingPhrase(text, stock)
  );
}

function slipIn(text: string, stock: readonly string[]): string | undefined {
  const slip = SLIPS.find((one) => one.test(text) && !stock.some((usual) => one.test(usual)));
  return slip && `holds "${slip.exec(text)?.[0].slice(0, 60)}", which no stock browser in this run has there`;
}

function straySpaceIn(text: string, stock: readonly string[]): string | undefined {
  const isNew = (pattern: RegExp): boolean => pattern.test(text) && !stock.some((one) => pattern.test(one));
  if (isNew(/^ +\S/)) return "begins with a space, which it does in no stock browser in this run";

  // Drivers do put stray spaces into their names, so these count only in a text that is otherwise a stock one.
  const tidy = (one: string): string => one.replace(/\d+/g, "0").replace(/\s+/g, " ").trim();
  if ((isNew(/\s$/) || isNew(/\s\s/)) && stock.some((one) => tidy(one) === tidy(text)))
    return "has stray white space that no stock browser in this run has";

  const isTight =
    stock.length >= FEWEST_TIGHT && stock.every((one) => /[,;][a-z]/i.test(one) && !/\s/.test(one));
  return isTight && /[,;] /.test(text)
    ? "has a space after a separator, where no stock browser in this run has one"
    : undefined;
}
