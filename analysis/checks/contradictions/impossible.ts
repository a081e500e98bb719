// What every real browser's values are like. Each judgement is undefined where the values allow none.
import { textOf, type Value } from "../../schemas/value.ts";
import { offsetOf } from "../../time-zones.ts";

type Form = (value: Value) => boolean | undefined;

const LANGUAGE_TAG = /^[a-z]{2,3}(-[A-Za-z\d]{2,8})*$/;
const ENGINES = [
  ["v8", /^v8$|Chrom(e|ium)\/|^Google Inc\.$/],
  ["spidermonkey", /^spidermonkey$|Firefox\/|^$/],
  ["javascriptcore", /^javascriptcore$|Safari\/|^Apple Computer/],
] as const;

const ofNumber =
  (holds: (number: number) => boolean): Form =>
  (value) => {
    if (typeof value === "string") return false;
    return typeof value === "number" ? holds(value) : undefined;
  };
const ofText =
  (holds: (text: string) => boolean): Form =>
  (value) =>
    typeof value === "string" ? holds(value) : undefined;
const isCount = ofNumber((number) => Number.isInteger(number) && number > 0);

export const FORMS: Readonly<Record<string, Form>> = {
  hardwareConcurrency: isCount,
  deviceMemory: ofNumber((gigabytes) => Number.isInteger(Math.log2(gigabytes))),
  "screen.width": isCount,
  "screen.height": isCount,
  "screen.availWidth": isCount,
  "screen.availHeight": isCount,
  "screen.depth": ofNumber((bits) => [8, 15, 16, 24, 30, 32, 36, 48].includes(bits)),
  "timezone.name": ofText((zone) => /^[A-Z]/.test(zone) && offsetOf(zone) !== undefined),
  "timezone.offset": ofNumber((minutes) => minutes % 15 === 0 && minutes >= -840 && minutes <= 720),
  language: ofText((tag) => LANGUAGE_TAG.test(tag)),
  languages: (tags) =>
    Array.isArray(tags)
      ? tags.every((tag) => LANGUAGE_TAG.test(textOf(tag)))
      : typeof tags === "string"
        ? false
        : undefined,
  userAgent: ofText((agent) => /^Mozilla\/5\.0 \(/.test(agent)),
  platform: ofText((name) =>
    /^(Win(32|64)$|Mac(Intel|PPC)$|Linux|\w*BSD|SunOS|iP(hone|ad|od)|Android)/.test(name),
  ),
};

/** A length, or each side of a size, is no larger than the other. */
export function fitsInto(inner: Value, outer: Value): boolean | undefined {
  const [sides, limits] = [[inner].flat(), [outer].flat()];
  if (![...sides, ...limits].every((side) => typeof side === "number")) return undefined;
  return sides.every((side, index) => Number(side) <= Number(limits[index]));
}

/** The JavaScript engine that a user agent or a vendor implies, or that its own behaviour shows. */
export function engineOf(value: Value): string | undefined {
  return typeof value === "string" ? ENGINES.find(([, pattern]) => pattern.test(value))?.[0] : undefined;
}

export function makerOf(value: Value): string | undefined {
  return /Intel|NVIDIA|AMD|Apple|Qualcomm/.exec(textOf(value).replace(/\bATI\b|Radeon/, "AMD"))?.[0];
}

/** Chromium draws through ANGLE, and each of ANGLE's back ends runs on some systems only. */
export function fitsRenderer(agent: Value, renderer: Value): boolean | undefined {
  if (typeof agent !== "string" || typeof renderer !== "string") return undefined;
  if (/Direct3D/.test(renderer) && !/Windows/.test(agent)) return false;
  if (/Metal|Apple M\d/.test(renderer) && !/Mac/.test(agent)) return false;
  return !/Chrome\//.test(agent) || /Android/.test(agent) || renderer.startsWith("ANGLE (");
}
