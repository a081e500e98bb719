import type { Task } from "../../task.ts";

export const subclasses: Task = {
  title: "running an app that extends built-in classes",
  seen: "An app stops with an error, since its own methods are missing.",
  async run({ check, scriptAt }) {
    const kinds: [string, new (...args: never[]) => object, unknown[]][] = [
      ["Date", Date, [0]],
      ["Intl.DateTimeFormat", Intl.DateTimeFormat, []],
      ["Uint8Array", Uint8Array, [4]],
      ["OffscreenCanvas", window.OffscreenCanvas, [1, 1]],
      ["OfflineAudioContext", window.OfflineAudioContext, [1, 1, 44100]],
      ["XMLHttpRequest", XMLHttpRequest, []],
      ["Worker", window.Worker, [scriptAt("close()")]],
    ];
    for (const [name, Native, args] of kinds) {
      try {
        Reflect.construct(Native, args);
      } catch {
        // It is gone, or fails with no subclass too. Its own task says so.
        continue;
      }
      class Own extends Native {}
      const made = new Own(...(args as never[]));
      check(made instanceof Own && made instanceof Native, `a subclass of ${name} made something else`);
    }
  },
};
