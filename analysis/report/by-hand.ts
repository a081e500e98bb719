import type { Observation } from "../schemas/observation.ts";

/** The `runner` of observations from `check`, where a person opened the browser. */
export const CHECK_RUNNER = "check";

/** A person's two windows differ in these by chance, which would pass for a mask. */
export const SET_BY_HAND: readonly string[] = ["window.innerSize", "window.outerSize", "window.position"];

/** What a reader must know of the observations that came from `check`. */
export function describeChecks(observations: readonly Observation[]): string[] {
  const lines = observations.filter((line) => line.runner === CHECK_RUNNER);
  if (lines.length === 0) return [];
  const runs = new Set(lines.map((line) => line.run));
  const restarted = new Set(
    lines.filter((line) => line.pet !== null && line.session > 0).map((line) => line.run),
  );
  return [
    runs.size === 1 &&
      "One machine shows what a PET changes. It cannot show that an unchanged value is left alone, or that a changed one is the same for everybody. To settle those, run `maskmeter check` on machines that differ, and merge the folders with `maskmeter analyze`.",
    "A person opened the browsers. Every difference between the two counts as the PET's: also one of version, profile, zoom or monitor. The window's size and place are not judged, and no second install was seen.",
    restarted.size < runs.size &&
      "Where the restart step was skipped, nothing says whether a mask outlasts a session.",
    "The pages came from this machine, under localhost. A PET that exempts local addresses, or acts only on listed trackers, does less there than on the web.",
    lines.some((line) => line.browser === "webkit") &&
      "No population has WebKit visitors, so a WebKit browser gets verdicts and findings, and no score.",
  ].filter((note) => typeof note === "string");
}
