import type { Task } from "../../task.ts";

export const wrappedNatives: Task = {
  title: "running a site's error monitor",
  seen: "A page stops with an error as its monitoring script starts.",
  spoilsPage: true,
  async run({ check, commonApisSurvive }) {
    const methods: [object, string][] = [
      [HTMLCanvasElement.prototype, "toDataURL"],
      [HTMLCanvasElement.prototype, "getContext"],
      [CanvasRenderingContext2D.prototype, "getImageData"],
      [Element.prototype, "getBoundingClientRect"],
      [Node.prototype, "appendChild"],
      [Date.prototype, "getTimezoneOffset"],
      [Function.prototype, "toString"],
      [XMLHttpRequest.prototype, "open"],
      [window, "fetch"],
      [window, "open"],
      [window, "setTimeout"],
    ];
    await commonApisSurvive(() => {
      for (const [owner, name] of methods) {
        const original = Reflect.get(owner, name);
        function wrapper(this: unknown, ...args: unknown[]): unknown {
          return original.apply(this, args);
        }
        check(
          Reflect.set(owner, name, wrapper) && Reflect.get(owner, name) === wrapper,
          `${name} could not be wrapped`,
        );
      }
    });
  },
};
