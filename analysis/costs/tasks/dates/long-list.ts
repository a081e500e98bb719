import type { Task } from "../../task.ts";

export const longList: Task = {
  title: "showing a long list of dates",
  seen: "A table, a chart or a calendar with many dates is slow to appear.",
  async run({ same }) {
    let hours = 0;
    for (let row = 0; row < 3000; row++) {
      const date = new Date(Date.UTC(2026, 0, 10, row % 24));
      hours += date.getHours();
    }
    same(hours, 125 * 276, "the sum of the hours");
  },
};
