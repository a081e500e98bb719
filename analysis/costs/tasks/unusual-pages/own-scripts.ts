import type { Task } from "../../task.ts";

export const ownScripts: Task = {
  title: "starting an app that reads its own script tags",
  seen: "An app stops at its bare page, because it meets a script that is not its own.",
  async run({ same, add, next, sampleAt }) {
    const frame = add("iframe");
    frame.src = sampleAt("plain.html");
    await next(frame, "load");
    same(
      Array.from(frame.contentDocument?.scripts ?? [], (script) => script.getAttribute("src")),
      ["part.js"],
      "the list of the page's scripts",
    );
  },
};
