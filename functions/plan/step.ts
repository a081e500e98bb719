import { randomBytes } from "node:crypto";
import { EDITION } from "../../analysis/contexts/places.ts";
import { TASK_IDS } from "../../analysis/costs/list.ts";
import { takesSurvey } from "../../analysis/review/visits.ts";
import { type Suite, settingsSchema } from "../../analysis/schemas/config.ts";
import type { Browser, Runner } from "../../analysis/schemas/names.ts";
import type { Cell, Plan, PlannedPet } from "../../analysis/schemas/plan.ts";
import type { Platform } from "../../analysis/schemas/platform.ts";
import { emulatedAttributes } from "../../layers/driver/emulation.ts";

export interface PlanOptions {
  /** Asked for each PET that names no runner of its own. */
  pickRunner(pet: PlannedPet): Runner;
  /** The suite's PETs, with what is known of their versions and whether they can be had. */
  readonly pets?: readonly PlannedPet[];
  readonly run?: string;
  /** When the run began, if that was before now. */
  readonly createdAt?: string;
  readonly notes?: readonly string[];
}

interface Arm {
  readonly pet: string | null;
  readonly browser: Browser;
  readonly runner: Runner;
  readonly baselineOf?: string;
}

type Visit = Arm &
  Pick<Cell, "reloads" | "asksLibraries" | "tasks" | "survey"> & { readonly platform: Platform };

/** A survey weighs as much as all other observations of a cell together, and more platforms would add little to it. */
export const SURVEYED_PLATFORMS = 3;

/** Shows the machine's own values where every platform of the suite emulates an attribute. */
const BARE_PLATFORM: Platform = { id: "machine-itself" };

/** The plan step, for the first round: every PET once on every platform, beside a baseline from the same browser and runner. */
export function makePlan(suite: Suite, options: PlanOptions): Plan {
  const pets: readonly PlannedPet[] = options.pets ?? suite.pets;
  const petArms = pets
    .filter((pet) => !pet.unavailable)
    .map((pet) => ({ pet: pet.id, browser: pet.browser, runner: pet.runner ?? options.pickRunner(pet) }));
  // Firefox is the slowest, so it goes first and short cells fill the end of the run.
  const kinds = [
    ["firefox", "desktop"],
    ["chromium", "desktop"],
    ["chromium", "headless"],
  ] as const;
  const visits = kinds.flatMap(([browser, runner]) => {
    const arms = petArms.filter((arm) => arm.browser === browser && arm.runner === runner);
    const baselines = new Set(
      arms.map((arm) => pets.find(({ id, baseline }) => baseline && id === arm.pet)?.id),
    );
    const baselineArms = [...baselines].map((id) => ({
      pet: null,
      browser,
      runner,
      ...(id && { baselineOf: id }),
    }));
    return planVisits(browser, [...baselineArms, ...arms], suite);
  });
  const { createdAt = new Date().toISOString() } = options;
  return {
    schemaVersion: 1,
    run: options.run ?? runIdAt(new Date(createdAt), randomBytes(3).toString("hex")),
    createdAt,
    settings: settingsSchema.parse(suite),
    platforms: [...new Set([...suite.platforms, ...visits.map((visit) => visit.platform)])],
    pets: [...pets],
    cells: visits.map(({ platform, ...visit }, index) => ({
      id: `c${index}`,
      ...visit,
      install: 0,
      round: 0,
      edition: EDITION,
      platform: platform.id,
      emulated: emulatedAttributes(visit.browser, platform.emulate),
      secret: newSecret(),
    })),
    notes: [...(options.notes ?? []), ...limitsOf(suite)],
  };
}

/** Ids sort by time. */
export function runIdAt(time: Date, ending: string): string {
  return `${time.toISOString().replace(/[-:]|\.\d+/g, "")}-${ending}`;
}

export function newSecret(): string {
  return randomBytes(32).toString("hex");
}

function planVisits(browser: Browser, arms: readonly Arm[], suite: Suite): Visit[] {
  const { platforms, reloads, costs } = suite;
  const emulatedOn = (platform: Platform): string[] => emulatedAttributes(browser, platform.emulate);
  // Follow-ups prefer the first, where no emulation can be discarded.
  const main = platforms.find((platform) => emulatedOn(platform).length === 0) ?? platforms[0];
  if (!main) return [];
  const everywhere = emulatedOn(main).some((attribute) =>
    platforms.every((platform) => emulatedOn(platform).includes(attribute)),
  );
  const bare = everywhere ? arms.filter(({ pet }) => pet === null) : [];
  return [
    ...[...new Set([main, ...platforms])].flatMap((platform, index) =>
      arms.map((arm) => ({
        ...arm,
        platform,
        reloads: [reloads],
        ...(takesSurvey(suite) && index < SURVEYED_PLATFORMS && { survey: true }),
        ...(platform === main && { asksLibraries: true, ...(costs && { tasks: TASK_IDS }) }),
      })),
    ),
    ...bare.map((arm) => ({ ...arm, platform: BARE_PLATFORM, reloads: [1] })),
  ];
}

function limitsOf({ platforms, rounds, f, alpha }: Suite): string[] {
  const tooFew = (1 - f) ** platforms.length >= alpha;
  return [
    ...(tooFew
      ? [
          `With ${platforms.length} ${platforms.length === 1 ? "platform" : "platforms"}, f = ${f} and alpha = ${alpha}, no attribute can be shown to be unchanged. Add platforms.`,
        ]
      : []),
    ...(rounds === 0 ? ["With no follow-ups, a fixed value or a tag cannot be told from a lucky draw."] : []),
  ];
}
