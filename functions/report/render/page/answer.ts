import { diffReports } from "../../../../analysis/diff/reports.ts";
import { groupBy } from "../../../../analysis/group.ts";
import { maskedAttributes } from "../../../../analysis/ranking.ts";
import { type PetReport, type Report, wasMeasured } from "../../../../analysis/schemas/report.ts";
import { answerOf, BLOCKING_NOT_MEASURED, WHAT_LINKING_IS } from "../answer/answer.ts";
import { causesToShow, countCauses, isSerious, titleOf, UNSETTLED, worstFirst } from "../causes.ts";
import { caveatsOf } from "../caveats.ts";
import { costlyTasks } from "../costs.ts";
import { BROWSER_NAMES, count, describeVisitors, listOf, nameOf, shorten } from "../format.ts";
import type { Standing } from "../standings.ts";
import { costsAnchor } from "./costs.ts";
import { type Content, type Html, html } from "./html.ts";
import { linkingAnchor } from "./linking.ts";
import { badge, bullets, disclosure, findingsAnchor, petLabel, statusBadge, type Tone } from "./parts.ts";

const PROBLEMS_SHOWN = 3;
const MASKS_SHOWN = 8;

/** The first screen: whether each PET helps its user, how sure that is, and what went wrong. */
export function answerSection(report: Report, standings: readonly Standing[], previous?: Report): Html {
  return html`<div class="title"><h1>Should I install it?</h1>
    <p class="flags">${flagsOf(report, previous)}</p></div>
    <p class="lead">What privacy tools (PETs) do against browser fingerprinting. ${WHAT_LINKING_IS} <b>${BLOCKING_NOT_MEASURED}</b></p>
    ${standings.map((standing) => answerCard(report, standing))}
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
  const costly = report.pets.filter((pet) => wasMeasured(pet) && costlyTasks(pet.costs).length > 0).length;
  const flag = (target: string, text: string, tone: Tone): Html =>
    html`<a class="badge ${tone}" href="#${target}">${text}</a>`;
  return [
    report.population.synthetic && flag("sure", "synthetic population", "warn"),
    unmeasured > 0 && flag("wrong", `${count(unmeasured, "PET")} not measured`, "bad"),
    partial > 0 && flag("wrong", `${count(partial, "PET")} partly measured`, "warn"),
    regressions > 0 && flag("changes", count(regressions, "regression"), "bad"),
    serious > 0 && flag("findings", `serious findings in ${count(serious, "PET")}`, "bad"),
    costly > 0 && flag("costs", `broken or slow tasks in ${count(costly, "PET")}`, "bad"),
    open > 0 && flag("findings", `open questions in ${count(open, "PET")}`, "warn"),
  ];
}

function answerCard(report: Report, { browser, reference, scored, unscored }: Standing): Html {
  const visitors = reference && ` · among ${describeVisitors(reference.size, report.population)}`;
  const pets = [...scored, ...unscored];
  return html`<div class="card answers">
    <h2>${BROWSER_NAMES[browser]}<span class="muted">${visitors}</span></h2>
    <dl>${pets.map((pet) => answerRow(report, pet))}</dl>
  </div>`;
}

function answerRow(report: Report, pet: PetReport): Html {
  const { label, tone, text, riders, costs } = answerOf(pet, report);
  const masked = maskedAttributes(pet.attributes);
  // A lone PET has no rival to be told from, so there is room for what it does.
  const masks = report.pets.length === 1 && masked.length > 0 && `It masks ${listOf(masked, MASKS_SHOWN)}.`;
  const causes = causesToShow(pet);
  return html`<div class="answer">
    <dt><b>${petLabel(pet)}</b> ${badge(label, tone)}</dt>
    <dd><span>${text}</span> <span class="muted">${[...riders, masks].filter(Boolean).join(" ")}</span>
      <span${!pet.costs && html` class="muted"`}>${costs}</span>
      <span class="links">${pet.score?.linking && html`<a href="#${linkingAnchor(pet)}">Why</a>`}
      ${costs && pet.costs && html`<a href="#${costsAnchor(pet)}">Costs</a>`}
      ${causes.length > 0 && html`<a href="#${findingsAnchor(pet)}">${countCauses(causes)}</a>`}</span></dd>
  </div>`;
}

function sureness(report: Report, standings: readonly Standing[]): string[] {
  const families = standings.filter(({ scored }) => scored.length > 0).length;
  return [
    ...caveatsOf(report),
    ...(families > 1 ? ["Each browser is scored on its own visitors, so do not compare their figures."] : []),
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
