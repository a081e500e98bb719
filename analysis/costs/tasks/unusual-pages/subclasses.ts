import type { Task } from "../../task.ts";

export const subclasses: Task = {
  title: "running an app that extends built-in classes",
  seen: "An app stops with an error, since its own methods are missing.",
  async run({ check, scriptAt }) {
    const kinds: [string, new (...args: never[]) => object, unknown[]][] = [
      ["Date", Date, [0]],
      ["Intl.DateTimeFormat", Intl.DateTimeFormat, []],
      ["Uint8Array", Uint8Array, [4]],
      ["OffscreenCanvas", OffscreenCanvas, [1, 1]],
      ["OfflineAudioContext", OfflineAudioContext, [1, 1, 44100]],
      ["XMLHttpRequest", XMLHttpRequest, []],
      ["Worker", window.Worker, [scriptAt("close()")]],
    ];
    for (const [name, Native, args] of kinds.filter(([, Native]) => Native)) {
      class Own extends Native {}
      const made = new Own(...(args as never[]));
      check(made instanceof Own && made instanceof Native, `a subclass of ${name} made something else`);
    }
  },
};
