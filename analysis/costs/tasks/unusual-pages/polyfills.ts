import type { Task } from "../../task.ts";

export const polyfills: Task = {
  title: "running a page with polyfills",
  seen: "An older site stops with an error once it has replaced some built-ins.",
  spoilsPage: true,
  async run({ check, commonApisSurvive }) {
    // As old libraries do it: each works, and is not the browser's own.
    const [Native, { from }] = [Promise, Array];
    const replacements: [object, string, unknown][] = [
      [window, "Promise", class extends Native<unknown> {}],
      [Array, "from", (...args: unknown[]) => Reflect.apply(from, Array, args)],
      [Array.prototype, "sampleLast", () => "an enumerable method"],
      [navigator, "sampleFeature", {}],
    ];
    await commonApisSurvive(() => {
      for (const [owner, name, value] of replacements)
        check(Reflect.set(owner, name, value), `${name} could not be set`);
      for (const name of ["userAgent", "language", "platform"] as const) {
        const value = navigator[name];
        check(
          Reflect.defineProperty(navigator, name, { get: () => value, configurable: true }),
          `${name} could not be defined`,
        );
      }
    });
  },
};
