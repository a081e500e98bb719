import type { Task } from "../../task.ts";

export const daylightSaving: Task = {
  title: "planning across daylight saving",
  seen: "A weekly appointment moves by an hour in spring or autumn.",
  async run({ same }) {
    for (let day = 1; day < 365; day += 7) {
      const noon = new Date(2026, 0, day, 12);
      const wall = new Date(+noon - noon.getTimezoneOffset() * 60_000);
      same(
        [noon.getHours(), wall.getUTCHours()],
        [12, 12],
        `noon on day ${day}, as an hour and by its offset`,
      );
    }
  },
};
