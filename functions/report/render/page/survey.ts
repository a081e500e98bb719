import { groupBy } from "../../../../analysis/group.ts";
import type { PetReport } from "../../../../analysis/schemas/report.ts";
import type { Survey } from "../../../../analysis/schemas/survey.ts";
import { describeValue } from "../../../../analysis/schemas/value.ts";
import { count } from "../format.ts";
import { describeSurvey, totalsOf } from "../survey.ts";
import type { Section } from "./document.ts";
import { type Content, type Html, html } from "./html.ts";
import { disclosure, petHead, table } from "./parts.ts";
import { expression, moreOf, pathList } from "./paths.ts";

/** The PETs share `page` rows of each list, and none gets more than `most` or fewer than `least`. */
const ROWS = { page: 1000, most: 200, least: 10 };
const LONGEST_VALUE = 200;

export function surveySection(pets: readonly PetReport[]): Section | undefined {
  const surveyed = pets.flatMap((pet) => (pet.survey ? [{ pet, survey: pet.survey }] : []));
  if (surveyed.length === 0) return undefined;
  const rows = Math.max(ROWS.least, Math.min(ROWS.most, Math.floor(ROWS.page / surveyed.length)));
  const folds = surveyed.map(({ pet, survey }) =>
    disclosure(html`${petHead(pet)} <span class="muted">${describeSurvey(survey)}.</span>`, [
      changedPart(survey, rows),
      exposedPart(survey, rows),
    ]),
  );
  const rest = pets
    .filter(({ survey }) => !survey)
    .map((pet) => html`<p>${petHead(pet)} <span class="muted">Not surveyed.</span></p>`);
  return {
    id: "survey",
    label: "Survey",
    title: "Survey",
    lead: "Besides its list of known attributes, maskmeter reads every value that it can reach in the browser, with and without the PET. Each is named by the JavaScript that reads it. A change is no fault in itself: faults are under Findings.",
    body: html`<div class="card survey"><div class="folds">${folds}${rest}</div></div>`,
  };
}

function changedPart(survey: Survey, most: number): Content {
  const { changed } = totalsOf(survey);
  if (changed === 0) return html`<p>The PET changes none of these values.</p>`;
  const rows = survey.changed
    .slice(0, most)
    .map((one) => [
      expression(one),
      ...[one.baseline, one.pet].map((value) => html`<code>${describeValue(value, LONGEST_VALUE)}</code>`),
    ]);
  return html`<p><b>Changed by the PET</b>, as one test machine showed it.</p>
    ${rows.length > 0 && table("Values that the PET changes", ["Value", "Without the PET", "With it"], rows)}
    ${leftOut(survey.changed.length - rows.length, changed - survey.changed.length)}`;
}

function exposedPart(survey: Survey, most: number): Content {
  const { exposed } = totalsOf(survey);
  if (exposed === 0)
    return html`<p>Beyond the attributes, none was seen to differ between the test machines.</p>`;
  const groups = [...groupBy(survey.exposed, ({ follows }) => follows)];
  const [listed, unlisted] = [groups.slice(0, most), groups.slice(most).flatMap(([, paths]) => paths)];
  const each = Math.floor(most / Math.max(1, listed.length));
  const folds = listed.map(([follows, paths]): Html => {
    const reason = follows === "platform" ? "the machine, for a reason that is not known" : `the ${follows}`;
    return disclosure(`Differs with ${reason}: ${count(paths.length, "value")}`, pathList(paths, each));
  });
  return html`<p><b>Still tells machines apart</b>, with the PET on, though no attribute reads it.</p>
    ${folds}${leftOut(unlisted.length, exposed - survey.exposed.length)}`;
}

function leftOut(fromPage: number, fromReport: number): Content {
  return [
    moreOf(fromPage),
    fromReport > 0 &&
      html`<p class="muted">The report counts ${count(fromReport, "more value")} that it does not list.</p>`,
  ];
}
