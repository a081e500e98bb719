import type { Task } from "../../task.ts";

export const nativeChecks: Task = {
  title: "running a framework that inspects functions",
  seen: "An app stops with an error, or takes a built-in for missing.",
  async run({ check, same }) {
    const own = (first: number, second: number): number => first + second;
    // Workers are often built from a function's source.
    check(
      Function.prototype.toString.call(own).includes("+") && `${own}`.includes("+"),
      "a function's source was lost",
    );
    for (const native of [
      Function.prototype.toString,
      Promise,
      Map,
      fetch,
      JSON.stringify,
      Object.defineProperty,
    ])
      check(
        Function.prototype.toString.call(native).includes("[native code]"),
        `${native.name} passed for a polyfill`,
      );
    same(
      [new Function("a", "return a + 1")(1), typeof new Error("sample").stack],
      [2, "string"],
      "a new function's result, and a stack's type",
    );
    for (const key in {}) check(false, `every object had the key ${key}`);
  },
};
