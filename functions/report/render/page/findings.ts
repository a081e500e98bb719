import { nameFinding } from "../../../../analysis/diff/wording.ts";
import type { Finding } from "../../../../analysis/schemas/finding.ts";
import type { PetReport, Report } from "../../../../analysis/schemas/report.ts";
import {
  causesToShow,
  countCauses,
  isSerious,
  leadOf,
  type Severity,
  type ShownCause,
  severityOf,
  titleOf,
  worstFirst,
} from "../causes.ts";
import { bits, count, listOf, nameOf } from "../format.ts";
import type { Section } from "./document.ts";
import type { EvidencePool } from "./evidence.ts";
import { type Content, type Html, html } from "./html.ts";
import { badge, bullets, disclosure, petLabel, type Tone, table } from "./parts.ts";

const TONES: Record<Severity, Tone> = { serious: "bad", open: "warn", notable: "warn", minor: "plain" };
/** With more causes than this in the report, the less serious start folded. */
const MOST_UNFOLDED = 12;
const MOST_SUGGESTIONS = 5;

export function findingsSection(report: Report, pets: readonly PetReport[], pool: EvidencePool): Section {
  const groups = pets
    .map((pet) => ({ pet, causes: causesToShow(pet) }))
    .filter(({ causes }) => causes.length > 0)
    .sort((a, b) => worstFirst(a.causes[0] as ShownCause, b.causes[0] as ShownCause));
  const isShort = groups.flatMap(({ causes }) => causes).length <= MOST_UNFOLDED;
  const folds = groups.map(({ pet, causes }) =>
    disclosure(
      html`<b>${petLabel(pet)}</b> <span class="muted">${countCauses(causes)}: ${listOf(
        causes.map(({ id, kind }) => id ?? kind),
        4,
      )}</span>`,
      bullets(causes.map((cause) => causeItem(pet, cause, pool))),
      isShort || (groups.length <= MOST_UNFOLDED && causes.some(isSerious)),
    ),
  );
  const isShallow = report.experiment?.settings.deepChecks === false;
  const none =
    pets.length === 0 ? "No PET was measured, so nothing could be found." : "The report lists no finding.";
  return {
    id: "findings",
    label: "Findings",
    title: "Findings, by their cause",
    lead: [
      folds.length > 0 ? "Worst first." : none,
      isShallow && " Leaks and removable noise were not looked for.",
    ],
    body: folds.length > 0 && html`<div class="card"><div class="folds">${folds}</div></div>`,
  };
}

function causeItem(pet: PetReport, cause: ShownCause, pool: EvidencePool): Html {
  const { id, kind, accepted, summary, remedy, reproduce, findings } = cause;
  const [title, severity] = [titleOf(kind), severityOf(kind)];
  return html`<div class="cause">
    <p><b>${title}</b> ${accepted ? badge("accepted") : badge(severity, TONES[severity])} <code class="muted">${id ?? kind}</code></p>
    <p>${summary}</p>
    ${remedy && html`<p><b>${leadOf(cause)}:</b> ${remedy}</p>`}
    ${reproduce && disclosure("See it in the console", html`<pre tabindex="0">${reproduce.split("\n").map((line) => html`${line}<br>`)}</pre>`)}
    ${findings.length > 0 && disclosure(count(findings.length, "finding"), bullets(findings.map((finding) => findingItem(pet, finding, pool))))}
  </div>`;
}

function findingItem(pet: PetReport, finding: Finding, pool: EvidencePool): Content {
  const text = finding.message ?? nameFinding(finding);
  if (!finding.evidence?.length) return text;
  const view = pool.add(nameFinding(finding), finding.message ? [finding.message] : [], finding.evidence);
  return html`${text} <button type="button" class="link scripted" data-view="${view}" data-name="${nameOf(pet)}"
    aria-label="Values for ${nameFinding(finding)}">Values</button>`;
}

export function maskNextSection(pets: readonly PetReport[]): Section | undefined {
  const rows = pets.flatMap((pet) => {
    if (!pet.score?.maskNext) return [];
    const worthwhile = pet.score.maskNext.filter((next) => next.bits >= 0.005);
    const chips = worthwhile.map(
      (next) =>
        html`<span class="chip"><code>${next.attribute}</code> −${bits(next.bits)}${next.ownBits !== undefined && ` of ${bits(next.ownBits)}`}</span> `,
    );
    const rest = chips.slice(MOST_SUGGESTIONS);
    const advice = [
      chips.slice(0, MOST_SUGGESTIONS),
      rest.length > 0 && disclosure(`${rest.length} more`, rest),
    ];
    return [[petLabel(pet), chips.length > 0 ? advice : "No single attribute would save anything."]];
  });
  if (rows.length === 0) return undefined;
  return {
    id: "next",
    label: "Mask next",
    title: "Mask this next",
    lead: "The bits that masking one more attribute would take off the plain tracker's estimate. Attributes overlap, so the savings do not add up, and are far below what each carries alone.",
    body: html`<div class="card">${table("What to mask next", ["PET", "Attributes, with the bits saved"], rows)}</div>`,
  };
}
