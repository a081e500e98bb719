import { PetError } from "../../analysis/errors.ts";
import type { Prefs } from "../../analysis/schemas/pet.ts";
import { prefValue, type Token, tokensOf, unquote } from "./prefs-tokens.ts";

const AUTOCONFIG_CALLS = ["lockPref", "defaultPref", "unlockPref", "clearPref"];
const CALLS = ["user_pref", "pref", "sticky_pref", ...AUTOCONFIG_CALLS];
/** Those calls, and slips of the keys in them. */
const LIKE_A_CALL = /^(?=\w+$)(\w*p(re|er|r|e)f|user|(un)?lock|default|sticky)\w{0,6}$/i;

/** How a start goes, where extensions come from, and how the driver connects. No page can see these. */
const UNATTENDED =
  /^(remote|marionette|xpinstall|browser\.(startup|sessionstore|shell))\.|^extensions\.(enabledScopes|autoDisableScopes|installDistroAddons)$|^toolkit\.legacyUserProfile/;
/** In the file that Firefox keeps itself, all else is state, and some of it is personal. */
const SETTINGS =
  /^(privacy|dom|network|webgl|media|gfx|layout|font|intl|general|javascript|security|geo|device|beacon|ui|pdfjs|image|canvas|permissions|svg|mathml|widget|fission|extensions\.webextensions|browser\.(display|contentblocking\.category|privatebrowsing|zoom|send_pings|cache\.\w+\.enable))\b/;
const STATE =
  /^(dom\.push|media\.gmp|gfx\.blacklist|security\.sandbox|privacy\.(purge_trackers|sanitize\.pending)|pdfjs\.(migration|enabledCache))|last_?(date|update|check|fetched)|has(Migrated|_migrated)/i;

type Value = Prefs[string];

/** Firefox keeps two values of a pref. The user's counts, unless the pref is locked. */
interface Pref {
  byDefault?: Value | undefined;
  user?: Value | undefined;
  isLocked?: boolean;
}

/** Whether a text is meant as Firefox prefs, even with a faulty line. A script defines the functions that it calls. */
export function isPrefsText(text: string, path = ""): boolean {
  const [first, second] = tokensOf(text);
  if (isCfg(path) || (CALLS.includes(first?.text ?? "") && second?.text === "(")) return true;
  // An archive may hold a user.js unpacked.
  return !text.includes("\0") && undefinedCallsIn(text).length > 0;
}

/** The settings in a `user.js`, a `prefs.js` or an AutoConfig file, as they stand once Firefox has read it all. */
export function parsePrefs(content: string, path = ""): Prefs {
  const isAutoConfig = isAutoConfigText(content, path);
  const text = isAutoConfig ? withoutFirstLine(content, path) : content;
  const tokens = tokensOf(text);
  const prefs = new Map<string, Pref>();
  const fault = (token: Token | undefined, cause: string): PetError =>
    new PetError("failed", `line ${text.slice(0, token?.at).split(/\r\n?|\n/).length}: ${cause}`);
  const take = (what: string, pattern: RegExp): string => {
    const token = tokens.next().value;
    if (token && pattern.test(token.text)) return token.text;
    throw fault(token, `expected ${what}, as in user_pref("name", true);`);
  };
  for (const token of tokens) {
    const call = token.text;
    if (call === ";") continue;
    if (!CALLS.includes(call)) {
      const expected = isAutoConfig ? "pref, defaultPref or lockPref" : "user_pref";
      throw fault(token, `expected ${expected}, not ${JSON.stringify(call.slice(0, 40))}`);
    }
    take('"("', /^\($/);
    const name = unquote(take("a name in quotes", /^(["'])[\s\S]*\1$/));
    const pref = prefs.get(name) ?? {};
    prefs.set(name, pref);
    if (call === "unlockPref" || call === "clearPref") {
      take('")"', /^\)$/);
      if (call === "unlockPref") pref.isLocked = false;
      else pref.user = undefined;
      continue;
    }
    take('","', /^,$/);
    const written = take("true, false, a whole number or a text", /^((["'])[\s\S]*\2|true|false|[+-]?\d+)$/);
    const value = prefValue(written);
    let locks = call === "lockPref";
    for (let word = ""; word !== ")"; locks ||= word === "locked")
      word = take('")"', /^([),]|sticky|locked)$/);
    // In AutoConfig, pref sets the user's value. Elsewhere it sets the default.
    if (!locks && (call === "user_pref" || (call === "pref" && isAutoConfig))) pref.user = value;
    else if (!pref.isLocked || call === "lockPref") pref.byDefault = value;
    pref.isLocked ||= locks;
  }
  const isSaved = isSavedByFirefox(content);
  return Object.fromEntries(
    [...prefs].flatMap(([name, { byDefault, user, isLocked }]) => {
      const value = isLocked ? byDefault : (user ?? byDefault);
      return isSetting(name, isSaved) && value !== undefined ? [[name, value]] : [];
    }),
  );
}

export function isSavedByFirefox(text: string): boolean {
  return /^\W*Mozilla User Preferences/.test(text);
}

/** Whether a run takes a pref, from a file that Firefox saved or from one that a person typed. */
export function isSetting(name: string, isSaved: boolean): boolean {
  return !UNATTENDED.test(name) && (!isSaved || (SETTINGS.test(name) && !STATE.test(name)));
}

export function formatPrefs(prefs: Prefs): string {
  return Object.entries(prefs)
    .map(([name, value]) => `user_pref(${quote(name)}, ${quote(value)});\n`)
    .join("");
}

/** Firefox drops a pref that has JSON's escape for a tab, a backspace or a form feed. */
function quote(value: Value): string {
  return JSON.stringify(value).replace(/\\./g, (pair) =>
    /[tbf]/.test(pair) ? JSON.parse(`"${pair}"`) : pair,
  );
}

function isCfg(path: string): boolean {
  return /\.cfg$/i.test(path);
}

/** AutoConfig has no `user_pref`, so a file of only those is a `user.js` under any name. */
function isAutoConfigText(text: string, path: string): boolean {
  const calls = undefinedCallsIn(text);
  if (calls.some((call) => AUTOCONFIG_CALLS.includes(call))) return true;
  return !calls.includes("user_pref") && (isCfg(path) || /^null\b/.test(text));
}

/** Firefox skips the first line of an AutoConfig file, whatever it holds. */
function withoutFirstLine(text: string, path: string): string {
  const [line = ""] = text.split(/[\r\n]/, 1);
  const tokens = [...tokensOf(line)].map((token) => token.text);
  if (tokens[0]?.startsWith("/*")) return text;
  const isCall = LIKE_A_CALL.test(tokens[0] ?? "") && (tokens[1] === "(" || /["']/.test(line));
  if (isCall && isCfg(path)) {
    throw new PetError(
      "failed",
      "line 1: Firefox skips the first line of an AutoConfig file, and would not set this pref; put a comment line above it",
    );
  }
  // Under another name it may be an excerpt, whose first line is read if it could be a pref.
  return isCall || (!isCfg(path) && /[("']/.test(tokens.join(""))) ? text : text.slice(line.length);
}

/** The functions like `user_pref` that a text calls with a name and a value, and does not define. */
function undefinedCallsIn(text: string): string[] {
  const [called, defined] = [new Set<string>(), new Set<string>()];
  const last = ["", "", "", "", ""];
  for (const token of tokensOf(text)) {
    last.shift();
    last.push(token.text);
    const [before, word = "", open, name = "", comma] = last;
    if (before === "." || before === "$" || !LIKE_A_CALL.test(word)) continue;
    if (before === "function" || /^[=,})\]]$/.test(open ?? "")) defined.add(word);
    else if (open === "(" && /^["']/.test(name) && comma === ",") called.add(word);
  }
  return [...called].filter((word) => !defined.has(word));
}
