// How the page stores a survey. This file is bundled into the pages too.
import type { Trait } from "../schemas/survey.ts";

/** The line that completes a survey. Its values are the attributes that say what the page was told. */
export const SURVEY = "survey";

export interface Area {
  /** Ends the sentence "… shows in …". */
  readonly words: string;
  /** In one build of a browser, its values follow from these alone. Otherwise they may differ between any machines. */
  readonly follows?: readonly Trait[];
  /** Its values hardly ever follow these, so they are tried last. */
  readonly seldom?: readonly Trait[];
  /** The user can move and resize what it measures, so it gives no trait away for certain. */
  readonly isUsersChoice?: true;
}

const REGISTRY = {
  interfaces: { words: "the browser's interfaces", follows: [] },
  dates: { words: "dates", follows: ["time zone", "language"] },
  words: { words: "formats and messages", follows: ["language"] },
  objects: { words: "the browser's objects" },
  styles: { words: "what style sheets see", seldom: ["time zone", "cores"] },
  layout: { words: "the default styles and sizes of elements", seldom: ["time zone", "cores", "screen"] },
  window: { words: "the window's size and place", isUsersChoice: true },
} as const satisfies Record<string, Area>;

export type AreaName = keyof typeof REGISTRY;

/** A survey's parts, in the order in which they are read. */
export const AREAS: Readonly<Record<AreaName, Area>> = REGISTRY;

export type SurveyRealm = "page" | "worker";

/**
 * Paths are long and much alike, so a line stores them in groups: `{ "navigator§": { ".vendor": "" } }`. A path is
 * its group's name with its own key in the hole.
 */
export const HOLE = "§";

export function pathOf(group: string, key: string): string {
  return group.split(HOLE).join(key);
}

/** In place of a value that a second call did not give again. */
export const UNSTEADY = { $probe: "unsteady" } as const;

/** A value that starts with one of these describes a function or an object, which JSON cannot hold. */
export const [FUNCTION, OBJECT] = ["ƒ ", "◇ "];

/** An area that is too large for one request takes several lines. */
export function surveyContext(realm: SurveyRealm, area: AreaName, part: number): string {
  return `${SURVEY}/${realm}/${area}/${part}`;
}

const PART = new RegExp(`^${SURVEY}/(page|worker)/(${Object.keys(AREAS).join("|")})/[0-7]$`);

export function partIn(context: string): { realm: SurveyRealm; area: AreaName } | undefined {
  const [, realm, area] = PART.exec(context) ?? [];
  return realm && area ? { realm: realm as SurveyRealm, area: area as AreaName } : undefined;
}

/** Such lines count for no verdict. */
export function isSurveyContext(context: string): boolean {
  return context === SURVEY || context.startsWith(`${SURVEY}/`);
}
