import type { Survey } from "../../../analysis/schemas/survey.ts";
import { count, whole } from "./format.ts";

/** The length of each list, with what the report left out of it. */
export function totalsOf({ changed, exposed, omitted }: Survey): { changed: number; exposed: number } {
  return {
    changed: changed.length + (omitted?.changed ?? 0),
    exposed: exposed.length + (omitted?.exposed ?? 0),
  };
}

export function describeSurvey(survey: Survey): string {
  const { changed, exposed } = totalsOf(survey);
  const open = survey.changed.filter(({ unsettled }) => unsettled).length;
  const inWorker = survey.readInWorker ? ` and ${whole(survey.readInWorker)} in a worker` : "";
  return `${count(survey.read, "value")} read${inWorker}, ${whole(changed)} changed${open > 0 ? ` (${whole(open)} unsettled)` : ""}, ${whole(exposed)} still ${exposed === 1 ? "tells" : "tell"} machines apart`;
}
