import type { Task } from "../../task.ts";

export const dateSetters: Task = {
  title: "stepping through a calendar",
  seen: "A calendar skips or repeats a day, or an appointment moves.",
  async run({ same }) {
    const date = new Date(Date.UTC(2026, 0, 15, 12));
    date.setFullYear(2027, 1, 27);
    date.setHours(0, 15, 0, 0);
    const days = [0, 1, 2].map(() => new Date(date.setDate(date.getDate() + 1)).getDate());
    date.setMonth(4);
    same(
      [...days, date.getMonth(), date.getHours(), date.getMinutes()],
      [28, 1, 2, 4, 0, 15],
      "the days, month and time",
    );
  },
};
