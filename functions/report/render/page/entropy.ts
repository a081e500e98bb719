import type { PetReport, Report } from "../../../../analysis/schemas/report.ts";
import { type BrowserScore, type Metrics, type Range, rangeOf } from "../../../../analysis/schemas/score.ts";
import { answerOf } from "../answer/answer.ts";
import { BROWSER_NAMES, bits, bitsBetween, count, describeVisitors, percent, whole } from "../format.ts";
import { countMasked } from "../open-changes.ts";
import type { ScoredPet, Standing } from "../standings.ts";
import type { Section } from "./document.ts";
import { type Content, type Html, html } from "./html.ts";
import { badge, codes, disclosure, numbers, petLabel, table } from "./parts.ts";

/** Where a number of bits lies along a row, as an SVG length. */
type Scale = (entropy: number) => string;

const MOST_UNTRIED = 8;

export function entropySection(report: Report, standings: readonly Standing[]): Section | undefined {
  const families = standings.flatMap((standing) =>
    standing.reference && standing.scored.length > 0 ? [family(report, standing, standing.reference)] : [],
  );
  if (families.length === 0) return undefined;
  return {
    id: "entropy",
    label: "Entropy",
    title: "If everybody used it: what a tracker would learn",
    lead: "Bits of entropy left in the fingerprint, as in the study. Fewer is better. They leave out that users stand out, so a PET can lower them and still make its user easier to link. The badge beside each name is the answer for one user.",
    body: html`<ul class="legend">
        <li>${swatch(html`<circle class="worst" cx="8" cy="8" r="5"/>`)} <b>plain tracker:</b> reads the page once</li>
        <li>${swatch(html`<line class="span" x2="16" y1="8" y2="8"/>`)} <b>its bounds:</b> what was not tried</li>
        <li>${swatch(html`<circle class="best" cx="8" cy="8" r="5"/>`)} <b>determined tracker:</b> uses every finding</li>
        <li>${swatch(html`<line class="no-mask" x1="8" x2="8" y2="16"/>`)} <b>no mask:</b> the stock browser</li>
      </ul>${families}`,
  };
}

function swatch(mark: Html): Html {
  return html`<svg class="range" width="16" height="16" aria-hidden="true">${mark}</svg>`;
}

// Each row is a table row with a drawing in it, rather than one chart, so that it reads aloud and needs no script.
function family(report: Report, { browser, scored, unscored }: Standing, reference: BrowserScore): Html {
  const { noMask, size } = reference;
  const highest = Math.max(
    1,
    noMask.entropy,
    ...scored.map(({ score }) => rangeOf(score, "determined").high.entropy),
  );
  const top = Math.ceil(highest);
  const scale: Scale = (entropy) => `${((100 * entropy) / top).toFixed(2)}%`;
  const lines = html`<line class="no-mask" x1="${scale(noMask.entropy)}" x2="${scale(noMask.entropy)}" y2="100%"/>`;
  const name = BROWSER_NAMES[browser];
  return html`<div class="card">
    <h3>${name} <span class="muted">${count(scored.length + unscored.length, "PET")} · ${describeVisitors(size, report.population)} · no mask
      ${bits(noMask.entropy)} bits</span></h3>
    <div class="scroll" role="group" aria-label="Entropy under each ${name} PET" tabindex="0"><table class="ranges">
      <thead><tr>
        <th scope="col">PET</th>
        <th scope="col" class="track"><span class="unseen">Range</span>${axis(top, scale)}</th>
        <th scope="col" class="number">Plain</th><th scope="col" class="number">Determined</th>
        <th scope="col" class="number">Masked</th>
      </tr></thead>
      <tbody>${scored.map((pet) => rangeRow(report, pet, scale, lines))}${unscored.map(emptyRow)}</tbody>
    </table></div>
    ${ceilingNote(reference)}
    ${disclosure("All figures, and what could not be scored", figures(name, reference, scored))}
    ${disclosure("The study's best case, and the worst", studyFigures(name, reference, scored))}
  </div>`;
}

/** Entropy cannot pass log2 of the population's size, and near that a real gain barely moves it. */
function ceilingNote({ size, noMask }: BrowserScore): Content {
  if (noMask.unique < 0.5) return undefined;
  return html`<p class="note">With ${whole(size)} visitors, entropy cannot pass ${bits(Math.log2(size))} bits. Most of them
    are unique, so gaps near the top look smaller than they would among more people.</p>`;
}

function axis(top: number, scale: Scale): Html {
  const step = Math.ceil(top / 7);
  const ticks = Array.from({ length: Math.floor(top / step) + 1 }, (_, index) => index * step);
  const labels = ticks.map(
    (tick) => html`<text x="${scale(tick)}" y="12" text-anchor="middle">${tick}</text>`,
  );
  return html`<svg class="range" width="100%" height="16" aria-hidden="true">${labels}</svg>`;
}

function rangeRow(report: Report, pet: ScoredPet, scale: Scale, lines: Html): Html {
  const { label, tone } = answerOf(pet, report);
  const range = rangeOf(pet.score);
  const [plain, determined] = [range.estimate.entropy, rangeOf(pet.score, "determined").estimate.entropy];
  return html`<tr><th scope="row">${petLabel(pet)} ${badge(label, tone)}</th>
    <td class="track"><svg class="range" width="100%" height="34" role="img" aria-label="${bitsBetween(range)} bits">
      <line class="rail" x2="100%" y1="50%" y2="50%"/>${lines}
      <line class="span" x1="${scale(range.low.entropy)}" x2="${scale(range.high.entropy)}" y1="50%" y2="50%"/>
      <circle class="best" cx="${scale(determined)}" cy="50%" r="7"/><circle class="worst" cx="${scale(plain)}" cy="50%" r="4"/>
    </svg></td>
    <td class="number" data-label="plain"><b>${bits(plain)}</b></td>
    <td class="number" data-label="determined">${bits(determined)}</td>
    <td class="number" data-label="masked">${countMasked(pet)}</td></tr>`;
}

function emptyRow(pet: PetReport): Html {
  return html`<tr><th scope="row">${petLabel(pet)}</th><td colspan="4" class="muted">No score</td></tr>`;
}

function figures(name: string, { noMask }: BrowserScore, scored: readonly ScoredPet[]): Html {
  const cells = ({ estimate, low, high }: Range): Content[] => [
    bits(estimate.entropy),
    span(bits(low.entropy), bits(high.entropy)),
    percent(estimate.unique),
  ];
  const head = numbers("Plain: bits", "Bounds", "Unique", "Determined: bits", "Bounds", "Unique");
  return table(
    `All figures for ${name}`,
    ["PET", ...head, "Keeps the bounds apart", "Masked, but not in the population"],
    [
      ["No mask", bits(noMask.entropy), "", percent(noMask.unique)],
      ...scored.map((pet) => [
        petLabel(pet),
        ...cells(rangeOf(pet.score)),
        ...cells(rangeOf(pet.score, "determined")),
        codes(pet.score.untried?.slice(0, MOST_UNTRIED) ?? []),
        codes(pet.score.unscored ?? []),
      ]),
    ],
  );
}

function studyFigures(name: string, { baseMask }: BrowserScore, scored: readonly ScoredPet[]): Html {
  const spans = (best: Metrics, worst = best): Content[] => [
    span(bits(best.entropy), bits(worst.entropy)),
    span(percent(best.unique), percent(worst.unique)),
    span(percent(best.atMost10), percent(worst.atMost10)),
  ];
  return html`<p class="note">The best case is the study's figure: it hides whatever is masked or inconclusive. The worst case hides only
    what is proven. The base mask is the best case of a PET that does nothing.</p>
    ${table(
      `Best and worst case for ${name}`,
      ["PET", ...numbers("Bits", "Unique", "In sets of ≤ 10")],
      [
        ["Base mask", ...spans(baseMask)],
        ...scored.map((pet) => [petLabel(pet), ...spans(pet.score.best, pet.score.worst)]),
      ],
    )}`;
}

function span(best: string, worst: string): string {
  return best === worst ? best : `${best} to ${worst}`;
}
