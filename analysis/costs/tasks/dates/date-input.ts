import type { Task } from "../../task.ts";

export const dateInput: Task = {
  title: "filling in a date field",
  seen: "A form sends another day or hour than the one that was typed.",
  async run({ same, add }) {
    const [day, moment] = [add("input"), add("input")];
    Object.assign(day, { type: "date", value: "2026-03-01" });
    same(day.valueAsDate?.toISOString(), "2026-03-01T00:00:00.000Z", "the field's date");
    // The usual way to put a local time into a field, and to read it back.
    const date = new Date(Date.UTC(2026, 6, 1, 22, 30));
    const value = new Date(+date - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
    Object.assign(moment, { type: "datetime-local", value });
    same(+new Date(moment.value), +date, `the time of ${moment.value}`);
  },
};
