import { expect, test } from "vitest";
import { startChild } from "../../../layers/driver/child.ts";
import { openErrorLog } from "../../../layers/driver/script-errors.ts";
import { WRONG_CALLS } from "../../../layers/driver/wrong-calls.ts";

const ORIGIN = `chrome-extension://${"a".repeat(32)}`;
const logged = (text: string, source: string) =>
  `[1:1:1223/095942.244732:INFO:CONSOLE:3] "${text}", source: ${source}`;

function errorsIn(browser, log: string, manifests = []) {
  const errors = openErrorLog(browser, manifests);
  for (const line of log.split("\n")) errors.hear(line);
  return errors.errors;
}

test.each([
  [
    "a rejection over two lines",
    logged("Uncaught (in promise) Error: one\ntwo", `${ORIGIN}/a/b.js (2)`),
    "Error: one",
  ],
  [
    "a listener's error",
    logged(`Error in event handler: Error: one\n    at ${ORIGIN}/a/b.js:2:43`, " (0)"),
    "Error: one",
  ],
])("Chromium's log gives %s", (_, log, message) => {
  expect(errorsIn("chromium", `${log}\n${log}`)).toEqual([{ message, file: "a/b.js", line: 2 }]);
});

test.each([
  ["chromium", logged("Uncaught Error: the page's", "http://a.localhost/ (1)")],
  ["chromium", logged("only logged", `${ORIGIN}/a.js (1)`)],
  [
    "firefox",
    "JavaScript error: chrome://remote/content/shared/Realm.sys.mjs, line 184: TypeError: Firefox's own",
  ],
  ["firefox", "JavaScript warning: moz-extension://1234/a.js, line 1: deprecated"],
])("what no extension threw is left out: %s, %s", (browser, log) => {
  expect(errorsIn(browser, log)).toEqual([]);
});

test("Firefox's nameless script is named only where one alone runs in the page's world", () => {
  const fileOf = (js) =>
    errorsIn("firefox", "JavaScript error: <anonymous code>, line 3: Error: x", [
      { content_scripts: [{ world: "MAIN", js }] },
    ])[0].file;
  expect([fileOf(["a.js"]), fileOf(["a.js", "b.js"])]).toEqual(["a.js", undefined]);
});

test("an error amid our wrong calls counts only if it also comes at another time", () => {
  const log = openErrorLog("firefox", []);
  const hear = (...messages: string[]) => {
    for (const message of messages)
      log.hear(`JavaScript error: moz-extension://1234/a.js, line 1: ${message}`);
  };
  const mark = (text: string) =>
    log.hear(`JavaScript error: https://b.example/, line 1: uncaught exception: ${text}`);
  hear("before");
  mark(WRONG_CALLS.begin);
  hear("provoked", "recurring");
  mark(WRONG_CALLS.end);
  hear("recurring");
  mark(WRONG_CALLS.begin);
  log.startSession();
  hear("after a restart");
  expect(log.errors.map(({ message }) => message)).toEqual(["before", "recurring", "after a restart"]);
});

test("a crash is explained by its fatal line, not by what was printed last", async () => {
  const script = `echo '[1:1:1223/1.2:FATAL:sandbox.cc:9] No usable sandbox!' >&2; seq 5000 >&2; sleep 0.2; exit 5`;
  const child = startChild(["/bin/sh", "-c", script], { PATH: "/usr/bin:/bin" });
  await child.exited;
  expect(child.describeExit()).toBe("sh ended with code 5: No usable sandbox!");
  await child.stop();
});
