import { CLOCK_SHEET } from "../../../../analysis/contexts/clock-sheet.ts";
import { FIXED_DAY, PAST_YEARS } from "../../../../analysis/time-zones.ts";
import type { Probes, Routes } from "../read.ts";
import { MISSING, type Probe, type Realm } from "../realm.ts";

const MINUTE_MS = 60_000;

interface Temporal {
  readonly Now: {
    timeZoneId(): string;
    zonedDateTimeISO(): { readonly timeZoneId: string };
    plainDateTimeISO(): { toZonedDateTime(zone: string): { epochMilliseconds: number } };
  };
  readonly Instant: {
    fromEpochMilliseconds(time: number): { toZonedDateTimeISO(zone: string): { offsetNanoseconds: number } };
  };
}

export const timezone = {
  "timezone.offset": ({ global }: Realm): number => new global.Date(FIXED_DAY).getTimezoneOffset(),
  "timezone.name": ({ global }: Realm): string => new global.Intl.DateTimeFormat().resolvedOptions().timeZone,
};

export const timezoneRoutes: Routes = {
  temporal: zoneBy(({ Now }) => Now.zonedDateTimeISO().timeZoneId),
  "temporal-zone": zoneBy(({ Now }) => Now.timeZoneId()),
  "temporal-clock": {
    "timezone.offset": ofTemporal(({ Now }) =>
      offsetOfClock(Now.plainDateTimeISO().toZonedDateTime("UTC").epochMilliseconds),
    ),
  },
  intl: { "timezone.offset": offsetByFormatting },
  "date-fields": { "timezone.offset": offsetByFields },
  "date-setters": { "timezone.offset": offsetBySetting },
  "date-string": { "timezone.offset": ({ global }) => offsetInText(new global.Date(FIXED_DAY).toString()) },
  "date-call": { "timezone.offset": ({ global }) => offsetInText(global.Date()) },
  "date-from-text": {
    "timezone.offset": ({ global }) =>
      (new global.Date("2026-01-15T12:00").getTime() - FIXED_DAY) / MINUTE_MS,
  },
  "date-parse": {
    "timezone.offset": ({ global }) => (global.Date.parse("2026-01-15T12:00") - FIXED_DAY) / MINUTE_MS,
  },
  "date-locale-string": { "timezone.offset": offsetByLocaleString },
  "historical-dates": { "timezone.offset": pastOffsets, "timezone.name": pastOffsets },
  "zone-title": {
    "timezone.name": ({ global }) => /\(.*\)/.exec(new global.Date(FIXED_DAY).toTimeString())?.[0],
  },
  "last-modified": { "timezone.offset": offsetOfNewDocument },
  xslt: { "timezone.offset": offsetInTransform },
};

function ofTemporal(read: (temporal: Temporal) => unknown): Probe {
  return ({ global }) => {
    const temporal = Reflect.get(global, "Temporal") as Temporal | undefined;
    return temporal ? read(temporal) : MISSING;
  };
}

function zoneBy(zoneOf: (temporal: Temporal) => string): Probes {
  return {
    "timezone.name": ofTemporal(zoneOf),
    "timezone.offset": ofTemporal((temporal) => {
      const day = temporal.Instant.fromEpochMilliseconds(FIXED_DAY).toZonedDateTimeISO(zoneOf(temporal));
      return 0 - day.offsetNanoseconds / 6e10;
    }),
  };
}

function offsetBySetting({ global }: Realm): number {
  const date = new global.Date(FIXED_DAY);
  date.setDate(15);
  return (date.setHours(12, 0) - FIXED_DAY) / MINUTE_MS;
}

function offsetByLocaleString({ global }: Realm): number {
  const text = new global.Date(FIXED_DAY).toLocaleString("en-US", { hourCycle: "h23" });
  const [, day = 0, , hour = 0, minute = 0] = text.match(/\d+/g)?.map(Number) ?? [];
  return offsetOf(day, hour, minute);
}

/** A document that was just made was last modified now, in local time. */
function offsetOfNewDocument({ global }: Realm): number {
  const { lastModified } = new global.DOMParser().parseFromString("", "text/html");
  const [month = 1, day, year = 0, hour, minute] = lastModified.match(/\d+/g)?.map(Number) ?? [];
  return offsetOfClock(Date.UTC(year, month - 1, day, hour, minute));
}

function offsetInTransform({ global }: Realm): unknown {
  if (!global.XSLTProcessor) return MISSING;
  const sheet = new global.DOMParser().parseFromString(CLOCK_SHEET, "text/xml");
  const processor = new global.XSLTProcessor();
  processor.importStylesheet(sheet);
  const text = processor.transformToFragment(sheet, global.document)?.textContent ?? "";
  const [, zone] = /T[\d:.]+(Z|[+-]\d\d:\d\d)/.exec(text) ?? [];
  return zone ? offsetInText(`GMT${zone === "Z" ? "+0000" : zone.replace(":", "")}`) : MISSING;
}

/** `shown` is the local time of now, taken as if it were UTC. */
function offsetOfClock(shown: number): number {
  return Math.round((Date.now() - shown) / MINUTE_MS / 15) * 15 + 0;
}

function offsetByFormatting({ global }: Realm): number {
  const format = new global.Intl.DateTimeFormat("en-US", {
    hourCycle: "h23",
    day: "numeric",
    hour: "numeric",
    minute: "numeric",
  });
  const parts = format.formatToParts(FIXED_DAY);
  const part = (type: string): number => Number(parts.find((one) => one.type === type)?.value);
  return offsetOf(part("day"), part("hour"), part("minute"));
}

function offsetByFields({ global }: Realm): number {
  const date = new global.Date(FIXED_DAY);
  return offsetOf(date.getDate(), date.getHours(), date.getMinutes());
}

function offsetInText(text: string): unknown {
  const [, sign, hours, minutes] = /GMT([+-])(\d\d)(\d\d)/.exec(text) ?? [];
  if (!sign) return MISSING;
  const east = Number(hours) * 60 + Number(minutes);
  return sign === "+" ? 0 - east : east;
}

/** Local midnights as instants, which asks neither `getTimezoneOffset` nor Intl. */
function pastOffsets({ global }: Realm): number[] {
  return PAST_YEARS.map((year) => (new global.Date(year, 6, 1).getTime() - Date.UTC(year, 6, 1)) / MINUTE_MS);
}

/** The offset at which the fixed day, the middle of a January, has this local time. */
function offsetOf(day: number, hour: number, minute: number): number {
  return (FIXED_DAY - Date.UTC(2026, 0, day, hour, minute)) / MINUTE_MS;
}
