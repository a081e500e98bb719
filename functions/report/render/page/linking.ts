import type { Link, Linking } from "../../../../analysis/schemas/linking.ts";
import type { PetReport, Report } from "../../../../analysis/schemas/report.ts";
import { endsOf } from "../../../../analysis/scoring/linking/outcome.ts";
import type { LinkingData } from "../../in-page/data.ts";
import { answerOf } from "../answer/answer.ts";
import { LINK_HEAD, LOOK_ALIKES, linkRows } from "../answer/figures.ts";
import { BROWSER_NAMES, count, listOf, perMillion, roundShare, shorten } from "../format.ts";
import { describeLibraries } from "../libraries.ts";
import { hasOpenChanges, OPEN_CHANGES_LEGEND } from "../open-changes.ts";
import type { ScoredPet, Standing } from "../standings.ts";
import type { Section } from "./document.ts";
import { type Content, type Html, html } from "./html.ts";
import { badge, bullets, disclosure, findingsAnchor, numbers, petLabel, table } from "./parts.ts";

const MOST_SIGNS = 3;
const LONGEST_SIGN = 200;

export function linkingAnchor(pet: PetReport): string {
  return `linking-${findingsAnchor(pet)}`;
}

export function linkingData(standings: readonly Standing[]): LinkingData[] {
  return standings.flatMap(({ scored }) => scored.flatMap(chartsOf));
}

export function linkingSection(report: Report, standings: readonly Standing[]): Section | undefined {
  const cards = standings.flatMap(({ scored }) =>
    scored.flatMap((pet) => (pet.score.linking ? card(report, pet, pet.score.linking) : [])),
  );
  if (cards.length === 0) return undefined;
  const key = (mark: Html): Html =>
    html`<svg class="crowd" width="24" height="12" aria-hidden="true">${mark}</svg>`;
  const line = (look: string): Html => key(html`<line class="${look}" x2="24" y1="6" y2="6"/>`);
  return {
    id: "linking",
    label: "Linking",
    title: "How many look like you",
    lead: `${LOOK_ALIKES} If sites can tell who uses a PET, its users hide only among each other, so it helps only once there are enough of them.`,
    body: html`<ul class="legend scripted">
        <li>${line("plain")} <b>plain tracker:</b> reads the page once</li>
        <li>${key(html`<rect width="24" height="12"/>`)} <b>its bounds</b></li>
        <li>${line("determined")} <b>determined tracker:</b> uses every finding</li>
        <li>${line("without")} <b>no PET:</b> it helps above this line</li>
      </ul><div class="pair">${cards}</div>`,
  };
}

function card(report: Report, pet: ScoredPet, linking: Linking): Html {
  const { label, tone } = answerOf(pet, report);
  const { share, plain } = linking;
  const [first = "", ...figures] = LINK_HEAD;
  const unscored = pet.score.unscored ?? [];
  const facts = [
    hasOpenChanges(pet) && `Some of its changes are unsettled. ${OPEN_CHANGES_LEGEND}`,
    ...whoCanTell(linking),
    plain.acrossSites.tags && `Across sites, a user is marked by ${listOf(plain.acrossSites.tags)}.`,
    plain.onReturn.tags && `On return, a user is marked by ${listOf(plain.onReturn.tags)}.`,
    ...describeLibraries(pet),
    unscored.length > 0 &&
      `The population lacks ${count(unscored.length, "attribute")} that it masks: ${listOf(unscored, 3, "more")}.`,
  ];
  return html`<div class="card linking" id="${linkingAnchor(pet)}">
    <h3>${petLabel(pet)} ${badge(label, tone)}</h3>
    <p class="muted">${BROWSER_NAMES[pet.browser]}. With no PET: ${perMillion(plain.acrossSites.without)} look-alikes per million.
      Its share of visitors is ${share === undefined ? "unknown" : roundShare(share)}.</p>
    ${chartsOf(pet).map(({ host, title }) => html`<div class="scripted"><p class="caption">${title}</p><div id="${host}" class="chart"></div></div>`)}
    ${bullets(facts.filter(Boolean))}
    ${disclosure("As a table", table(`Look-alikes with ${pet.id} in ${BROWSER_NAMES[pet.browser]}`, [first, ...numbers(...figures)], linkRows(linking, hasOpenChanges(pet))))}
  </div>`;
}

function whoCanTell({ plain, determined }: Linking): Content[] {
  if (!determined.detectable) return ["No tracker was seen to be able to tell who uses it."];
  const { signs } = plain.detectable ? plain : determined;
  const named = signs.slice(0, MOST_SIGNS).map(({ summary }) => shorten(summary, LONGEST_SIGN));
  const more =
    signs.length > MOST_SIGNS ? [`The report has ${count(signs.length - MOST_SIGNS, "more sign")}.`] : [];
  const who = plain.detectable ? "Any tracker" : "A determined tracker";
  return [
    html`<b>${who} can tell who uses it.</b> ${[...named, ...more].join(" ") || "Its mask file says so."}`,
  ];
}

/** One chart, or one for each pair of visits if they differ. With no look-alikes to begin with, there is no scale. */
function chartsOf(pet: ScoredPet): LinkingData[] {
  const { linking } = pet.score;
  if (!linking || linking.pairs === 0) return [];
  const linesOf = (plain: Link, determined: Link): Omit<LinkingData, "host" | "title"> => ({
    without: plain.without,
    share: linking.share,
    breakEven: plain.breakEven,
    plain: endsOf(plain),
    low: endsOf(plain, "low"),
    high: endsOf(plain, "high"),
    determined: endsOf(determined),
  });
  const across = linesOf(linking.plain.acrossSites, linking.determined.acrossSites);
  const back = linesOf(linking.plain.onReturn, linking.determined.onReturn);
  const host = `${linkingAnchor(pet)}.chart`;
  if (JSON.stringify(across) === JSON.stringify(back))
    return [{ host, title: "Look-alikes, across sites and on return", ...across }];
  return [
    { host, title: "Look-alikes across sites", ...across },
    { host: `${host}.return`, title: "Look-alikes on return", ...back },
  ];
}
