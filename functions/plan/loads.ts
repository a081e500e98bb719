import type { Settings } from "../../analysis/schemas/config.ts";
import type { Cell } from "../../analysis/schemas/plan.ts";

export interface Load {
  readonly session: number;
  readonly site: 0 | 1;
  readonly load: number;
  /** Whether the page also reads the other contexts and routes. */
  readonly deep: boolean;
  /** Whether the page reads its values a second time. */
  readonly twice: boolean;
  /** Whether the fingerprinting libraries run, once everything else is stored. */
  readonly libraries: boolean;
  /** Whether it waits until the session is `lateSeconds` old. */
  readonly late: boolean;
  /** Whether it is made again in a private window, once the session's loads are done. */
  readonly private: boolean;
  /** Whether a survey is stored under it, once the session's loads are done. */
  readonly survey: boolean;
  /** Whether the cell's tasks are stored under it, once everything else is. */
  readonly tasks: boolean;
}

/** What the collector allows a cell. The settings may ask for less. */
export const ALL_CHECKS = { deepChecks: true, libraries: true };

/** A session's loads, in order. The sites take turns, so that a change over time cannot pass for one between sites. */
export function loadsOf(
  cell: Cell,
  session: number,
  { deepChecks, libraries }: Pick<Settings, "deepChecks" | "libraries">,
): Load[] {
  const reloads = cell.reloads[session] ?? 0;
  const plain = {
    session,
    deep: false,
    twice: false,
    libraries: false,
    late: false,
    private: false,
    survey: false,
    tasks: false,
  };
  if (cell.sweep) return Array.from({ length: reloads }, (_, load) => ({ ...plain, site: 0, load }));
  if (cell.genuine) return [{ ...plain, site: 0, load: 0, deep: true, survey: Boolean(cell.survey) }];
  const isLastSession = session === cell.reloads.length - 1;
  const endsDeep = deepChecks && (cell.deep ? isLastSession : cell.install === 0 && session === 0);
  // A PET may be off on one of the sites. The stock browser treats both alike.
  const isDeepOnBoth = Boolean(cell.byHand) || (cell.pet !== null && !cell.onOneSite);
  const crosses = cell.asksLibraries && session === 0;
  const asksOnce = cell.asksLibraries || cell.install === 0;
  return Array.from({ length: reloads }, (_, load) =>
    ([0, 1] as const).map((site) => {
      const isLast = load === reloads - 1;
      const deep = endsDeep && isLast && (site === 1 || isDeepOnBoth);
      return {
        session,
        site,
        load,
        deep,
        twice: isLast ? !deep || site === 0 : Boolean(cell.round),
        // Two loads of one site and one of the other cross both of those boundaries.
        libraries: libraries && (crosses ? load + site <= 1 : asksOnce && load + site === 0),
        late: cell.lateSeconds !== undefined && session === 0 && isLast,
        private: Boolean(cell.privateWindow) && isLastSession && isLast,
        // The sites take turns from one install to the next. A person's browser has only one.
        survey:
          Boolean(cell.survey) &&
          isLastSession &&
          isLast &&
          (site === cell.install % 2 || Boolean(cell.byHand)),
        tasks: Boolean(cell.tasks) && isLastSession && isLast && site === 0,
      };
    }),
  ).flat();
}
