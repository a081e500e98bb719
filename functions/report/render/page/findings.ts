import { nameFinding } from "../../../../analysis/diff/wording.ts";
import type { Finding } from "../../../../analysis/schemas/finding.ts";
import { type PetReport, type Report, verdictOf, wasMeasured } from "../../../../analysis/schemas/report.ts";
import {
  causesToShow,
  countCauses,
  describeWin,
  isSerious,
  leadOf,
  type Severity,
  type ShownCause,
  severityOf,
  titleOf,
  worstFirst,
} from "../causes.ts";
import { bits, count, nameOf } from "../format.ts";
import type { Section } from "./document.ts";
import type { EvidencePool } from "./evidence.ts";
import { type Content, type Html, html } from "./html.ts";
import {
  badge,
  bullets,
  disclosure,
  findingsAnchor,
  petHead,
  petLabel,
  snippet,
  type Tone,
  table,
} from "./parts.ts";
import { pathList } from "./paths.ts";
import { findingTable } from "./value-table.ts";

const TONES: Record<Severity, Tone> = { serious: "bad", open: "warn", notable: "warn", minor: "plain" };
/** With more causes than this in the report, several PETs start folded, so that each is in view. */
const MOST_UNFOLDED = 4;
const MOST_PATHS = 10;
const MOST_SUGGESTIONS = 5;

export function findingsSection(report: Report, pets: readonly PetReport[], pool: EvidencePool): Section {
  const groups = pets
    .map((pet) => ({ pet, causes: causesToShow(pet) }))
    .filter(({ causes }) => causes.length > 0)
    .sort((a, b) => worstFirst(a.causes[0] as ShownCause, b.causes[0] as ShownCause));
  const isOpen = groups.length === 1 || groups.flatMap(({ causes }) => causes).length <= MOST_UNFOLDED;
  const folds = groups.map(({ pet, causes }) => petFold(pet, causes, isOpen, pool));
  const listed = new Set(groups.map(({ pet }) => findingsAnchor(pet)));
  const rest = report.pets
    .filter((pet) => !listed.has(findingsAnchor(pet)))
    .map(
      (pet) =>
        html`<p id="${findingsAnchor(pet)}">${petHead(pet)} <span class="muted">${wasMeasured(pet) ? "No finding." : "Not measured, so nothing could be found."}</span></p>`,
    );
  const isShallow = report.experiment?.settings.deepChecks === false;
  const none =
    pets.length === 0 ? "No PET was measured, so nothing could be found." : "The report lists no finding.";
  return {
    id: "findings",
    label: "Findings",
    title: "Findings, by their cause",
    lead: [
      folds.length > 0
        ? "Worst first, by the look-alikes that mending would win. A cause is serious if that would double them."
        : none,
      isShallow && " Leaks and removable noise were not looked for.",
      !report.experiment &&
        pets.length > 0 &&
        " These are mask models, so leaks may not have been looked for.",
    ],
    body: report.pets.length > 0 && html`<div class="card"><div class="folds">${folds}${rest}</div></div>`,
  };
}

/** The anchor is inside the fold, because a browser opens the folds around a link's target, even without scripts. */
function petFold(pet: PetReport, causes: readonly ShownCause[], isOpen: boolean, pool: EvidencePool): Html {
  const titles = [...new Set(causes.map(({ kind }) => titleOf(kind)))];
  return disclosure(
    html`${petHead(pet)} ${causes.some(isSerious) && badge("serious", "bad")}
      <span class="muted">${countCauses(causes)}. ${titles.join(". ")}.</span>`,
    html`<div id="${findingsAnchor(pet)}" class="causes">${bullets(causes.map((cause) => causeItem(pet, cause, pool)))}</div>`,
    isOpen,
  );
}

function causeItem(pet: PetReport, cause: ShownCause, pool: EvidencePool): Html {
  const { id, kind, accepted, summary, remedy, reproduce, findings } = cause;
  const [title, severity] = [titleOf(kind), severityOf(cause)];
  return html`<div class="cause">
    <p><b>${title}</b> ${accepted ? badge("accepted") : badge(severity, TONES[severity])} <code class="muted">${id ?? kind}</code></p>
    <p>${summary} <span class="muted">${describeWin(cause)}</span></p>
    ${remedy && html`<p><b>${leadOf(cause)}:</b> ${remedy}</p>`}
    ${reproduce && disclosure("See it in the console", snippet(reproduce))}
    ${findings.length > 0 && disclosure(count(findings.length, "finding"), bullets(findings.map((finding) => findingItem(pet, finding, pool))))}
  </div>`;
}

function findingItem(pet: PetReport, finding: Finding, pool: EvidencePool): Content {
  const text = finding.message ?? nameFinding(finding);
  const paths = finding.paths?.map((path) => ({ path })) ?? [];
  const list = paths.length > 0 && pathList(paths, MOST_PATHS);
  if (!finding.evidence?.length) return [text, list];
  const values = findingTable(finding, verdictOf(pet, finding.attribute));
  const view = pool.add(nameFinding(finding), finding.message ? [finding.message] : [], values);
  return html`${text} <button type="button" class="link scripted" data-view="${view}" data-name="${nameOf(pet)}"
    aria-label="Values for ${nameFinding(finding)}">Values</button>${list}`;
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
