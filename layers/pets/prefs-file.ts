import { PetError } from "../../analysis/errors.ts";
import type { Prefs } from "../../analysis/schemas/pet.ts";

const TEXT = String.raw`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'`;
const BLANK = String.raw`(?:\s|\cZ|(?://|#)[^\r\n]*(?:[\r\n]|$)|/\*[^]*?\*/)`;
const TOKEN = new RegExp(String.raw`${BLANK}|(${TEXT}|[+-]?\d+|\w+|[^])`, "y");
const CALLS = ["user_pref", "pref", "sticky_pref", "lockPref", "defaultPref"];
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r" };

/** How a start goes, where extensions come from, and how the driver connects. No page can see these. */
const UNATTENDED =
  /^(remote|marionette|xpinstall|browser\.(startup|sessionstore|shell))\.|^extensions\.(enabledScopes|autoDisableScopes|installDistroAddons)$|^toolkit\.legacyUserProfile/;
/** In the file that Firefox keeps itself, all else is state, and some of it is personal. */
const SETTINGS =
  /^(privacy|dom|network|webgl|media|gfx|layout|font|intl|general|javascript|security|geo|device|beacon|ui|pdfjs|image|canvas|permissions|svg|mathml|widget|fission|extensions\.webextensions|browser\.(display|contentblocking\.category|privatebrowsing|zoom|send_pings|cache\.\w+\.enable))\b/;
const STATE =
  /^(dom\.push|media\.gmp|gfx\.blacklist|security\.sandbox|privacy\.(purge_trackers|sanitize\.pending)|pdfjs\.(migration|enabledCache))|last_?(date|update|check|fetched)|has(Migrated|_migrated)/i;

/** Whether a text starts as a Firefox `user.js` or `prefs.js` does. */
export function isPrefsText(text: string): boolean {
  const [first, second] = tokensOf(text);
  return CALLS.includes(first?.text ?? "") && second?.text === "(";
}

/** The settings in a `user.js` or a `prefs.js`. As in Firefox, the last line for a pref counts. */
export function parsePrefs(text: string): Prefs {
  const tokens = tokensOf(text);
  const isFirefoxs = /^\W*Mozilla User Preferences/.test(text);
  const prefs = new Map<string, Prefs[string]>();
  const take = (what: string, pattern: RegExp): string => {
    const token = tokens.next().value;
    if (token && pattern.test(token.text)) return token.text;
    const line = text.slice(0, token?.at).split("\n").length;
    throw new PetError("failed", `line ${line}: expected ${what}, as in user_pref("name", true);`);
  };
  for (const call of tokens) {
    if (call.text === ";") continue;
    if (!CALLS.includes(call.text))
      throw new PetError("failed", `line ${text.slice(0, call.at).split("\n").length}: expected user_pref`);
    take('"("', /^\($/);
    const name = unquote(take("a name in quotes", /^(["'])[\s\S]*\1$/));
    take('","', /^,$/);
    const value = take("true, false, a whole number or a text", /^((["'])[\s\S]*\2|true|false|[+-]?\d+)$/);
    while (take('")"', /^([),]|sticky|locked)$/) !== ")");
    const isSetting = !UNATTENDED.test(name) && (!isFirefoxs || (SETTINGS.test(name) && !STATE.test(name)));
    if (isSetting)
      prefs.set(
        name,
        /^["']/.test(value) ? unquote(value) : /\d/.test(value) ? Number(value) : value === "true",
      );
  }
  return Object.fromEntries(prefs);
}

export function formatPrefs(prefs: Prefs): string {
  return Object.entries(prefs)
    .map(([name, value]) => `user_pref(${JSON.stringify(name)}, ${JSON.stringify(value)});\n`)
    .join("");
}

function* tokensOf(text: string): Generator<{ text: string; at: number }, undefined> {
  for (const { 1: token, index } of text.matchAll(new RegExp(TOKEN, "gy")))
    if (token) yield { text: token, at: index };
}

function unquote(quoted: string): string {
  return quoted
    .slice(1, -1)
    .replace(/\\(?:u([\da-f]{4})|x([\da-f]{2})|(.))/gis, (_, long?: string, short?: string, other = "") =>
      other ? (ESCAPES[other] ?? other) : String.fromCharCode(Number.parseInt(long ?? short ?? "", 16)),
    );
}
