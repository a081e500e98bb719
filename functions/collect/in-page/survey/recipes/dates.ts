import { FIXED_DAY, PAST_YEARS } from "../../../../../analysis/time-zones.ts";
import type { Recipe } from "../recipe.ts";

const SUMMER_DAY = Date.UTC(2026, 6, 15, 23, 30);
const TIMES = [FIXED_DAY, SUMMER_DAY, 0, ...PAST_YEARS.map((year) => Date.UTC(year, 0, 1))];
const GETTERS =
  "getTimezoneOffset getFullYear getYear getMonth getDate getDay getHours getMinutes getSeconds toString toDateString toTimeString toLocaleString toLocaleDateString toLocaleTimeString toUTCString toISOString";
const SETTERS = "setFullYear(2020) setMonth(5) setDate(1) setHours(0) setMinutes(0) setYear(99)";
const TEXTS = [
  "2026-07-15",
  "2026-07-15T12:00",
  "2026-07-15 12:00",
  "2026-07-15T12:00Z",
  "2026-07-15T12:00+02:00",
  "07/15/2026",
  "July 15, 2026 12:00",
  "Jul 15 2026 12:00 EST",
  "no date",
];
const ZONE_NAMES = ["short", "long", "shortOffset", "longOffset", "shortGeneric", "longGeneric"];
const FORMATS = [
  ...ZONE_NAMES.map((timeZoneName) => ({ timeZoneName })),
  ...["full", "long", "medium", "short"].map((style) => ({ dateStyle: style, timeStyle: style })),
  { hour: "numeric", timeZone: "UTC" },
  { hour: "numeric", timeZone: "Asia/Kolkata" },
];
const FORMAT = "new Intl.DateTimeFormat(undefined, §)";

export const DATES: readonly Recipe[] = [
  {
    ask: [
      ...GETTERS.split(" ").map((name) => [`new Date(§).${name}()`, TIMES] as const),
      ...SETTERS.split(" ").map((call) => [`new Date(§).${call}`, [FIXED_DAY, SUMMER_DAY]] as const),
      ["String(new Date(§))", [FIXED_DAY, "no date"]],
      ["new Date(§).getTimezoneOffset()", ["no date"]],
      ["Date.parse(§)", TEXTS],
      ["new Date(§).getTime()", TEXTS],
      [
        "new Date(...§).getTime()",
        [
          [2026, 0],
          [2026, 6, 15, 12],
          [2026, 2, 8, 2, 30],
          [2026, 2, 29, 2, 30],
          [99, 0],
        ],
      ],
      ["Date().replace(/\\w+ \\w+ \\d+ \\d+ [\\d:]+ GMT[+-]\\d{4} \\(.+\\)/, §)", ["as usual"]],
      [`${FORMAT}.format(${SUMMER_DAY})`, FORMATS],
      [`${FORMAT}.formatRange(${FIXED_DAY}, ${SUMMER_DAY})`, FORMATS.slice(0, 2)],
      [`JSON.stringify(${FORMAT}.formatToParts(${FIXED_DAY}))`, FORMATS.slice(0, 2)],
      [`JSON.stringify(${FORMAT}.resolvedOptions())`, [{}, { timeZone: "UTC" }, { hour: "numeric" }]],
      [`Intl.DateTimeFormat(§).resolvedOptions().timeZone`, ["en"]],
      [`new Date(${FIXED_DAY}).toLocaleString(§)`, ["en-US", "ja"]],
      [`[new Date(§)].toLocaleString()`, [FIXED_DAY]],
      ["Temporal.Instant.fromEpochMilliseconds(§).toLocaleString()", [FIXED_DAY]],
      ['new File([], "", { lastModified: § }).lastModifiedDate?.toString()', [FIXED_DAY]],
    ],
  },
];
