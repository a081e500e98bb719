import { PLACES } from "../contexts/places.ts";
import { groupBy } from "../group.ts";
import type { Observation } from "../schemas/observation.ts";

/** A note for each arm whose deep loads have gaps: a finding that could not be made must not pass for none. */
export function describeUnread(deepCells: readonly (readonly Observation[])[]): string[] {
  const gaps = deepCells.flatMap((lines) => {
    const places = (Object.keys(PLACES) as (keyof typeof PLACES)[])
      .filter((place) => !lines.some((line) => line.context === place && line.unread !== "timeout"))
      .map((place) => PLACES[place].words);
    if (!lines[0] || places.length === 0) return [];
    const { pet, browser, platform } = lines[0];
    return [{ arm: `${pet ?? "no PET"} in ${browser}`, platform, places: places.join(", ") }];
  });
  return [...groupBy(gaps, ({ arm, places }) => `${arm} ${places}`).values()].flatMap((group) =>
    group.slice(0, 1).map(({ arm, places }) => {
      const platforms = [...new Set(group.map(({ platform }) => platform))].join(", ");
      return `With ${arm} on ${platforms}, these contexts never answered, so findings there may be missing: ${places}.`;
    }),
  );
}
