import type { PetReport } from "../../analysis/schemas/report.ts";
import { causesToShow, describeWin, isSerious, leadOf } from "../../functions/report/render/causes.ts";
import { formatItem, wrap } from "./text.ts";

/** One PET's causes and open questions, worst first. The lines are indented, and there are none without either. */
export function formatCauses(pet: Pick<PetReport, "causes" | "findings" | "unsettled">): string[] {
  return causesToShow(pet).flatMap((cause) => {
    const { id, kind, accepted, summary, remedy } = cause;
    const win = isSerious(cause) && describeWin(cause);
    return [
      formatItem(`[${id ?? kind}${accepted ? ", accepted" : ""}] ${summary}`),
      ...(win ? [`    ${wrap(win, "      ")}`] : []),
      ...(remedy && !accepted ? [`    ${wrap(`${leadOf(cause)}: ${remedy}`, "      ")}`] : []),
    ];
  });
}
