import { groupBy } from "../../analysis/group.ts";
import type { Recheck } from "../../analysis/schemas/recheck.ts";
import { formatItem, wrap } from "../tables/text.ts";

export function formatRecheck({ causes, newCauses, mended }: Recheck, seconds: number): string {
  const blocks = [...groupBy(causes, ({ pet }) => pet)].map(([pet, own]) =>
    [
      wrap(pet, ""),
      ...own.flatMap(({ id, status, detail, remedy }) => [
        formatItem(`[${id}] ${status}: ${detail}`),
        ...(remedy ? [`    ${wrap(`To mend: ${remedy}`, "      ")}`] : []),
      ]),
      ...newCauses
        .filter((one) => one.pet === pet)
        .map(({ id, summary }) => formatItem(`[${id}] new: ${summary}`)),
    ].join("\n"),
  );
  const count = causes.filter(({ status }) => status === "mended").length;
  const advice = mended ? " Only `maskmeter run` looks for everything else." : "";
  return [...blocks, `${count} of ${causes.length} mended, in ${Math.round(seconds)} s.${advice}`].join(
    "\n\n",
  );
}
