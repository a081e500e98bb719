import { inert } from "../../../../analysis/inert.ts";
import type { Report } from "../../../../analysis/schemas/report.ts";
import type { Observed, Sample } from "../../../../analysis/schemas/score.ts";
import type { PopularityData } from "../../in-page/data.ts";
import { BROWSER_NAMES, bits, nameOf, nameWithStatus, percent, whole } from "../format.ts";
import type { ScoredPet, Standing } from "../standings.ts";
import type { Section } from "./document.ts";
import { type Content, html } from "./html.ts";
import { disclosure, numbers, petLabel, table } from "./parts.ts";

/** More lines than this cannot be told apart, so they are spread over several charts. */
const MOST_CURVES = 6;

export function popularityData(standings: readonly Standing[]): PopularityData[] {
  return standings.flatMap(({ browser, scored }) => {
    const curves = scored.flatMap((pet) => curveOf(pet) ?? []);
    const users = curves.flatMap(({ points }) => points.map((point) => point.users));
    const charts = Math.ceil(curves.length / MOST_CURVES);
    const start = (chart: number): number => Math.ceil((chart * curves.length) / charts);
    return Array.from({ length: charts }, (_, chart) => ({
      browser: BROWSER_NAMES[browser],
      domain: [Math.min(...users), Math.max(...users)] as const,
      curves: curves.slice(start(chart), start(chart + 1)),
    }));
  });
}

function curveOf(pet: ScoredPet): PopularityData["curves"][number] | undefined {
  const samples = (pet.score.byUsers ?? []).filter(({ upperBound }) => !upperBound);
  const points = samples.map(({ users, mean }) => ({ users, unique: mean.unique }));
  return points.length > 1 ? { name: inert(nameWithStatus(pet)), points } : undefined;
}

export function popularitySection(report: Report, standings: readonly Standing[]): Section | undefined {
  if (standings.every(({ scored }) => scored.length === 0)) return undefined;
  const charts = popularityData(standings);
  const cards = standings.flatMap(({ browser, reference, scored }) => {
    const name = BROWSER_NAMES[browser];
    const sampled = scored.flatMap((pet) =>
      (pet.score.byUsers ?? [pet.score.atPopularity ?? []].flat()).map((sample) => sampledRow(pet, sample)),
    );
    const figures = table(
      `Popularity in ${name}`,
      ["PET", ...numbers("Users", "Bits", "Unique", "In sets of ≤ 10"), "Note"],
      sampled,
    );
    const hosts = charts.flatMap((chart, index) =>
      chart.browser === name ? html`<div><div id="popularity-chart-${index}" class="chart"></div></div>` : [],
    );
    const undrawn = scored.filter((pet) => !curveOf(pet)).map(nameOf);
    const drawn = html`<div class="scripted">
      <p class="caption">Users with a unique fingerprint${hosts.length > 1 && `: ${scored.length - undrawn.length} PETs in ${hosts.length} charts`}</p>
      <div class="pair level">${hosts}</div>
      ${undrawn.length > 0 && html`<p class="note">Too few samples for a curve: ${undrawn.join(", ")}.</p>`}
    </div>`;
    const observed = reference?.observed?.map(observedRow) ?? [];
    const observedHead = [
      "PET",
      ...numbers("Its users", "Their bits", "The rest", "Their bits", "Bits saved at equal size"),
      "Warnings",
    ];
    return [
      sampled.length > 0 &&
        html`<div class="card"><h3>${name}</h3>${hosts.length > 0 ? [drawn, disclosure("As a table", figures)] : figures}</div>`,
      observed.length > 0 &&
        html`<div class="card"><h3>${name} visitors who say that they use a PET</h3>${table(`Observed users in ${name}`, observedHead, observed)}</div>`,
    ].filter(Boolean);
  });
  const lead = `The study's view of a PET that sites can detect: what a plain tracker sees among so many ${report.population.synthetic ? "synthetic " : ""}users. Fewer are unique in a small group only because there are fewer to tell apart. That is no gain, since the PET itself has already set them apart from everybody else.`;
  return {
    id: "popularity",
    label: "Popularity",
    title: "Among its own users",
    lead:
      cards.length > 0
        ? lead
        : html`No PET here has a count of <code>users</code>, so none was scored at its popularity.`,
    body: cards,
  };
}

function sampledRow(pet: ScoredPet, { users, mean, sem, upperBound, note }: Sample): Content[] {
  const share = (key: "unique" | "atMost10"): string =>
    upperBound ? `≤ ${percent(mean[key])}` : `${percent(mean[key])} ± ${(sem[key] * 100).toFixed(1)}`;
  // More users bring more entropy, so the whole population's figure is a lower bound on the bits.
  const entropy = upperBound ? `≥ ${bits(mean.entropy)}` : `${bits(mean.entropy)} ± ${bits(sem.entropy)}`;
  const remark = upperBound ? "More users than visitors: bounds, not samples." : note;
  return [
    petLabel(pet),
    `${whole(users)}${users === pet.users ? " (its own)" : ""}`,
    entropy,
    share("unique"),
    share("atMost10"),
    remark,
  ];
}

function observedRow({ pet, users, rest, atEqualSize, warnings }: Observed): Content[] {
  return [
    pet,
    whole(users.size),
    bits(users.entropy),
    rest && whole(rest.size),
    rest && bits(rest.entropy),
    atEqualSize && `${bits(atEqualSize.mean.entropy)} ± ${bits(atEqualSize.sem.entropy)}`,
    warnings.join(" "),
  ];
}
