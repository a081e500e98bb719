import { type AttributeId, SCREEN_SIDES } from "../attributes.ts";
import type { Family } from "../schemas/names.ts";
import type { SweepStep } from "../schemas/sweep.ts";
import type { Value } from "../schemas/value.ts";
import { offsetOf, zoneAt } from "../time-zones.ts";
import { MOST_CORES } from "./traits.ts";

/** One thing about a device that a sweep can set. */
export interface Dimension {
  /** The attributes that follow from it. A PET may read any of them to mask another. */
  readonly attributes: readonly AttributeId[];
  /** The columns of a population from which a setting can be read, the best first. */
  readonly carriers: readonly (readonly AttributeId[])[];
  /** The oldest major version of each browser that lets us set it. */
  readonly since: Partial<Record<Family, number>>;
  /** In this browser, setting it takes a program that the machine may lack. A platform must show that it works. */
  readonly needsProofIn?: Family;
  /** Public settings, extreme ones too, so that a rule can be fitted on any population. */
  readonly ladder: readonly Value[];
  /** How many of its first rungs are always tried, if more than the two extremes. */
  readonly probes?: number;
  /** The real values under a setting. Undefined if no browser could have it. */
  stepFor(setting: Value): SweepStep | undefined;
}

export const WORK_AREA = ["screen.availWidth", "screen.availHeight"] as const;

const SIZES =
  "1024x600 3840x2160 1366x768 1280x720 1536x864 1440x900 2560x1440 1600x900 1680x1050 1280x1024 1152x820 1920x1200"
    .split(" ")
    .map((size) => size.split("x").map(Number));
const ZONES =
  "America/New_York Europe/London Asia/Tokyo America/Sao_Paulo Australia/Sydney Africa/Lagos Asia/Tehran Asia/Colombo America/St_Johns";

const SCREEN = [...SCREEN_SIDES, ...WORK_AREA];
/** The second has the screen of the first and the work area of the third, which shows what a mask reads. */
const PANELS = [
  [1920, 1080, 1920, 1080],
  [1920, 1080, 1280, 720],
  [1280, 720, 1280, 720],
];
const GRAPHICS_CARD = ["webgl.renderer", "webgl.vendor"] as const;
const CARDS = [
  ["Apple M1, or similar", "Apple"],
  ["llvmpipe, or similar", "Mesa"],
];

export const DIMENSIONS: readonly Dimension[] = [
  {
    attributes: SCREEN,
    carriers: [SCREEN, SCREEN_SIDES, WORK_AREA],
    since: { firefox: 0 },
    ladder: [...SIZES.slice(0, 2), ...PANELS, ...SIZES.slice(2)],
    probes: 2 + PANELS.length,
    stepFor: screenStep,
  },
  // Chromium's swept screen has no panels.
  {
    attributes: SCREEN,
    carriers: [SCREEN_SIDES, WORK_AREA],
    since: { chromium: 0 },
    ladder: SIZES,
    stepFor: screenStep,
  },
  {
    attributes: ["screen.pixelRatio"],
    carriers: [["screen.pixelRatio"]],
    since: { firefox: 128, chromium: 0 },
    ladder: [1, 1.25, 1.5, 1.75, 2, 2.25, 2.5, 3],
    stepFor: (ratio) => (isWithin(ratio, 0.5, 4) ? { "screen.pixelRatio": ratio } : undefined),
  },
  {
    attributes: ["hardwareConcurrency"],
    carriers: [["hardwareConcurrency"]],
    since: { firefox: 0, chromium: 0 },
    needsProofIn: "firefox",
    ladder: [1, 2, 3, 4, 6, 8, 10, 12, 16, 20, 32, 64],
    stepFor: (cores) => (isWithin(cores, 1, MOST_CORES, 1) ? { hardwareConcurrency: cores } : undefined),
  },
  {
    attributes: ["timezone.name", "timezone.offset"],
    carriers: [["timezone.name"], ["timezone.offset"]],
    since: { firefox: 144, chromium: 0 },
    ladder: ZONES.split(" "),
    stepFor(setting) {
      const zone = typeof setting === "number" ? zoneAt(setting) : setting;
      const offset = typeof zone === "string" && /^[A-Z]/.test(zone) ? offsetOf(zone) : undefined;
      return zone && offset !== undefined ? { "timezone.name": zone, "timezone.offset": offset } : undefined;
    },
  },
  {
    attributes: ["languages", "language", "header.acceptLanguage"],
    carriers: [["languages"], ["language"]],
    since: { chromium: 0 },
    ladder: ["en-GB,en", "fr-FR,fr", "es-ES,es", "ja", "pt-BR,pt,en-US,en", "zh-CN,zh"].map((tags) =>
      tags.split(","),
    ),
    stepFor(setting) {
      const tags = [setting].flat();
      const isValid = tags.every((tag) => typeof tag === "string" && /^[a-z]{2,3}(-\w{2,8})*$/.test(tag));
      return isValid && tags[0] ? { languages: tags, language: tags[0] } : undefined;
    },
  },
  {
    attributes: GRAPHICS_CARD,
    carriers: [GRAPHICS_CARD],
    since: { firefox: 153 },
    ladder: CARDS,
    stepFor(card) {
      const [renderer, vendor] = Array.isArray(card) ? card : [];
      return isName(renderer) && isName(vendor)
        ? { "webgl.renderer": renderer, "webgl.vendor": vendor }
        : undefined;
    },
  },
];

/** What a load of a sweep has to read. */
export function attributesMovedBy(step: SweepStep): AttributeId[] {
  const moved = DIMENSIONS.filter(({ attributes }) => attributes.some((id) => id in step));
  return [...new Set(moved.flatMap(({ attributes }) => attributes))];
}

export function dimensionOf(attribute: string): Dimension | undefined {
  return DIMENSIONS.find(({ attributes }) => attributes.some((id) => id === attribute));
}

/** A screen and its work area, a screen without panels, or one side of a square screen. */
function screenStep(setting: Value): SweepStep | undefined {
  const given = [setting].flat();
  const sides = SCREEN.map((_, index) => given[index % given.length] ?? null);
  const fits = (side: Value, index: number): boolean => isWithin(side, 320, Number(sides[index % 2]), 1);
  return sides.every((side, index) => isWithin(side, 320, 6000) && fits(side, index))
    ? Object.fromEntries(SCREEN.map((id, index) => [id, sides[index] ?? null]))
    : undefined;
}

function isName(value: Value | undefined): value is string {
  return typeof value === "string" && /^[ -~]+$/.test(value);
}

function isWithin(value: Value, least: number, most: number, unit?: number): boolean {
  return typeof value === "number" && value >= least && value <= most && !(unit && value % unit);
}
