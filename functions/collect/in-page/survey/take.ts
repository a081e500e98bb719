import { AREAS, type AreaName } from "../../../../analysis/survey/records.ts";
import { SURVEY_AT } from "../../protocol.ts";
import { pause, within } from "../read.ts";
import { readInterfaces } from "./interfaces.ts";
import { prepare, type Recipe } from "./recipe.ts";
import { type Caution, type Groups, Sheet } from "./sheet.ts";

export type Surveyed = Partial<Record<AreaName, Groups>>;

/** The promises wait side by side, so those that never answer cost this much together. */
const PATIENCE_MS = 4000;

const STAGED: readonly AreaName[] = ["styles", "layout", "window"];

/** Reads this window or worker. A worker takes no `caution` and logs nothing, or it would seem to be where the page hangs. */
export async function takeSurvey(
  recipes: Partial<Record<AreaName, readonly Recipe[]>>,
  caution?: Caution,
): Promise<Surveyed> {
  const areas = (Object.keys(AREAS) as AreaName[]).filter((area) => area === "interfaces" || recipes[area]);
  const sheets = areas.map((area) => ({ area, sheet: new Sheet(area, caution) }));
  const begin = (area: AreaName): void => caution && console.debug(SURVEY_AT + area);
  // Elements are all staged first, so that they are laid out once, and have time to get their labels.
  // Any other subject is read as soon as it is made, before it has begun to work.
  const readers = sheets.map(({ area, sheet }) => {
    begin(area);
    const reads = (recipes[area] ?? []).map((recipe) =>
      STAGED.includes(area) ? prepare(sheet, recipe) : () => prepare(sheet, recipe)(),
    );
    return { area, reads: area === "interfaces" ? [() => readInterfaces(sheet)] : reads };
  });
  for (const { area, reads } of readers) {
    await pause(0);
    begin(area);
    for (const read of reads) read();
  }
  await within(PATIENCE_MS, answered(sheets.map(({ sheet }) => sheet)));
  return Object.fromEntries(sheets.map(({ area, sheet }) => [area, sheet.groups]));
}

async function answered(sheets: readonly Sheet[]): Promise<void> {
  const pending = (): Promise<unknown>[] => sheets.flatMap((sheet) => [...sheet.pending]);
  while (pending().length > 0) await Promise.all(pending());
}
