import type { Report } from "../../../../analysis/schemas/report.ts";
import { type Choice, choicesOf, isDecisive, NO_DIFFERENCE, SIDES } from "../choices/choices.ts";
import type { Difference } from "../choices/difference.ts";
import type { Section } from "./document.ts";
import { type Html, html } from "./html.ts";
import { badge, codes, disclosure, factList, petHead, petLabel, type Tone } from "./parts.ts";

/** With more choices than this, they start folded. */
const MOST_UNFOLDED = 4;

const TONES: Record<Difference["side"], Tone> = {
  gain: "good",
  loss: "bad",
  other: "plain",
  unknown: "warn",
};

export function choicesSection(report: Report): Section | undefined {
  const choices = choicesOf(report);
  if (choices.length === 0) return undefined;
  const folds = choices.map((choice) =>
    disclosure(headOf(choice), bodyOf(choice), choices.length <= MOST_UNFOLDED),
  );
  return {
    id: "choices",
    label: "Choices",
    title: "What each choice gains and breaks",
    lead: "These PETs are one tool, set up in different ways. Each is compared with the one that has the fewest settings and companions. Causes are explained under Findings. Look-alikes are counted across sites, and more is better. Missing evidence is never counted as a gain.",
    body: html`<div class="card choices"><div class="folds">${folds}</div></div>`,
  };
}

function headOf({ pet, plainest }: Choice): Html {
  return html`${petHead(pet)} <span class="muted">against ${petLabel(plainest)}</span>`;
}

function bodyOf({ pet, differences }: Choice): Html {
  const rows = SIDES.flatMap(([side, title]) => {
    const own = differences.filter((difference) => difference.side === side);
    return own.length > 0 ? [[badge(title, TONES[side]), own.map(lineOf)] as const] : [];
  });
  return html`${pet.with?.length ? html`<p>Installed together with ${codes(pet.with)}.</p>` : ""}
    ${!differences.some(isDecisive) && html`<p>${NO_DIFFERENCE}</p>`}
    ${rows.length > 0 && factList(rows)}`;
}

function lineOf({ label, items }: Difference): Html {
  return html`<p><b>${label.charAt(0).toUpperCase()}${label.slice(1)}:</b> ${items.map((item, index) => html`${index > 0 && ", "}<bdi>${item}</bdi>`)}</p>`;
}
