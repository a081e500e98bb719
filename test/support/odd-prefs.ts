/** Lines that people put into a `user.js`. A browser test checks what Firefox itself takes of them. */
export const ODD_PREFS = String.raw`user_pref("odd.plain", 1);
pref("odd.default", 1);
user_pref('odd.afterDefault', 'a\x41');;
sticky_pref("odd.sticky", 1);
lockPref("odd.lock", 1);
user_pref("odd.attribute", 1, locked);
user_pref("odd.noSemicolon", 1)
user_pref("odd.afterNoSemicolon", 1);
user_pref("odd.escape", "C:\temp");
user_pref("odd.tooLarge", 2147483648);
user_pref("odd.fraction", 1.5);
user_pref("odd.last", -1); // pref("odd.remark", 1);
`;
