import type { Finding } from "../schemas/finding.ts";
import { type PetReport, verdictOf } from "../schemas/report.ts";

const words = (text: string): string[] => text.split(" ");

/** The routes of each kind of finding that reports without `causes` could have. */
const ROUTES: Partial<Record<Finding["kind"], readonly string[]>> = {
  leak: words(
    "css intl date-fields date-string historical-dates prototype offscreen-canvas to-data-url to-blob measure-text webgl2 copy-from-channel fetch header navigator client-hints user-agent languages get-image-data some-loads third-party-only",
  ),
  inconsistent: words(
    "header.userAgent platform cpuClass appVersion clientHints fonts header.clientHints header.acceptLanguage languages header.dnt header.secGpc timezone.name intl date-fields date-string css",
  ),
  "reveals-pet": words("headers patches globals storage markup blocked-request hidden-elements"),
};

/** The checks of reports that have `causes`, and no list of `checks`. */
const UNLISTED_CHECKS = words(
  "install-tag site-tag mask-off leaks third-party-only removable-noise weak-noise claim-disputed contradictions signs undocumented",
);

/** Whether the release that measured `pet` looked for what `finder` has. If not, that is no regression. */
export function lookedFor(pet: PetReport, finding: Finding, finder: PetReport): boolean {
  if (finding.check && !(pet.checks ?? UNLISTED_CHECKS).includes(finding.check)) return false;
  // Only later releases look for a tag's leaks, and draw a second WebGL scene.
  const isNewLeak =
    finding.kind === "leak" &&
    (finding.route?.endsWith("-scene") || verdictOf(finder, finding.attribute)?.reason === "install-tag");
  if (finder.checks && !pet.checks && isNewLeak) return false;
  return !hasCausesOfRun(finder) || pet.causes !== undefined || isFirstCheck(finding);
}

/** Scoring gives disputed claims their cause, whichever release or person wrote the findings. */
function hasCausesOfRun({ causes, checks }: PetReport): boolean {
  const isOfScoring = !checks && causes?.length === 1 && causes[0]?.kind === "claim-disputed";
  return causes !== undefined && !isOfScoring;
}

function isFirstCheck({ kind, attribute, context, route }: Finding): boolean {
  if (kind === "site-tag" || kind === "weak-noise") return false;
  if (route === undefined) return true;
  const isNewRead =
    (attribute === "webgl.image" && route !== "offscreen-canvas") ||
    (route === "fetch" && context !== "page");
  return (
    (kind !== "leak" || !isNewRead || route === "some-loads") && (ROUTES[kind]?.includes(route) ?? false)
  );
}
