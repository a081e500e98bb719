import { groupBy } from "../../analysis/group.ts";
import { describeTransform } from "../../analysis/masks/describe.ts";
import { maskedAttributes } from "../../analysis/ranking.ts";
import { describeError } from "../../analysis/report/notes.ts";
import { type PetReport, type Report, wasMeasured } from "../../analysis/schemas/report.ts";
import type { Verdict } from "../../analysis/schemas/verdict.ts";
import { listCosts } from "../../functions/report/render/costs.ts";
import { BROWSER_NAMES, count, describeVisitors } from "../../functions/report/render/format.ts";
import { describeLibraries } from "../../functions/report/render/libraries.ts";
import {
  hasOpenChanges,
  listOpenChanges,
  OPEN_CHANGES_LEGEND,
} from "../../functions/report/render/open-changes.ts";
import { standingsOf } from "../../functions/report/render/standings.ts";
import { describeSurvey } from "../../functions/report/render/survey.ts";
import { formatAnswers } from "./answers.ts";
import { formatCauses } from "./causes.ts";
import { formatChoices } from "./choices.ts";
import { ESTIMATES_LEGEND, formatEstimates } from "./estimates.ts";
import { formatBlock, formatItem, wrap } from "./text.ts";

/** What `run` and `analyze` print at the end: the answers, each PET's causes, costs and masks, the choices, then the scores. */
export function formatClosingTable(report: Report): string {
  const standings = standingsOf(report);
  const { source, synthetic } = report.population;
  const tables = standings.map((standing) => {
    const visitors = standing.reference
      ? describeVisitors(standing.reference.size, report.population)
      : "no visitors";
    return `${BROWSER_NAMES[standing.browser]}, scored on ${visitors}\n${formatEstimates(standing)}`;
  });
  return [
    ...formatAnswers(report, standings),
    ...standings.flatMap(({ scored, unscored }) => [...scored, ...unscored]).map(describePet),
    ...formatChoices(report),
    ...tables,
    wrap(
      `Population: ${source}${synthetic && !/synthetic/i.test(source) ? " (synthetic)" : ""}. ${ESTIMATES_LEGEND}`,
      "",
    ),
    ...(report.pets.some(hasOpenChanges) ? [wrap(OPEN_CHANGES_LEGEND, "")] : []),
    ...(report.experiment?.notes ?? []).map((note) => wrap(`Note: ${note}`, "")),
  ].join("\n\n");
}

function describePet(pet: PetReport): string {
  const masked = maskedAttributes(pet.attributes);
  const masks = [...groupBy(masked, (attribute) => describeMask(pet.attributes[attribute]))];
  const installs = Object.values(pet.attributes).flatMap(({ reason, draws }) =>
    reason === "standardized" ? (draws ?? []) : [],
  );
  const lines = [
    ...listCosts(pet),
    ...(wasMeasured(pet) && masked.length === 0 && !hasOpenChanges(pet)
      ? ["no attribute was seen to be masked"]
      : []),
    ...masks.map(([how, attributes]) => `${how}: ${attributes.join(", ")}`),
    ...listOpenChanges(pet),
    ...(installs.length > 0
      ? [`each fixed value held in at least ${count(Math.min(...installs), "install")}`]
      : []),
    ...(wasMeasured(pet) && pet.survey ? [`survey: ${describeSurvey(pet.survey)}`] : []),
    ...describeLibraries(pet),
    ...(wasMeasured(pet) ? (pet.errors ?? []) : []).map((error) => `it threw: ${describeError(error)}`),
    ...(pet.notes ?? []).map((note) => `note: ${note}`),
  ];
  const title = `${pet.id} (${BROWSER_NAMES[pet.browser]}${pet.version ? `, version ${pet.version}` : ""})`;
  const head = formatBlock(title, pet.status === "ok" ? [] : [`${pet.status}: ${pet.message ?? ""}`]);
  return [head, ...formatCauses(pet), ...lines.map(formatItem)].join("\n");
}

function describeMask({ reason, boundary, extent, transform }: Partial<Verdict> = {}): string {
  if (reason === "varies") return `varies by ${boundary}`;
  if (extent === "full") return "fully standardized";
  return transform && transform.constant === undefined
    ? describeTransform({ ...transform, of: undefined })
    : "changed, not shown to be one value for all";
}
