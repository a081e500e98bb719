import { runnerSchema } from "../../../analysis/schemas/names.ts";
import type { Report } from "../../../analysis/schemas/report.ts";
import { wasMeasured } from "../../../analysis/schemas/report.ts";
import { count, percent } from "./format.ts";
import { hasOpenChanges, OPEN_CHANGES_LEGEND } from "./open-changes.ts";

/** The signals that a reader would assume any fingerprint to hold, and the attributes that carry each. */
const EXPECTED_SIGNALS: readonly (readonly [name: string, attributes: RegExp])[] = [
  ["canvas", /^canvas/],
  ["timezone", /^timezone/],
  ["fonts", /^fonts/],
  ["WebGL", /^webgl/],
  ["audio", /^audio$/],
  ["screen size", /^screen\.(width|height)/],
  ["language", /^(language|header\.acceptLanguage)/],
  ["user agent", /^(header\.)?userAgent$/],
];

export const FROM_LINUX = "These results are from Linux, where a PET may hide less than on Windows or macOS.";

/** Our own runners are. A browser that somebody opened for `check` may run anywhere. */
export function isFromLinux({ experiment }: Report): boolean {
  return experiment?.baselines.some(({ runner }) => runnerSchema.safeParse(runner).success) ?? false;
}

/** What limits the scores, most important first. Untrusted text. */
export function caveatsOf(report: Report): string[] {
  const { population, experiment } = report;
  const lacking = lackingSignals(report);
  const verdicts = report.pets.filter(wasMeasured).flatMap((pet) => Object.values(pet.attributes));
  const open = verdicts.filter(({ verdict }) => verdict === "inconclusive").length;
  const platforms = experiment && `, on ${count(experiment.platforms.length, "platform")}`;
  return [
    population.synthetic &&
      `The population is synthetic: its visitors are generated, not observed.${population.modelled ? ` These columns are modelled: ${population.modelled.join(", ")}.` : ""}`,
    isFromLinux(report) && FROM_LINUX,
    lacking.length > 0 &&
      `The population has no ${new Intl.ListFormat("en-GB", { type: "disjunction" }).format(lacking)}. Masking what it lacks earns nothing in these scores.`,
    open > 0 &&
      `${percent(open / verdicts.length)} of the verdicts are inconclusive${platforms ?? ""}. The estimates count them as visible.`,
    report.pets.some(hasOpenChanges) && OPEN_CHANGES_LEGEND,
    experiment?.settings.deepChecks === false &&
      "The run did not look for leaks or removable noise, so the determined tracker may learn more.",
    !experiment && "The report records no experiment: its verdicts were scored as they were given.",
  ].filter((caveat) => typeof caveat === "string");
}

export function lackingSignals({ population }: Report): string[] {
  return EXPECTED_SIGNALS.filter(([, pattern]) => !population.attributes.some((id) => pattern.test(id))).map(
    ([name]) => name,
  );
}
