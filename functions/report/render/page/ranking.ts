import { inert } from "../../../../analysis/inert.ts";
import { openChanges } from "../../../../analysis/open-changes.ts";
import { rankPets } from "../../../../analysis/ranking.ts";
import {
  type PetReport,
  type Ranking,
  type Report,
  wasMeasured,
} from "../../../../analysis/schemas/report.ts";
import type { RankingData } from "../../in-page/data.ts";
import { BROWSER_NAMES, nameOf, nameWithStatus } from "../format.ts";
import { hasOpenChanges } from "../open-changes.ts";
import type { Section } from "./document.ts";
import { html } from "./html.ts";
import { disclosure, numbers, table } from "./parts.ts";

/** Past this many boxes the arrows cannot be followed. The table has every group. */
const MOST_DRAWN = 16;

export function rankingSection(report: Report): Section | undefined {
  const { groups, edges } = rankGroups(report);
  if (groups.flatMap(({ names }) => names).length < 2) return undefined;
  const rows = groups.map(({ names, maskedCount }, index) => [
    names.join(", "),
    maskedCount,
    edges.flatMap(([above, below]) => (above === index ? (groups[below]?.names ?? []) : [])).join(", "),
  ]);
  const isCut = groups.length > MOST_DRAWN;
  return {
    id: "ranking",
    label: "Ranking",
    title: "Who masks more than whom",
    lead: "An arrow from A to B means that A masks everything B does, and more. Any masked attribute counts here, even one that leaks or makes its users stand out.",
    body: html`<div class="card">
      <div id="ranking-chart" class="scroll diagram scripted" role="group" aria-label="The ranking as a diagram" tabindex="0"></div>
      ${isCut && html`<p class="note">The diagram has the first ${MOST_DRAWN} of ${groups.length} groups.</p>`}
      ${report.pets.some(hasOpenChanges) && html`<p class="note">Changes that the run left unsettled are counted before a PET's name, and do not count as masked. Such a PET may belong higher, and an arrow to it may not hold.</p>`}
      ${disclosure("As a table", table("The ranking", ["PETs", ...numbers("Masked"), "Directly above"], rows))}
    </div>`,
  };
}

export function rankingData(report: Report): RankingData {
  const { groups, edges } = rankGroups(report);
  return { groups: groups.slice(0, MOST_DRAWN), edges: edges.filter(([, below]) => below < MOST_DRAWN) };
}

/** Ranked afresh by place, because a bare report has no ranking and one id may stand in both browsers. */
function rankGroups(report: Report): RankingData {
  const pets = report.pets.filter(wasMeasured);
  const isShared = (pet: PetReport): boolean =>
    pets.some((other) => other !== pet && nameOf(other) === nameOf(pet));
  const names = pets.map((pet) =>
    inert(warnOfOpen(pet) + nameWithStatus(pet) + (isShared(pet) ? ` (${BROWSER_NAMES[pet.browser]})` : "")),
  );
  const ranking = rankPets(pets.map(({ attributes }, index) => ({ id: String(index), attributes })));
  return {
    groups: ranking.map((group) => ({
      names: group.pets.map((place) => names[Number(place)] ?? ""),
      maskedCount: group.maskedCount,
    })),
    edges: directEdges(ranking),
  };
}

/** It comes first, so that cutting a long name cannot lose it. */
function warnOfOpen({ attributes }: PetReport): string {
  const open = openChanges(attributes).length;
  return open > 0 ? `(${open} unsettled) ` : "";
}

/** The edges that no path through a third group implies. */
function directEdges(ranking: Ranking): [number, number][] {
  const below = ranking.map(({ above }) => {
    const lower = new Set(above);
    return new Set(ranking.flatMap(({ pets }, index) => (pets.some((id) => lower.has(id)) ? [index] : [])));
  });
  return below.flatMap((lower, index) =>
    [...lower]
      .filter((target) => ![...lower].some((middle) => below[middle]?.has(target)))
      .map((target): [number, number] => [index, target]),
  );
}
