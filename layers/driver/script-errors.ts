import type { Browser } from "../../analysis/schemas/names.ts";
import type { ScriptError } from "../../analysis/schemas/script-error.ts";
import type { Manifest } from "../pets/manifest.ts";
import { WRONG_CALLS } from "./wrong-calls.ts";

/** Picks the uncaught errors of extensions out of what a browser logs. Unlike a debugger, this misses no early one. */
export interface ErrorLog {
  readonly errors: readonly ScriptError[];
  hear(line: string): void;
  /** The last browser may have ended amid our wrong calls, whose errors are left out. */
  startSession(): void;
}

const MOST_ERRORS = 10;
const LONGEST_MESSAGE = 300;
const LONGEST_ENTRY = 20_000;

const FIREFOX_ERROR =
  /^JavaScript error: (?:moz-extension:\/\/[^/]+\/(.*?)|<anonymous code>), line (\d+): (.*)/;
const CHROMIUM_START =
  /^\[[^\]]*:CONSOLE[^\]]*\] "(?=Uncaught |Error in event handler: |Error handling response: )/;
const CHROMIUM_END = /", source: (\S*) \((\d+)\)$/;
const CHROMIUM_PLACE = /chrome-extension:\/\/[a-p]{32}\/(\S+?):(\d+)/;

export function openErrorLog(browser: Browser, manifests: readonly Manifest[]): ErrorLog {
  const errors: ScriptError[] = [];
  const read = browser === "firefox" ? firefoxReader(manifests) : chromiumReader();
  let isOurDoing = false;
  return {
    errors,
    startSession() {
      isOurDoing = false;
    },
    hear(text) {
      if (text.includes(WRONG_CALLS.begin)) isOurDoing = true;
      if (text.includes(WRONG_CALLS.end)) isOurDoing = false;
      const error = read(text);
      if (!error || isOurDoing || errors.length >= MOST_ERRORS) return;
      const { line } = error;
      const file = error.file?.slice(0, LONGEST_MESSAGE);
      const message = error.message.slice(0, LONGEST_MESSAGE);
      if (!errors.some((known) => known.file === file && known.line === line && known.message === message))
        errors.push({ message, file, line });
    },
  };
}

type Reader = (line: string) => ScriptError | undefined;

function firefoxReader(manifests: readonly Manifest[]): Reader {
  // Firefox hides the name of a script that runs in the page's own world.
  const inPage = manifests
    .flatMap((manifest) => manifest.content_scripts ?? [])
    .flatMap(({ world, js = [] }) => (world === "MAIN" ? js : []));
  return (text) => {
    const [, file = inPage.length === 1 ? inPage[0] : undefined, line, message] =
      FIREFOX_ERROR.exec(text) ?? [];
    return message === undefined ? undefined : { message, file, line: Number(line) };
  };
}

function chromiumReader(): Reader {
  let entry: string | undefined;
  return (text) => {
    if (CHROMIUM_START.test(text)) entry = text.replace(CHROMIUM_START, "");
    else if (entry !== undefined) entry = `${entry.slice(0, LONGEST_ENTRY)}\n${text}`;
    const end = entry === undefined ? null : CHROMIUM_END.exec(entry);
    if (!end) return undefined;
    entry = undefined;
    const body = end.input.slice(0, end.index);
    // An error in a listener has no source, and its place is in its stack.
    const [, file, line] = CHROMIUM_PLACE.exec(end[1] ? `${end[1]}:${end[2]}` : body) ?? [];
    const message = body.replace(/^(Uncaught( \(in promise\))?|Error [a-z ]+:) |\n.*/gs, "");
    return file === undefined ? undefined : { message, file, line: Number(line) };
  };
}
