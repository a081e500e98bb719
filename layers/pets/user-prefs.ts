import type { Prefs } from "../../analysis/schemas/pet.ts";
import { listNames } from "./list-names.ts";
import { isSavedByFirefox, isSetting, parsePrefs } from "./prefs-file.ts";
import { prefValue, type Token, tokensOf, unquote } from "./prefs-tokens.ts";

export interface UserPrefs {
  /** The settings among them. */
  readonly prefs: Prefs;
  /** Of all that Firefox sets. */
  readonly names: readonly string[];
  readonly notes: readonly string[];
}

/** A text with only the escapes that Firefox knows. */
const TEXT = /^(["'])(?:[^\\]|\\(?:["'\\nr]|x[\da-fA-F]{2}|u[\da-fA-F]{4}))*\1$/;
/** The names of a profile's two files, and of their downloads, such as `user (1).js` and `user.js.txt`. */
const USER_FILE = /^(user|prefs)( ?\(\d+\))?\.js(\.txt)?$/i;

export function isUserFile(name: string): boolean {
  return USER_FILE.test(name);
}

/**
 * A profile's `user.js` or `prefs.js`, as Firefox reads it. It takes only well-formed `user_pref` calls. From any
 * fault it skips to the next semicolon, so a missing semicolon costs the next pref too.
 */
export function readUserPrefs(text: string, file: string): UserPrefs {
  const all = new Map<string, Prefs[string]>();
  const skipped = new Set<number>();
  let [line, counted] = [1, 0];
  for (const statement of statementsOf(text)) {
    const pref = prefOf(statement.map((token) => token.text));
    if (pref) all.set(...pref);
    const starts = statement.filter((_, index) => index === 0 || statement[index + 1]?.text === "(");
    for (const { at } of pref ? [] : starts) {
      line += text.slice(counted, at).split(/\r\n?|\n/).length - 1;
      counted = at;
      skipped.add(line);
    }
  }
  const isSaved = file === "prefs.js" || isSavedByFirefox(text);
  const names = [...all.keys()];
  const unused = isSaved ? [] : names.filter((name) => !isSetting(name, isSaved));
  const notes = [
    skipped.size > 0 &&
      `Firefox ignores ${skipped.size > 1 ? "lines" : "line"} ${listNames([...skipped])} of ${file}, and so did this run. In that file it reads only user_pref("name", value); with the semicolon, and not pref(…) or lockPref(…).`,
    unused.length > 0 &&
      `Left out of ${file}, since maskmeter itself decides how the browser starts: ${listNames(unused)}.`,
  ];
  return {
    prefs: Object.fromEntries([...all].filter(([name]) => isSetting(name, isSaved))),
    names,
    notes: notes.filter((note) => note !== false),
  };
}

/** A prefs file that is given on its own. Its author is at hand, so a slip in it is an error. */
export function readPrefsFile(text: string, name: string): Omit<UserPrefs, "names"> & { isSaved: boolean } {
  const prefs = parsePrefs(text, name);
  const isSaved = isSavedByFirefox(text);
  const read = isUserFile(name) ? readUserPrefs(text, name) : undefined;
  return { prefs: read?.prefs ?? prefs, notes: read?.notes ?? [], isSaved };
}

function* statementsOf(text: string): Generator<Token[]> {
  let statement: Token[] = [];
  for (const token of tokensOf(text)) {
    statement.push(token);
    if (token.text !== ";") continue;
    if (statement.length > 1) yield statement;
    statement = [];
  }
  if (statement.length > 0) yield statement;
}

function prefOf([call, open, name = "", comma, value = "", ...end]: string[]):
  | [string, Prefs[string]]
  | undefined {
  const fitsInt32 = /^[+-]?\d+$/.test(value) && Number(value) === (Number(value) | 0);
  const isValue = TEXT.test(value) || /^(true|false)$/.test(value) || fitsInt32;
  const isCall = [call, open, comma, ...end].join(" ") === "user_pref ( , ) ;";
  return isCall && TEXT.test(name) && isValue ? [unquote(name), prefValue(value)] : undefined;
}
