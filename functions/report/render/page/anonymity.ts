import { inert } from "../../../../analysis/inert.ts";
import type { Report } from "../../../../analysis/schemas/report.ts";
import type { AnonymitySets } from "../../../../analysis/schemas/score.ts";
import type { AnonymityData } from "../../in-page/data.ts";
import { BROWSER_NAMES, nameWithStatus, percent, whole } from "../format.ts";
import type { Standing } from "../standings.ts";
import type { Section } from "./document.ts";
import { html } from "./html.ts";
import { disclosure, numbers, table } from "./parts.ts";

const MOST_DRAWN = 13;

export function anonymitySection(report: Report, standings: readonly Standing[]): Section | undefined {
  const cards = distributionsOf(standings).map(({ browser, sizes, rows }, index) => {
    const base = standings.find((standing) => BROWSER_NAMES[standing.browser] === browser)?.reference
      ?.baseMask;
    const cells = rows.map(({ name, shares }) => [name, ...shares.map(percent)]);
    return html`<div class="card"><h3>${browser}</h3>
      <div id="anonymity-chart-${index}" class="chart scripted"></div>
      ${base && html`<p class="note">The best case is generous: in it, a PET that does nothing leaves ${percent(base.unique)} unique.</p>`}
      ${rows.length > MOST_DRAWN && html`<p class="note">The chart has the first ${MOST_DRAWN - 1} of ${rows.length - 1} PETs.</p>`}
      ${disclosure("As a table", table(`Anonymity sets in ${browser}`, ["Set size", ...numbers(...sizes)], cells))}
    </div>`;
  });
  if (cards.length === 0) return undefined;
  return {
    id: "anonymity",
    label: "Anonymity",
    title: "If everybody used it: the study's best case",
    lead: `The share of ${report.population.synthetic ? "synthetic " : ""}visitors by the size of their anonymity set. A set of 1 is a unique fingerprint. The best case credits a PET with all that was inconclusive, and leaves out its leaks and that its users stand out, so it does not say whether the PET helps.`,
    body: html`<div class="pair">${cards}</div>`,
  };
}

export function anonymityData(standings: readonly Standing[]): AnonymityData[] {
  return distributionsOf(standings).map((family) => ({ ...family, rows: family.rows.slice(0, MOST_DRAWN) }));
}

function distributionsOf(standings: readonly Standing[]): AnonymityData[] {
  return standings.flatMap(({ browser, reference, scored }) => {
    const named: (readonly [string, AnonymitySets | undefined])[] = [
      ["No mask", reference?.anonymitySets],
      ...scored.map((pet) => [inert(nameWithStatus(pet)), pet.score.anonymitySets] as const),
    ];
    const rows = named.flatMap(([name, sets]) => (sets ? [{ name, sets }] : []));
    const bins = rows.flatMap(({ sets }) => sets).sort((a, b) => a.min - b.min || a.max - b.max);
    const distinct = [...new Map(bins.map((bin) => [bin.min, bin])).values()];
    if (distinct.length === 0) return [];
    const sharesOf = (sets: AnonymitySets): number[] =>
      distinct.map(({ min }) => sets.find((bin) => bin.min === min)?.share ?? 0);
    return {
      browser: BROWSER_NAMES[browser],
      sizes: distinct.map(({ min, max }) => (min === max ? whole(min) : `${whole(min)}–${whole(max)}`)),
      rows: rows.map(({ name, sets }) => ({ name, shares: sharesOf(sets) })),
    };
  });
}
