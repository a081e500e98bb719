import type { Task } from "../../task.ts";

export const dateValues: Task = {
  title: "comparing and copying dates",
  seen: "Sessions expire at once, lists are sorted wrongly, or a page stops with an error.",
  async run({ check, same, near }) {
    const date = new Date(1_700_000_000_000);
    const copies = [new Date(date), new Date(date.getTime()), structuredClone(date)];
    same(copies.map(Number), [1_700_000_000_000, 1_700_000_000_000, 1_700_000_000_000], "a copy's time");
    check(
      copies.every((copy) => copy instanceof Date && copy.constructor === Date),
      "a copy was no Date",
    );
    const now = new Date();
    near(now.getTime(), Date.now(), 60_000, "the time of a new Date");
    same(
      [typeof Date(), String(new Date(Number.NaN)), +new Date(0)],
      ["string", "Invalid Date", 0],
      "Date's special cases",
    );
    same(
      [date.getUTCHours(), Object.prototype.toString.call(date)],
      [22, "[object Date]"],
      "the UTC hour and the type",
    );
  },
};
