import { isDrawnForAWhile, type Series } from "../evidence/series.ts";
import type { ScriptError } from "../schemas/script-error.ts";
import { listOf } from "../words.ts";
import { type CellRecord, isComplete } from "./coverage.ts";
import type { Measured } from "./measure.ts";

const MOST_ERRORS = 10;
const NAMED = 5;

export const NO_EFFECT =
  "It had no effect on anything that the page reads. If it should have, check that it is switched on, and try settleSeconds.";

const CHECK_KEYS =
  "Look for a misspelt key, or try the other storage area: settings go to storage.local, and syncSettings to storage.sync.";

export const SETTINGS_MAY_SILENCE = `Its settings are a likely cause of that. ${CHECK_KEYS}`;

/** `options` are the fields of the config in which it differs from `twin`. Their values may be private. */
export function sayIdleOptions(options: readonly string[], twin: string): string {
  const isStored = options.includes("settings") || options.includes("syncSettings");
  return `Its ${listOf(options, options.length)} had no effect that this run could see: it shows the same as ${twin}. ${isStored ? CHECK_KEYS : "Look for a misspelt name."}`;
}

export function sayChosen(attributes: readonly string[]): string {
  return `Its settings may be one user's choice, and the score assumes that all its users chose the same ${listOf(attributes, NAMED, "more")}.`;
}

/** What the PET's scripts threw, each error once. */
export function errorsIn(own: readonly CellRecord[]): ScriptError[] {
  const errors = own.flatMap(({ outcome }) => outcome?.errors ?? []);
  return [...new Map(errors.map((error) => [describeError(error), error])).values()].slice(0, MOST_ERRORS);
}

export function describeError({ message, file, line }: ScriptError): string {
  return file === undefined ? message : `${message} (${[file, line].filter(Boolean).join(":")})`;
}

/** What a reader should know besides the verdicts. `own` are the PET's cells. */
export function notesOn({ evidence, model }: Measured, own: readonly CellRecord[]): string[] {
  const where = (applies: (attribute: string) => boolean, say: (names: string) => string): string[] => {
    const ids = Object.keys(model).filter(applies);
    const more = ids.length > NAMED ? ` and ${ids.length - NAMED} more` : "";
    return ids.length > 0 ? [say(`${ids.slice(0, NAMED).join(", ")}${more}`)] : [];
  };
  return [
    ...new Set(own.flatMap(({ outcome }) => outcome?.notes ?? [])),
    ...where(
      (id) => startsWithOtherMask(evidence.series(id)),
      (names) =>
        `A session's first loads of a site show other values than the later ones, which the verdicts rest on: ${names}.`,
    ),
    ...where(
      (id) => model[id]?.reason === "other-build",
      (names) =>
        `Another version or build could explain these differences; give the PET a baseline of its own build to judge them: ${names}.`,
    ),
    ...where(
      (id) => !evidence.design.followsUp && ["standardized", "install-tag"].includes(model[id]?.reason ?? ""),
      (names) =>
        `These visits had no follow-ups, so a draw from a few values could pass for a standard one or a tag: ${names}.`,
    ),
    ...(own.some(({ outcome }) => outcome?.hasNoPrivateWindow) && evidence.changed.some(isDrawnForAWhile)
      ? [
          "This browser could not be made to open a private window beside an ordinary one, so a link between the two was not looked for.",
        ]
      : []),
    ...(own.some((record) => record.cell.sweep && !isComplete(record))
      ? ["A sweep was lost, so its masks were tried on fewer real values."]
      : []),
  ];
}

/** First loads that show the real value are a leak, and are reported as one. */
function startsWithOtherMask({ paired }: Series): boolean {
  return paired.some(({ real, passing }) => passing.some(({ key }) => !real.has(key)));
}
