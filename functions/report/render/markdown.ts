import {
  describeChanges,
  describeCircumstance,
  EFFECT_NAMES,
  summarizeDiff,
} from "../../../analysis/diff/wording.ts";
import type { GateResult } from "../../../analysis/gate.ts";
import type { Diff } from "../../../analysis/schemas/diff.ts";
import { type PetReport, type Report, wasMeasured } from "../../../analysis/schemas/report.ts";
import { rangeOf } from "../../../analysis/schemas/score.ts";
import { BLOCKING_NOT_MEASURED, sayAnswer, WHAT_LINKING_IS } from "./answer/answer.ts";
import { LINK_HEAD, LOOK_ALIKES, linkRows } from "./answer/figures.ts";
import { causesToShow, countCauses, worstFirst } from "./causes.ts";
import { caveatsOf } from "./caveats.ts";
import { listCosts } from "./costs.ts";
import { BROWSER_NAMES, bits, bitsBetween, nameOf, perMillion, shorten } from "./format.ts";
import { summarizeLibraries } from "./libraries.ts";
import { markdownTable, markdownText } from "./markdown-text.ts";
import { countMasked, hasOpenChanges, listOpenChanges } from "./open-changes.ts";
import { type Standing, standingsOf } from "./standings.ts";

// GitHub refuses a comment of more than 65,536 characters.
const MOST_CHARACTERS = 60_000;
const MOST_ITEMS = 30;
const LONGEST_ITEM = 700;
const LONGEST_NAME = 80;

/** A summary for a pull request: the gate, the answers, the causes, the costs, the scores and the changes. */
export function renderMarkdown(
  report: Report,
  { gate, diff }: { gate?: GateResult; diff?: Diff } = {},
): string {
  const problems = report.pets
    .filter((pet) => pet.status !== "ok")
    .map((pet) => [pet.id, pet.status, pet.message].filter(Boolean).join(": "));
  const standings = standingsOf(report);
  const listAnswers = ({ browser, scored, unscored }: Standing): string[] =>
    [...scored, ...unscored].map(
      (pet) => `${shorten(nameOf(pet), LONGEST_NAME)} (${BROWSER_NAMES[browser]}): ${sayAnswer(pet, report)}`,
    );
  const text = [
    "## maskmeter",
    ...(gate?.gates.length ? describeGate(gate) : []),
    ...section("Should I install it?", standings.flatMap(listAnswers), Number.POSITIVE_INFINITY),
    ...(standings.length > 0 ? [`${WHAT_LINKING_IS} ${BLOCKING_NOT_MEASURED}`] : []),
    ...section("What went wrong", [...problems, ...(report.experiment?.notes ?? [])]),
    ...section("Causes", listCauses(report)),
    ...section(
      "Changed, but unsettled",
      report.pets.flatMap((pet) => listOpenChanges(pet).map((line) => `${pet.id}: ${line}`)),
    ),
    ...describeCosts(report),
    ...standings.flatMap(describeStanding),
    ...section("How sure this is", caveatsOf(report)),
    ...(diff ? section("Changes", listChanges(diff)) : []),
  ].join("\n\n");
  if (text.length <= MOST_CHARACTERS) return `${text}\n`;
  return `${text.slice(0, text.lastIndexOf("\n", MOST_CHARACTERS))}\n\nCut short here. The report has the rest.\n`;
}

function describeGate({ gates, passed, failures, warnings }: GateResult): string[] {
  const lines = [...failures, ...warnings.map((warning) => `note: ${warning}`)];
  return [`**Gate ${passed ? "passed" : "failed"}** (${gates.join(", ")})`, ...list(lines)];
}

function describeStanding({ browser, reference, scored, unscored }: Standing): string[] {
  const links = scored.flatMap((pet) =>
    pet.score.linking
      ? linkRows(pet.score.linking, hasOpenChanges(pet)).map((row) => [nameOf(pet), ...row])
      : [],
  );
  const without = scored[0]?.score.linking?.plain.acrossSites.without ?? 0;
  const noMask = reference ? ` With no PET: ${bits(reference.noMask.entropy)} bits.` : "";
  return [
    `### The figures for ${BROWSER_NAMES[browser]}`,
    ...(links.length > 0
      ? [`${LOOK_ALIKES} With no PET: ${perMillion(without)}.`, markdownTable(["PET", ...LINK_HEAD], links)]
      : []),
    `Bits are what a tracker would learn if everybody used the PET.${noMask}`,
    ...list(summarizeLibraries([...scored, ...unscored])),
    markdownTable(
      ["PET", "status", "bits", "bounds", "bits, determined tracker", "masked", "causes"],
      [...scored, ...unscored].map((pet) => [nameOf(pet), pet.status, ...figuresOf(pet)]),
    ),
  ];
}

function figuresOf(pet: PetReport): string[] {
  if (!wasMeasured(pet)) return ["", "", "", "", ""];
  const [plain, determined] = pet.score ? [rangeOf(pet.score), rangeOf(pet.score, "determined")] : [];
  const scores =
    plain && determined
      ? [bits(plain.estimate.entropy), bitsBetween(plain), bits(determined.estimate.entropy)]
      : ["", "", ""];
  return [...scores, countMasked(pet), countCauses(causesToShow(pet)).replace(/ causes?/, "")];
}

function listCauses({ pets }: Report): string[] {
  return pets
    .flatMap((pet) => causesToShow(pet).map((cause) => ({ ...cause, pet: pet.id })))
    .sort(worstFirst)
    .map(({ pet, id, kind, accepted, summary, remedy }) =>
      [`${pet}: [${id ?? kind}${accepted ? ", accepted" : ""}]`, summary, !accepted && remedy]
        .filter(Boolean)
        .join(" "),
    );
}

/** The PETs share the room, so that one which breaks everything does not crowd out the others. */
function describeCosts({ pets }: Report): string[] {
  const lists = pets
    .map((pet) => listCosts(pet).map((line) => `${pet.id}: ${line}`))
    .filter((lines) => lines.length > 0);
  const most = Math.ceil((2 * MOST_ITEMS) / lists.length);
  return lists.length > 0
    ? ["### What it breaks", lists.flatMap((lines) => list(lines, most)).join("\n")]
    : [];
}

function listChanges(diff: Diff): string[] {
  const changes = diff.pets
    .flatMap((pet) => describeChanges(pet).map((line) => ({ ...line, id: pet.id })))
    .sort((a, b) => Number(b.effect === "regression") - Number(a.effect === "regression"))
    .map(({ effect, id, text }) => `${EFFECT_NAMES[effect]}: ${id}: ${text}`);
  return [
    summarizeDiff(diff),
    ...changes,
    ...diff.added.map((id) => `added: ${id}`),
    ...diff.removed.map((id) => `removed: ${id}`),
    ...diff.pets.flatMap(({ id, versions }) =>
      versions.map((change) => `${id}: ${describeCircumstance(change)}`),
    ),
    ...diff.circumstances.map(describeCircumstance),
  ];
}

function section(title: string, items: readonly string[], most?: number): string[] {
  return items.length > 0 ? [`### ${title}`, ...list(items, most)] : [];
}

function list(items: readonly string[], most = MOST_ITEMS): string[] {
  const lines = items
    .slice(0, most)
    .map(
      (item) => `- ${markdownText(item.length > LONGEST_ITEM ? `${item.slice(0, LONGEST_ITEM)}…` : item)}`,
    );
  if (items.length > most) lines.push(`- and ${items.length - most} more`);
  return lines.length > 0 ? [lines.join("\n")] : [];
}
