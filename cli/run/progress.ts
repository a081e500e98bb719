import { QUESTIONS } from "../../analysis/evidence/question.ts";
import { loadsPlanned } from "../../analysis/report/coverage.ts";
import type { Cell, Plan } from "../../analysis/schemas/plan.ts";
import { count } from "../../functions/report/render/format.ts";
import type { VisitEvent } from "../../functions/visit/step.ts";
import { tell } from "../terminal.ts";

export interface ProgressDisplay {
  /** Nobody knows how many follow-ups there will be, so the count grows. */
  add(cells: readonly Cell[], plan: Plan): void;
  onEvent(event: VisitEvent): void;
  close(): void;
}

/** A line for each round, and for each cell that ends. A terminal also gets a live count below them. */
export function showProgress(concurrency: number): ProgressDisplay {
  const start = performance.now();
  let cells: readonly Cell[] = [];
  let ended = 0;
  const loads = new Map<string, number>();
  const erase = (): void => {
    if (process.stderr.isTTY) process.stderr.write("\r\x1b[K");
  };

  return {
    close: erase,
    add(next, plan) {
      erase();
      cells = [...cells, ...next];
      tell(describeRound(next, plan, concurrency, plan.cells.length - cells.length + ended));
    },
    onEvent(event) {
      const { cell } = event;
      erase();
      if (event.type === "load") loads.set(cell.id, (loads.get(cell.id) ?? 0) + 1);
      if (event.type === "retry") {
        loads.set(cell.id, 0);
        tell(`Trying ${describeCell(cell)} again: ${event.cause}`);
      }
      if (event.type === "end") {
        const { status, message, seconds = 0 } = event.outcome;
        loads.set(cell.id, loadsPlanned(cell));
        ended += 1;
        const count = `${ended}`.padStart(`${cells.length}`.length);
        tell(
          `[${count}/${cells.length}] ${describeCell(cell)}: ${status}${message ? `, ${message}` : ""} (${seconds.toFixed(0)} s)`,
        );
      }
      if (!process.stderr.isTTY) return;
      const done = [...loads.values()].reduce((sum, count) => sum + count, 0);
      const total = cells.reduce((sum, one) => sum + loadsPlanned(one), 0);
      const elapsed = (performance.now() - start) / 1000;
      process.stderr.write(`${done}/${total} loads, ${elapsed.toFixed(0)} s`);
    },
  };
}

function describeRound(cells: readonly Cell[], plan: Plan, concurrency: number, done: number): string {
  const round = Math.max(...cells.map((cell) => cell.round ?? 0));
  const visiting = `Visiting ${count(cells.length, "cell")}, ${concurrency} at a time${done > 0 ? ` (${done} are already done)` : ""}`;
  if (round === 0) return visiting;
  const questions = Object.entries(QUESTIONS).flatMap(([name, words]) => {
    const pets = new Set(cells.flatMap(({ pet, question }) => (question === name ? (pet ?? []) : [])));
    return pets.size > 0 ? `  ${[...pets].join(", ")}: ${words}` : [];
  });
  return [`Follow-up round ${round} of at most ${plan.settings.rounds}. ${visiting}`, ...questions].join(
    "\n",
  );
}

function describeCell({ pet, browser, platform, install, baselineOf }: Cell): string {
  return `${pet ?? `${baselineOf ?? browser} baseline`} on ${platform}${install > 0 ? `, install ${install + 1}` : ""}`;
}
