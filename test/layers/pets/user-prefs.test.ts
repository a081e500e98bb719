import { expect, test } from "vitest";
import { formatPrefs } from "../../../layers/pets/prefs-file.ts";
import { readPrefsFile, readUserPrefs } from "../../../layers/pets/user-prefs.ts";
import { ODD_PREFS } from "../../support/odd-prefs.ts";

test("the lines that Firefox skips are left out, and named", () => {
  const { prefs, notes } = readUserPrefs(ODD_PREFS, "user.js");
  expect(prefs).toEqual({ "odd.plain": 1, "odd.afterDefault": "aA", "odd.last": -1 });
  expect(notes).toEqual([expect.stringContaining("lines 2, 4, 5, 6, 7, 8, 9, 10, 11 of user.js")]);
});

test("pref( counts in a file of defaults, and not in a user.js", () => {
  const text = 'user_pref("a", 1);\npref("b", 2);';
  expect(readPrefsFile(text, "defaults.js")).toMatchObject({ prefs: { a: 1, b: 2 }, notes: [] });
  const { prefs, notes } = readPrefsFile(text, "user (1).js");
  expect([prefs, notes]).toEqual([{ a: 1 }, [expect.stringContaining("ignores line 2")]]);
});

test("a slip in a user.js that is given on its own is an error", () => {
  expect(() => readPrefsFile('user_perf("a", 1);', "user.js")).toThrow("line 1: expected");
});

test("what maskmeter writes is what Firefox can read", () => {
  const prefs = { text: 'a\t"b"\n\\temp\u0001', number: -2, flag: false };
  expect(readUserPrefs(formatPrefs(prefs), "user.js")).toMatchObject({ prefs, notes: [] });
});
