import type { Task } from "../../task.ts";

export const frozenPrototypes: Task = {
  title: "running a hardened page",
  seen: "A wallet or a bank's page stops with an error, since it has frozen the built-ins.",
  spoilsPage: true,
  async run({ commonApisSurvive }) {
    await commonApisSurvive(() => {
      for (const native of [Object, Array, Function, Error, Promise, Date, Map, WeakMap]) {
        Object.freeze(native);
        Object.freeze(native.prototype);
      }
    });
  },
};
