// This file is bundled into the pages too.

/** Today's offset would change when daylight saving begins between the two arms of a run. */
export const FIXED_DAY = Date.UTC(2026, 0, 15, 12);

/** Zones that share an offset today seldom shared it in all of these. */
export const PAST_YEARS = [1880, 1925, 1945, 1975, 1995, 2009];

/** Chromium spells these as they once were, and Firefox takes only today's names. */
export const RENAMED_ZONES: Readonly<Record<string, string>> = {
  "Asia/Calcutta": "Asia/Kolkata",
  "Asia/Katmandu": "Asia/Kathmandu",
  "Asia/Rangoon": "Asia/Yangon",
  "Asia/Saigon": "Asia/Ho_Chi_Minh",
  "Europe/Kiev": "Europe/Kyiv",
  "America/Buenos_Aires": "America/Argentina/Buenos_Aires",
  "America/Cordoba": "America/Argentina/Cordoba",
  "America/Indianapolis": "America/Indiana/Indianapolis",
  "America/Louisville": "America/Kentucky/Louisville",
};

const FRACTIONAL_ZONES = ["Asia/Tehran", "Asia/Colombo", "America/St_Johns"];

/** A formatter is slow to make, and holds memory that the garbage collector does not count. */
const knownOffsets = new Map<string, number | undefined>();

/** A zone's offset as `getTimezoneOffset` gives it. Undefined if there is no such zone. */
export function offsetOf(zone: string, time = FIXED_DAY): number | undefined {
  const key = `${time} ${zone}`;
  if (!knownOffsets.has(key)) knownOffsets.set(key, minutesIn(offsetInWords(zone, time)));
  return knownOffsets.get(key);
}

function minutesIn(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d+):(\d+)/.exec(text) ?? [];
  const size = Number(hours) * 60 + Number(minutes);
  return sign === "+" ? 0 - size : size;
}

/** In winter and in summer. */
export function offsetsOf(zone: string): number[] {
  return [0, 6].flatMap((month) => offsetOf(zone, Date.UTC(2026, month, 15, 12)) ?? []);
}

/** A zone that has this offset in January. */
export function zoneAt(offset: number): string | undefined {
  if (offset % 60 !== 0) return FRACTIONAL_ZONES.find((zone) => offsetOf(zone) === offset);
  return offset === 0 ? "UTC" : `Etc/GMT${offset > 0 ? "+" : ""}${offset / 60}`;
}

function offsetInWords(timeZone: string, time: number): string | undefined {
  try {
    const parts = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" }).formatToParts(time);
    return parts.find(({ type }) => type === "timeZoneName")?.value;
  } catch {
    return undefined;
  }
}
