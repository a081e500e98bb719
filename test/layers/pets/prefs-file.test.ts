import { expect, test } from "vitest";
import { isPrefsText, parsePrefs } from "../../../layers/pets/prefs-file.ts";

test("a user.js is read as Firefox reads it", () => {
  const text = `/* user_pref("commented", 1); ***/
    user_pref("twice", false); // [SETUP] a remark
    # user_pref("commented", 2);
    user_pref( 'address' , "https://example.org/*a*/\\"b\\"" ) ;
    user_pref("negative", -3); user_pref("twice", true);`;
  expect(isPrefsText(text)).toBe(true);
  expect(parsePrefs(text)).toEqual({ twice: true, address: 'https://example.org/*a*/"b"', negative: -3 });
});

test("a comment ends at a carriage return too", () => {
  expect(parsePrefs('// note\ruser_pref("a", 1);')).toEqual({ a: 1 });
});

test("a script that merely mentions user_pref is no prefs file", () => {
  expect(isPrefsText('// user_pref("a", 1);\nconsole.log(1);')).toBe(false);
});

test("a broken line is named", () => {
  expect(() => parsePrefs('user_pref("a", 1);\nuser_pref("b" 2);')).toThrow(/line 2: expected/);
});

test("of the file that Firefox keeps, settings are taken and personal state is not", () => {
  const text = `// Mozilla User Preferences
    user_pref("privacy.resistFingerprinting", true);
    user_pref("services.sync.username", "someone");
    user_pref("dom.push.userAgentID", "1234");`;
  expect(parsePrefs(text)).toEqual({ "privacy.resistFingerprinting": true });
});

test.each([
  ["site.cfg", 'null;\ndefaultPref("a", 1);'],
  ["site.CFG", "Don't edit (ask IT)\r\npref('a', 1);"],
  ["site.cfg", '// first\npref("a", 1);'],
  ["site.js", 'Managed by IT\nlockPref("a", 1);'],
  ["site.js", 'null;\npref("a", 1);'],
  ["excerpt.js", 'lockPref("a", 1);'],
  ["renamed.cfg", 'user_pref("a", 1);'],
])("the first line of %s is no obstacle: %j", (path, text) => {
  expect(isPrefsText(text, path)).toBe(true);
  expect(parsePrefs(text, path)).toEqual({ a: 1 });
});

test("a pref on the line that Firefox skips is refused", () => {
  expect(() => parsePrefs('lockPref("a", 1);\nlockPref("b", 1);', "site.cfg")).toThrow(
    /line 1: Firefox skips/,
  );
});

test.each([
  ['lockPref("a", 1); defaultPref("a", 2);', 1],
  ['lockPref("a", 1); pref("a", 2); user_pref("a", 3);', 1],
  ['lockPref("a", 1); lockPref("a", 2);', 2],
  ['lockPref("a", 1); unlockPref("a"); defaultPref("a", 2);', 2],
  ['pref("a", 1); defaultPref("a", 2);', 1],
  ['pref("a", 1); defaultPref("a", 2); clearPref("a");', 2],
  ['pref("a", 1, sticky, locked); user_pref("a", 2);', 1],
  ['user_pref("a", 1); pref("a", 2);', 1],
  ['pref("a", 1); pref("a", 2);', 2],
])("a lock beats the user's value, which beats a default: %s", (text, a) => {
  expect(parsePrefs(`//\n${text}`)).toEqual({ a });
});

test.each([
  ['user_perf("a", 1);\nuser_pref("b", 1);', 1],
  ['User_Pref("a", 1);', 1],
  ['// mine\rusr_pref("a", 1);', 2],
  ['user_pref "a", 1);\nuser_pref("b", 1);', 1],
  ['My settings\nuser_pref("b", 1);', 1],
  ['lockPerf("a", 1);\nlockPref("b", 1);', 1],
  ['//\nif (isLaptop) lockPref("b", 1);', 2],
])("a slip does not make %j a script", (text, line) => {
  expect(isPrefsText(text, "mine.js")).toBe(true);
  expect(() => parsePrefs(text, "mine.js")).toThrow(`line ${line}: expected`);
});

test.each([
  'function pref(name, value) {}\npref("a", 1);',
  'const lock = () => {};\nlock("a", 1);',
  'settings.pref("a", 1);',
  'const help = `\nuser_pref("a", 1);\n`;',
  'PK\x03\x04\0\0\nuser_pref("a", 1);',
])("%j is no prefs file", (text) => {
  expect(isPrefsText(text, "mine.js")).toBe(false);
});
