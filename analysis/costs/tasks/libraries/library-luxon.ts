import type { Task } from "../../task.ts";

export const libraryLuxon: Task = {
  title: "booking a time with Luxon",
  seen: "A booking site that is built on Luxon shows or sends another time.",
  async run({ same, sampleLibraries }) {
    const { DateTime } = await sampleLibraries();
    const booked = DateTime.local(2026, 7, 1, 0, 30);
    same([booked.toJSDate().getDate(), booked.toJSDate().getHours()], [1, 0], "the day and hour");
    same(
      DateTime.fromMillis(+booked, { zone: booked.zoneName ?? "" }).toISO({ includeOffset: false }),
      booked.toISO({ includeOffset: false }),
      "the time in the browser's own zone",
    );
    same(DateTime.utc(2026, 7, 1, 12).setZone("America/New_York").hour, 8, "noon in UTC, in New York");
  },
};
