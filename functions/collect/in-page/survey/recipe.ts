import { HOLE } from "../../../../analysis/survey/records.ts";
import { hasMembers } from "./describe.ts";
import type { Sheet } from "./sheet.ts";
import { accessorOf, walk } from "./walk.ts";

/** What a walk cannot guess. The page evaluates these very texts, so each path reads just what it says. */
export interface Recipe {
  /** An expression that is evaluated once. It may begin with `await`. */
  readonly of?: string;
  /** How deep to walk that. */
  readonly depth?: number;
  /** Code that goes on from it, or stands alone. Each of the arguments goes into its hole in turn. */
  readonly ask?: readonly (readonly [code: string, args: readonly unknown[]])[];
  /** Members to read of it. */
  readonly members?: readonly string[];
  /** Members that may have moved on before the walk reaches them, each with a way to read what it starts as. */
  readonly atStart?: Readonly<Record<string, () => unknown>>;
}

/** Evaluates a recipe's subject. The function that this returns reads it. */
export function prepare(
  sheet: Sheet,
  { of, depth, ask = [], members = [], atStart = {} }: Recipe,
): () => void {
  const path = of?.startsWith("await ") ? `(${of})` : (of ?? "");
  const read = (subject: unknown): void => {
    if (of && !hasMembers(subject)) return;
    if (depth) walk(sheet, of ?? "", subject as object, depth);
    for (const [name, first] of Object.entries(atStart))
      if (name in (subject as object)) sheet.readTwice(path + HOLE, accessorOf(name), first, name);
    for (const name of members)
      sheet.readTwice(`${path}.${HOLE}`, name, () => Reflect.get(subject as object, name));
    for (const [code, args] of ask) {
      const call = compile((of ? "subject" : "") + code.replaceAll(HOLE, "argument"));
      for (const argument of args)
        sheet.readTwice(path + code, JSON.stringify(argument), () => call(subject, argument));
    }
  };
  let made: unknown;
  if (of?.startsWith("await ")) sheet.make(of, compile(of), read);
  else if (of)
    sheet.make(of, compile(of), (subject) => {
      made = subject;
    });
  return () => read(made);
}

function compile(code: string): (subject?: unknown, argument?: unknown) => unknown {
  const head = code.startsWith("await ") ? "async " : "";
  return new Function(`return ${head}(subject, argument) => (${code})`)();
}
