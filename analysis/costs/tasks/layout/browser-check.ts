import type { Task } from "../../task.ts";

export const browserCheck: Task = {
  title: "passing a site's check of the browser",
  seen: "A page stops with an error before it shows anything.",
  async run({ check, same }) {
    const { userAgent, platform, plugins, mimeTypes, hardwareConcurrency } = navigator;
    check(
      userAgent.toLowerCase().includes("mozilla") && platform.toUpperCase().length >= 0,
      "the user agent was no browser's",
    );
    for (const list of [plugins, mimeTypes]) {
      same(
        [[...list].length, Array.from({ length: list.length }, (_, at) => list.item(at)).length],
        [list.length, list.length],
        "a list's length",
      );
      check(
        !list.namedItem("No such name") && [...list].every((entry) => typeof entry.description === "string"),
        "a list had a wrong entry",
      );
    }
    check(new Array(hardwareConcurrency ?? 1).length > 0, "there was no core to start a worker on");
    check(
      navigator instanceof Navigator && screen instanceof Screen && navigator.onLine !== undefined,
      "the navigator was no Navigator",
    );
    navigator.javaEnabled();
    for (const key in navigator) void navigator[key as keyof Navigator];
  },
};
