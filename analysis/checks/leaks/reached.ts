import { ALL_PLACES } from "../../contexts/places.ts";
import type { Series } from "../../evidence/series.ts";
import { markerOf } from "../../schemas/value.ts";

/** The places in which a PET's code is seen to run, since one of its masks holds there in every load. */
export function placesReached(changed: readonly Series[]): string[] {
  // A rule for requests changes headers with no code in the place.
  const patched = changed.filter(({ attribute }) => !attribute.startsWith("header."));
  return Object.keys(ALL_PLACES).filter((place) => patched.some((series) => isMaskedIn(place, series)));
}

/** In every load: a slow probe may finish after a late patch. */
function isMaskedIn(place: string, { attribute, masked }: Series): boolean {
  const areMasks = masked.flatMap(({ comparison }) =>
    comparison.pet.readings(attribute, place).map(
      ({ key, value }) =>
        comparison.originOf(key, attribute) === "mask" &&
        // A place may lack an API, or render its own way, with no PET at all.
        (comparison.baseline.readings(attribute, place).length > 0
          ? !comparison.baseline.shows(key, attribute, place)
          : markerOf(value) === undefined),
    ),
  );
  return areMasks.length > 0 && areMasks.every(Boolean);
}
