import { familySchema } from "../../analysis/schemas/names.ts";
import { type PetReport, type Report, wasMeasured } from "../../analysis/schemas/report.ts";
import type { AnonymitySets, BrowserScore, Metrics, Observed } from "../../analysis/schemas/score.ts";
import {
  BROWSER_NAMES,
  bits,
  describeVisitors,
  percent,
  whole,
} from "../../functions/report/render/format.ts";
import { standingsOf } from "../../functions/report/render/standings.ts";
import { formatTable } from "../terminal.ts";
import { formatAnswers } from "./answers.ts";
import { ESTIMATES_LEGEND, formatEstimates } from "./estimates.ts";
import { formatPopulation } from "./population.ts";
import { formatBlock, wrap } from "./text.ts";

const MOST_SUGGESTIONS = 3;
const MOST_ASSUMED = 12;
const SETS = "unique and ≤ 10 are the shares of visitors in anonymity sets of that size.";

/** What `score` prints. */
export function formatScores(report: Report): string {
  const standings = standingsOf(report);
  const families = familySchema.options.flatMap((browser) => {
    const standing = standings.find((one) => one.browser === browser);
    const scores = report.browsers[browser];
    if (!standing && !scores?.observed) return [];
    const pets = standing ? [...standing.scored, ...standing.unscored] : [];
    const visitors = scores ? describeVisitors(scores.size, report.population) : "no visitors, so no scores";
    return [
      `${BROWSER_NAMES[browser]}: ${visitors}${standing ? `\n${formatEstimates(standing)}` : ""}`,
      ...popularityTable(pets),
      ...setsTable(scores, pets),
      ...observedTable(scores?.observed ?? []),
      ...pets.flatMap(remarksOn),
    ];
  });
  return [
    ...formatAnswers(report, standings),
    formatPopulation(report.population),
    ...families,
    wrap(`${ESTIMATES_LEGEND} ${SETS}`, ""),
  ].join("\n\n");
}

function popularityTable(pets: readonly PetReport[]): string[] {
  const samples = pets.flatMap(({ id, users, score }) =>
    (score?.byUsers ?? []).filter((sample) => sample.users === users).map((sample) => ({ id, ...sample })),
  );
  if (samples.length === 0) return [];
  const rows = samples.map(({ id, users, mean, sem, upperBound }) => {
    const [entropy, ...shares] = cells(mean);
    const bounds = [`≥ ${entropy}`, ...shares.map((share) => `≤ ${share}`)];
    return [id, whole(users), ...(upperBound ? bounds : cellsWithError(mean, sem))];
  });
  const note =
    "\n≥ and ≤: more users than visitors, so nothing was sampled. These are the whole population's.";
  const table = formatTable(["PET", "users", "bits", "unique", "≤ 10"], rows);
  const isBounded = samples.some(({ upperBound }) => upperBound);
  return [
    `Among each PET's own users (plain tracker; mean ± standard error)\n${table}${isBounded ? note : ""}`,
  ];
}

function setsTable(scores: BrowserScore | undefined, pets: readonly PetReport[]): string[] {
  const bins = scores?.anonymitySets;
  if (!bins) return [];
  const row = (name: string, sets: AnonymitySets): string[] => [
    name,
    ...sets.map(({ share }) => percent(share)),
  ];
  const table = formatTable(
    ["PET", ...bins.map(({ min, max }) => (min === max ? "1" : `to ${whole(max)}`))],
    [
      row("(no mask)", bins),
      ...pets.flatMap(({ id, score }) => (score?.anonymitySets ? [row(id, score.anonymitySets)] : [])),
    ],
  );
  return [`Visitors by the size of their anonymity set (best)\n${table}`];
}

function observedTable(observed: readonly Observed[]): string[] {
  if (observed.length === 0) return [];
  const table = formatTable(
    ["PET", "users", "rest", "bits", "unique", "≤ 10", "bits at equal size"],
    observed.map(({ pet, users, rest, effectiveness, atEqualSize }) => [
      pet,
      whole(users.size),
      whole(rest?.size ?? 0),
      ...cells(effectiveness),
      atEqualSize ? (cellsWithError(atEqualSize.mean, atEqualSize.sem)[0] as string) : "",
    ]),
  );
  const warnings = observed.flatMap(({ pet, warnings }) =>
    warnings.map((warning) => wrap(`${pet}: ${warning}`, "  ")),
  );
  return [["Observed: the rest, less the visitors who say they use the PET", table, ...warnings].join("\n")];
}

function remarksOn(pet: PetReport): string[] {
  const { maskNext = [], untried = [], unscored = [] } = pet.score ?? {};
  const next = maskNext
    .filter((entry) => entry.bits > 0)
    .slice(0, MOST_SUGGESTIONS)
    .map(
      (entry) => `${entry.attribute} (${bits(entry.bits)} bits, ${bits(entry.ownBits ?? entry.bits)} alone)`,
    );
  const lists = {
    "mask next": next,
    "not fully tried": shortened(untried),
    "masked, but not in the population": unscored,
  };
  const lines = Object.entries(lists).flatMap(([label, items]) =>
    items.length > 0 ? `${label}: ${items.join(", ")}` : [],
  );
  if (pet.status !== "ok") {
    lines.unshift(
      `${pet.status}${wasMeasured(pet) ? "" : ", so not scored"}: ${pet.message ?? "no cause given"}`,
    );
  }
  return lines.length > 0 ? [formatBlock(pet.id, lines)] : [];
}

/** An old model on a rich population leaves most attributes inconclusive. */
function shortened(attributes: readonly string[]): readonly string[] {
  const more = attributes.length - MOST_ASSUMED;
  return more > 1 ? [...attributes.slice(0, MOST_ASSUMED), `and ${more} more (see --json)`] : attributes;
}

function cells(metrics?: Metrics): string[] {
  return metrics ? [bits(metrics.entropy), percent(metrics.unique), percent(metrics.atMost10)] : ["", "", ""];
}

function cellsWithError(mean: Metrics, sem: Metrics): string[] {
  const share = (metric: keyof Metrics): string =>
    `${percent(mean[metric])} ± ${(sem[metric] * 100).toFixed(2)}`;
  return [`${bits(mean.entropy)} ± ${sem.entropy.toFixed(3)}`, share("unique"), share("atMost10")];
}
