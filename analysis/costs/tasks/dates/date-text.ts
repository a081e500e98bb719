import type { Task } from "../../task.ts";

export const dateText: Task = {
  title: "reading a date from text",
  seen: "A date that a site stored or was sent comes back as another time.",
  async run({ same }) {
    const instant = Date.UTC(2026, 6, 1, 22, 30);
    const date = new Date(instant);
    const texts = [
      date.toString(),
      date.toISOString(),
      date.toUTCString(),
      JSON.parse(JSON.stringify(date)),
      "2026-07-02T00:30:00+02:00",
    ];
    for (const text of texts)
      same([Date.parse(text), +new Date(text)], [instant, instant], `the time of ${text}`);
    for (const text of ["2026-07-01T00:30:00", "July 1, 2026 00:30", "2026/07/01 00:30"])
      same([new Date(text).getDate(), new Date(text).getHours()], [1, 0], `the day and hour of ${text}`);
    same(+new Date("2026-07-01"), Date.UTC(2026, 6, 1), "the time of a bare date");
  },
};
