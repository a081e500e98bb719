import type { Task } from "../../task.ts";

export const pageStart: Task = {
  title: "opening a page",
  seen: "Pages take longer to appear.",
  run: 'console.log("Milliseconds to load:", performance.getEntriesByType("navigation")[0].loadEventStart);',
};
