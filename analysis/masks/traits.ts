// What a PET can claim of a machine, and a stock browser can really be given. This file is bundled into the pages too.
import type { AttributeId } from "../attributes.ts";
import type { Observation } from "../schemas/observation.ts";
import type { Trait, Traits } from "../schemas/survey.ts";
import type { Value } from "../schemas/value.ts";
import { offsetOf, offsetsOf, zoneAt } from "../time-zones.ts";

type Page = Observation["values"];

interface TraitEntry {
  /** The attributes that state it. A leak of it is one of the first that the PET masks. */
  readonly attributes: readonly AttributeId[];
  /** A leak of it is one of each. */
  readonly isWhole?: true;
  /** Its value, from a page's attributes. `real` are those without the PET. Null if no browser could have it. */
  read(page: Page, real: Page): Value;
  /** Whether a browser that was given `value` has it, if `read` cannot say. */
  has?(page: Page, value: Value, real: Page): boolean;
  /** Whether no browser that has `value` could give what the real one gives, by any route that follows the trait. */
  isFarFrom?(value: string, real: Page): boolean;
}

/** Firefox shows no more. */
export const MOST_CORES = 128;

export const TRAITS: Readonly<Record<Trait, TraitEntry>> = {
  language: {
    attributes: ["language", "intl.locale"],
    read(page, real) {
      const tag = changedIn(page, real, "language") ?? changedIn(page, real, "intl.locale") ?? page.language;
      const isValid = typeof tag === "string" && /^[a-z]{2,3}(-[a-z]{4})?(-[a-z]{2}|-\d{3})?$/i.test(tag);
      return isValid ? (Intl.getCanonicalLocales(tag)[0] ?? null) : null;
    },
    // A browser that lacks a language falls back on English, and on no other.
    isFarFrom: (tag, real) =>
      ![languageOf(tag), "en"].includes(languageOf(real["intl.locale"])) &&
      languageOf(real["intl.locale"]) === languageOf(real.language),
    // Without its language pack Firefox falls back on English, which may be the real language.
    has: (page, tag, real) =>
      (page.language === tag || languageOf(page.language) === tag) &&
      (page["intl.locale"] !== real["intl.locale"] || languageOf(page["intl.locale"]) === languageOf(tag)),
  },
  "time zone": {
    attributes: ["timezone.offset", "timezone.name"],
    read(page, real) {
      const offset = changedIn(page, real, "timezone.offset");
      const byOffset = typeof offset === "number" ? (zoneAt(offset) ?? null) : offset;
      const zone =
        changedIn(page, real, "timezone.name") ?? (offset === undefined ? page["timezone.name"] : byOffset);
      return typeof zone === "string" && /^[A-Z]/.test(zone) && offsetOf(zone) !== undefined ? zone : null;
    },
    isFarFrom: (zone, real) =>
      !offsetsOf(zone).some((offset) =>
        [real["timezone.offset"], ...offsetsOf(String(real["timezone.name"]))].includes(offset),
      ),
    // Browsers spell some zones in their own way.
    has: (page, zone, real) =>
      page["timezone.offset"] === offsetOf(String(zone)) && page["timezone.name"] !== real["timezone.name"],
  },
  theme: {
    attributes: ["media.colorScheme", "media.contrast", "media.forcedColors"],
    read(page) {
      if (page["media.contrast"] === "more" || page["media.forcedColors"] === "active")
        return "high-contrast";
      return ["light", "dark"].find((scheme) => scheme === page["media.colorScheme"]) ?? null;
    },
  },
  screen: {
    attributes: ["screen.width", "screen.height"],
    isWhole: true,
    read(page) {
      const sides = [page["screen.width"], page["screen.height"]].map((side) => countIn(side, 320, 6000));
      return sides.includes(null) ? null : sides;
    },
    has: (page, sides) =>
      [page["screen.width"], page["screen.height"]].every(
        (side, index) => Math.abs(Number(side) - Number(Object(sides)[index])) <= 1,
      ),
  },
  cores: {
    attributes: ["hardwareConcurrency"],
    read: (page) => countIn(page.hardwareConcurrency, 1, MOST_CORES),
  },
  "pixel ratio": {
    attributes: ["screen.pixelRatio"],
    read({ "screen.pixelRatio": ratio }) {
      return typeof ratio === "number" && ratio >= 0.5 && ratio <= 4 ? Math.round(100 * ratio) / 100 : null;
    },
    // Firefox rounds a ratio so that a pixel is a whole number of sixtieths.
    has: (page, ratio) => Math.abs(Number(page["screen.pixelRatio"]) / Number(ratio) - 1) < 0.03,
  },
};

export const TRAIT_NAMES = Object.keys(TRAITS) as readonly Trait[];

export const TRAIT_ATTRIBUTES: readonly string[] = Object.values(TRAITS).flatMap(
  ({ attributes }) => attributes,
);

/** The traits that a page claims. */
export function traitsOf(page: Page, real: Page = page): Traits {
  return Object.fromEntries(TRAIT_NAMES.map((name) => [name, TRAITS[name].read(page, real)]));
}

/** Those that `page` claims otherwise than the `real` one. */
export function movedTraits(page: Page, real: Page): Traits {
  const [shown, own] = [traitsOf(page, real), traitsOf(real)];
  return pickTraits(
    shown,
    TRAIT_NAMES.filter((name) => !haveSame([name], shown, own)),
  );
}

/** Whether a stock browser that was given these traits shows them. A machine may lack what it takes. */
export function hasTraits(page: Page, traits: Traits, real: Page): boolean {
  return namesIn(traits).every(
    (name) =>
      TRAITS[name].has?.(page, traits[name] ?? null, real) ?? haveSame([name], traitsOf(page), traits),
  );
}

export function haveSame(names: readonly Trait[], a: Traits, b: Traits): boolean {
  return names.every((name) => JSON.stringify(a[name]) === JSON.stringify(b[name]));
}

export function pickTraits(traits: Traits, names: readonly Trait[]): Traits {
  return Object.fromEntries(
    namesIn(traits).flatMap((name) => (names.includes(name) ? [[name, traits[name]]] : [])),
  );
}

export function namesIn(traits: Traits): Trait[] {
  return TRAIT_NAMES.filter((name) => name in traits);
}

function changedIn(page: Page, real: Page, attribute: AttributeId): Value | undefined {
  return JSON.stringify(page[attribute]) === JSON.stringify(real[attribute]) ? undefined : page[attribute];
}

function countIn(value: Value | undefined, least: number, most: number): number | null {
  return typeof value === "number" && Number.isInteger(value) && value >= least && value <= most
    ? value
    : null;
}

function languageOf(tag: Value | undefined): string {
  return typeof tag === "string" ? tag.replace(/-.*/, "") : "";
}
