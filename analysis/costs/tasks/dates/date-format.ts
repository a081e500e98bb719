import type { Task } from "../../task.ts";

export const dateFormat: Task = {
  title: "showing a date",
  seen: "Two parts of a page show different times, or a time is shown in the wrong zone.",
  async run({ same }) {
    const date = new Date(Date.UTC(2026, 6, 1, 22, 30));
    const options = {
      day: "numeric",
      hour: "numeric",
      minute: "numeric",
      hourCycle: "h23",
      numberingSystem: "latn",
    } as const;
    const partsIn = (timeZone?: string): number[] => {
      const parts = new Intl.DateTimeFormat("en-US", {
        ...options,
        ...(timeZone && { timeZone }),
      }).formatToParts(date);
      return ["day", "hour", "minute"].map((name) => Number(parts.find(({ type }) => type === name)?.value));
    };
    const local = [date.getDate(), date.getHours(), date.getMinutes()];
    same(partsIn(), local, "the local day, hour and minute");
    same(partsIn(Intl.DateTimeFormat().resolvedOptions().timeZone), local, "those in the browser's own zone");
    same(partsIn("Asia/Kolkata"), [2, 4, 0], "those in a zone that the site asked for");
    same(
      Number.parseInt(date.toLocaleTimeString("en-US", { hourCycle: "h23" }), 10),
      date.getHours(),
      "the hour as text",
    );
    same(date.toLocaleTimeString("en-GB", { timeZone: "UTC" }), "22:30:00", "the time in UTC");
  },
};
