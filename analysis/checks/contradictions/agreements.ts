import { ATTRIBUTE_IDS } from "../../attributes.ts";
import { ROUTES, type RouteName } from "../../contexts/routes.ts";
import { field, type System, systemOf } from "../../contexts/systems.ts";
import { markerOf, textOf, type Value, valueKey } from "../../schemas/value.ts";
import { offsetsOf } from "../../time-zones.ts";
import { engineOf, FORMS, fitsInto, fitsRenderer, makerOf } from "./impossible.ts";

/** Two values that agree in any stock browser. */
export interface Agreement {
  readonly attribute: string;
  /** Another attribute of the same context, the same attribute by another route, or the form of real values. */
  readonly other: { readonly attribute: string } | { readonly route: RouteName } | { readonly form: true };
  /** No fuller patch mends it, so it is a cause of its own, with this remedy. */
  readonly remedy?: string;
  /** Undefined if the values do not allow a judgement. */
  holds(value: Value, other: Value): boolean | undefined;
}

type Judge = Agreement["holds"];

/** Fonts that come with a system, and that no other system's font configuration stands in for. */
const NATIVE_FONTS: Readonly<Record<System, RegExp>> = {
  windows: /^(Segoe UI|Tahoma|Consolas)$/,
  apple: /^(Helvetica Neue|Lucida Grande|Menlo)$/,
  linux: /^(DejaVu|Liberation|Free|Noto|Ubuntu|Cantarell|Carlito|Caladea)/,
};

const sameValue: Judge = (value, other) =>
  markerOf(value) || markerOf(other) ? undefined : valueKey(value) === valueKey(other);

export const AGREEMENTS: readonly Agreement[] = [
  between("userAgent", "header.userAgent", sameValue),
  between("userAgent", "platform", same(systemOf)),
  between("userAgent", "cpuClass", same(systemOf)),
  between("userAgent", "appVersion", same(systemOf)),
  between("userAgent", "clientHints", sameBrowser),
  {
    ...between("userAgent", "fonts", hasNativeFonts),
    remedy: "Name the real system, or show the fonts of the one that you name.",
  },
  between("header.userAgent", "header.clientHints", sameBrowser),
  between("clientHints", "header.clientHints", sameBrowser),
  between("languages", "header.acceptLanguage", same(firstLanguage)),
  between("language", "languages", same(firstLanguage)),
  between("doNotTrack", "header.dnt", same(isSignalOn)),
  between("globalPrivacyControl", "header.secGpc", same(isSignalOn)),
  between("timezone.offset", "timezone.name", isOffsetOf),
  {
    ...between("userAgent", "engine", same(engineOf)),
    remedy: "Name only browsers that have this one's engine, which a page can tell by how it behaves.",
  },
  between("userAgent", "vendor", same(engineOf)),
  between("userAgent", "webgl.renderer", fitsRenderer),
  between("webgl.vendor", "webgl.renderer", same(makerOf)),
  between("screen.availWidth", "screen.width", fitsInto),
  between("screen.availHeight", "screen.height", fitsInto),
  between("window.innerSize", "window.outerSize", fitsInto),
  ...Object.entries(FORMS).map(
    ([attribute, holds]): Agreement => ({ attribute, other: { form: true }, holds }),
  ),
  ...Object.entries(ROUTES).flatMap(([route, { reads, agrees }]) =>
    agrees === undefined
      ? []
      : Object.keys(reads).map((id) => byRoute(id, route as RouteName, within(agrees))),
  ),
  // At a fractional size, `screen` rounds one way and a search with media queries the other.
  byRoute("screen.width", "css", within(1)),
  byRoute("screen.height", "css", within(1)),
  byRoute("screen.pixelRatio", "css", within(0.02)),
  ...ATTRIBUTE_IDS.filter((id) => id.startsWith("media.")).map((id) => byRoute(id, "css", sameValue)),
];

function between(attribute: string, other: string, holds: Judge): Agreement {
  return { attribute, other: { attribute: other }, holds };
}

function byRoute(attribute: string, route: RouteName, holds: Judge): Agreement {
  return { attribute, other: { route }, holds };
}

function same(meaningOf: (value: Value) => unknown): Judge {
  return (value, other) => {
    const meanings = [meaningOf(value), meaningOf(other)];
    return meanings.includes(undefined) ? undefined : meanings[0] === meanings[1];
  };
}

function within(tolerance: number): Judge {
  return (value, other) =>
    typeof value === "number" && typeof other === "number" ? Math.abs(value - other) <= tolerance : undefined;
}

function sameBrowser(value: Value, hints: Value): boolean | undefined {
  const judgements = [same(systemOf)(value, hints), same(chromiumVersionOf)(value, hints)];
  return judgements.includes(false) ? false : judgements.find(Boolean);
}

/** Chromium's major version, or "other" for the user agent of a browser that has no client hints. */
function chromiumVersionOf(value: Value): string | undefined {
  if (typeof value === "string") return /Chrom(?:e|ium)\/(\d+)/.exec(value)?.[1] ?? "other";
  const header = field(value, "sec-ch-ua");
  if (typeof header === "string") return /"Chromium";\s*v="(\d+)/.exec(header)?.[1];
  const brands = field(value, "brands");
  const chromium = Array.isArray(brands)
    ? brands.find((entry) => field(entry, "brand") === "Chromium")
    : undefined;
  return /^\d+/.exec(textOf(field(chromium, "version")))?.[0];
}

function hasNativeFonts(userAgent: Value, fonts: Value): boolean | undefined {
  const claimed = systemOf(userAgent);
  if (!claimed || !Array.isArray(fonts)) return undefined;
  const has = (pattern: RegExp): boolean =>
    fonts.some((font) => typeof font === "string" && pattern.test(font));
  return has(NATIVE_FONTS[claimed]) || !Object.values(NATIVE_FONTS).some(has);
}

function firstLanguage(value: Value): string | undefined {
  const first = Array.isArray(value) ? value[0] : value;
  return typeof first === "string" ? first.split(/[,;]/)[0]?.trim().toLowerCase() || undefined : undefined;
}

function isSignalOn(value: Value): boolean | undefined {
  return markerOf(value) === "threw" ? undefined : [true, 1, "1", "yes"].some((on) => on === value);
}

/** Observations from elsewhere may have been taken in any season, so either of the zone's offsets will do. */
function isOffsetOf(offset: Value, zone: Value): boolean | undefined {
  if (typeof offset !== "number" || typeof zone !== "string") return undefined;
  const offsets = offsetsOf(zone);
  return offsets.length > 0 ? offsets.includes(offset) : undefined;
}
