import type { Task } from "../../task.ts";

export const dateParts: Task = {
  title: "picking a date",
  seen: "A date that is picked comes back as another day or hour.",
  async run({ same }) {
    for (const parts of [
      [2026, 0, 15, 0, 0],
      [2026, 6, 1, 23, 30],
      [1985, 11, 31, 12, 45],
    ] as const) {
      const date = new Date(...(parts as unknown as [number, number]));
      const back = [date.getFullYear(), date.getMonth(), date.getDate(), date.getHours(), date.getMinutes()];
      same(back, parts, "the year, month, day, hour and minute");
    }
    same(
      [new Date(2026, 2, 0).getDate(), new Date(2026, 0, 15).getDay()],
      [28, 4],
      "February's length, and a weekday",
    );
  },
};
