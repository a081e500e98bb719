import { diffReports } from "../../../../analysis/diff/reports.ts";
import { groupBy } from "../../../../analysis/group.ts";
import { maskedAttributes } from "../../../../analysis/ranking.ts";
import { type Report, wasMeasured } from "../../../../analysis/schemas/report.ts";
import { rangeOf } from "../../../../analysis/schemas/score.ts";
import { causesToShow, isSerious, titleOf, UNSETTLED, worstFirst } from "../causes.ts";
import { caveatsOf } from "../caveats.ts";
import { BROWSER_NAMES, count, describeVisitors, listOf, nameOf, percent, shorten } from "../format.ts";
import { summarizeLibraries } from "../libraries.ts";
import type { Standing } from "../standings.ts";
import { type Content, type Html, html } from "./html.ts";
import { badge, bullets, disclosure, findingsAnchor, statusBadge, type Tone } from "./parts.ts";

const CERTAINTIES: Record<Standing["certainty"], readonly [string, Tone]> = {
  clear: ["clear lead", "good"],
  overlap: ["ranges overlap", "warn"],
  tie: ["tie", "warn"],
  alone: ["no rival scored", "plain"],
  unproven: ["no gain", "warn"],
  unscored: ["no score", "bad"],
};
const PROBLEMS_SHOWN = 3;
const MASKS_SHOWN = 8;

/** The first screen: who protects most, how sure that is, and what went wrong. */
export function answerSection(report: Report, standings: readonly Standing[], previous?: Report): Html {
  return html`<div class="title"><h1>Which PET protects most?</h1>
    <p class="flags">${flagsOf(report, previous)}</p></div>
    <p class="lead">What privacy-enhancing technologies (PETs) hide from browser fingerprinting.</p>
    <div class="pair">${standings.map((standing) => answerCard(report, standing))}</div>
    ${standings.length === 0 && html`<p class="note">This report has no PET.</p>`}
    <div class="pair aside">
      <div id="sure"><h2>How sure is this?</h2>${bullets(sureness(report, standings))}</div>
      <div id="wrong"><h2>${report.pets.every(({ status }) => status === "ok") ? "What else was found?" : "What went wrong?"}</h2>${problemsOf(report)}</div>
    </div>`;
}

/** On a phone these are all that fits above the answers, so each warning below has one. */
function flagsOf(report: Report, previous: Report | undefined): Content {
  const unmeasured = report.pets.filter((pet) => !wasMeasured(pet)).length;
  const partial = report.pets.filter((pet) => pet.status === "partial").length;
  const regressions = previous ? diffReports(previous, report).regressions.length : 0;
  const serious = report.pets.filter((pet) => causesToShow(pet).some(isSerious)).length;
  const open = report.pets.filter((pet) => pet.unsettled?.some(({ accepted }) => !accepted)).length;
  const flag = (target: string, text: string, tone: Tone): Html =>
    html`<a class="badge ${tone}" href="#${target}">${text}</a>`;
  return [
    report.population.synthetic && flag("sure", "synthetic population", "warn"),
    unmeasured > 0 && flag("wrong", `${count(unmeasured, "PET")} not measured`, "bad"),
    partial > 0 && flag("wrong", `${count(partial, "PET")} partly measured`, "warn"),
    regressions > 0 && flag("changes", count(regressions, "regression"), "bad"),
    serious > 0 && flag("findings", `serious findings in ${count(serious, "PET")}`, "bad"),
    open > 0 && flag("findings", `open questions in ${count(open, "PET")}`, "warn"),
  ];
}

function answerCard(report: Report, standing: Standing): Html {
  const { browser, reference, certainty, headline, detail } = standing;
  const visitors = reference && ` · ${describeVisitors(reference.size, report.population)}`;
  return html`<div class="card answer">
    <p class="eyebrow"><span><b>${BROWSER_NAMES[browser]}</b>${visitors}</span> ${badge(...CERTAINTIES[certainty])}</p>
    <h2>${headline}</h2>
    ${uniqueness(standing)}
    <p>${detail}</p>
    ${changesOf(report)}
    ${summarizeLibraries([...standing.scored, ...standing.unscored]).map((line) => html`<p>${line}</p>`)}
  </div>`;
}

/** A lone PET has no rival to be told from, so there is room for what it does. */
function changesOf({ pets: [pet, ...others] }: Report): Content {
  if (!pet || others.length > 0 || !wasMeasured(pet)) return undefined;
  const masked = maskedAttributes(pet.attributes);
  return html`<p>${masked.length > 0 ? `It masks ${listOf(masked, MASKS_SHOWN)}.` : "No attribute was seen to be masked."}</p>`;
}

/** Bits mean little to most readers, so the leader's effect is also drawn as the share of visitors left unique. */
function uniqueness({ reference, leaders }: Standing): Content {
  if (!reference) return undefined;
  const bar = (label: string, look: string, share: number): Html =>
    html`<dt>${label}</dt><dd><svg width="100%" height="10" aria-hidden="true">
      <rect class="rail" width="100%" height="10" rx="3"/><rect class="${look}" width="${(share * 100).toFixed(1)}%" height="10" rx="3"/>
    </svg><b>${percent(share)}</b></dd>`;
  const gains = (["plain", "determined"] as const).map(
    (tracker) =>
      leaders &&
      bar(
        `${leaders.length === 1 ? "with it" : "with them"}, ${tracker} tracker`,
        tracker === "plain" ? "sure" : "hoped",
        Math.max(...leaders.map(({ score }) => rangeOf(score, tracker).estimate.unique)),
      ),
  );
  return html`<p class="caption">Visitors with a unique fingerprint</p>
    <dl class="bars">${bar("with no PET", "plain", reference.noMask.unique)}${gains}</dl>`;
}

function sureness(report: Report, standings: readonly Standing[]): string[] {
  const families = standings.filter(({ scored }) => scored.length > 0).length;
  return [
    ...caveatsOf(report),
    ...(families > 1 ? ["Each browser is scored on its own visitors, so do not compare their bits."] : []),
    "Only masking is measured, not the blocking of trackers.",
  ];
}

function problemsOf(report: Report): Content {
  const troubled = report.pets.filter((pet) => pet.status !== "ok");
  const problems = [
    ...troubled
      .toSorted((a, b) => Number(wasMeasured(a)) - Number(wasMeasured(b)))
      .map(
        (pet) =>
          html`${statusBadge(pet)} <b><bdi>${nameOf(pet)}</bdi></b>${pet.message && `: ${shorten(pet.message, 160)}`}`,
      ),
    ...(report.experiment?.notes ?? []),
  ];
  const rest = problems.slice(PROBLEMS_SHOWN);
  const allWell = report.experiment
    ? "Every PET was measured, and no visit was lost."
    : "The report records no failure.";
  return html`${bullets([...(problems.length > 0 ? problems.slice(0, PROBLEMS_SHOWN) : [allWell]), ...faultsOf(report)])}
    ${rest.length > 0 && disclosure(`${rest.length} more`, bullets(rest))}`;
}

function faultsOf({ pets }: Report): Html[] {
  const causes = pets.flatMap((pet) => causesToShow(pet).map((cause) => ({ ...cause, pet })));
  const serious = causes
    .filter(
      (cause) => isSerious(cause) || (["claim-disputed", UNSETTLED].includes(cause.kind) && !cause.accepted),
    )
    .sort(worstFirst);
  // With few of them, there is room to say what each is.
  if (serious.length <= PROBLEMS_SHOWN)
    return serious.map(
      ({ pet, summary }) =>
        html`<a href="#${findingsAnchor(pet)}"><bdi>${nameOf(pet)}</bdi></a>: ${shorten(summary, 160)}`,
    );
  return [...groupBy(serious, ({ kind }) => kind)].map(([kind, alike]) => {
    const links = [...new Set(alike.map(({ pet }) => pet))].map(
      (pet, index) =>
        html`${index > 0 && ", "}<a href="#${findingsAnchor(pet)}"><bdi>${nameOf(pet)}</bdi></a>`,
    );
    return html`${titleOf(kind)}: ${links.slice(0, 4)}${links.length > 4 && html` and <a href="#findings">${links.length - 4} more</a>`}.`;
  });
}
