// A synthetic night of any size, made by copying a real run's PETs and platforms under more names.
import { createHash } from "node:crypto";
import { isCostContext } from "../../../analysis/costs/records.ts";
import { groupBy } from "../../../analysis/group.ts";
import { loadsPlanned } from "../../../analysis/report/coverage.ts";
import { cellKey } from "../../../analysis/report/select.ts";
import { isSurveyContext, partIn } from "../../../analysis/survey/records.ts";
import { MOST_LOADS } from "../../../functions/plan/jobs.ts";
import { SURVEYED_PLATFORMS } from "../../../functions/plan/step.ts";
import type { SavedRuns } from "../../../layers/stores/folder-files.ts";

const HASH = /(?<=")[0-9a-f]{16}(?=")/g;

/** The first round on every platform, and then each PET's follow-ups until the run has the most page loads. */
export function enlarge(real: SavedRuns, run: string, petCount: number, platformCount: number) {
  const [plan] = real.plans;
  const copiesOf = (items, count: number) =>
    Array.from({ length: count }, (_, index) => {
      const source = items[index % items.length];
      return { source, id: index < items.length ? source.id : `${source.id}-${index}` };
    });
  const pets = copiesOf(plan.pets, petCount);
  const visited = plan.platforms.filter(({ id }) =>
    plan.cells.some((cell) => cell.pet && cell.platform === id),
  );
  const platforms = copiesOf(visited, platformCount);
  const arms = [{ id: null, source: { id: null } }, ...pets];
  const cellsOf = (arm, isFirstRound: boolean) =>
    plan.cells.filter((cell) => cell.pet === arm.source.id && !cell.round === isFirstRound);

  const first = platforms.flatMap((platform, index) =>
    arms.flatMap((arm) =>
      cellsOf(arm, true)
        .filter((source) => source.platform === platform.source.id)
        .map((source) => ({
          source,
          pet: arm.id,
          platform: platform.id,
          survey: index < SURVEYED_PLATFORMS ? source.survey : undefined,
          tasks: index === 0 ? source.tasks : undefined,
        })),
    ),
  );
  const later = arms.flatMap((arm) => cellsOf(arm, false).map((source) => ({ source, pet: arm.id })));
  let loads = 0;
  const copies = [...first, ...later]
    .filter(({ source }) => {
      loads += loadsPlanned(source);
      return loads <= MOST_LOADS;
    })
    .map(({ source, ...own }, index) => ({ source, cell: { ...source, ...own, id: `c${index}` } }));

  const linesOf = groupBy(real.observations, cellKey);
  const vary = variation(real);
  return {
    plan: {
      ...plan,
      run,
      createdAt: new Date().toISOString(),
      pets: pets.map(({ id, source }) => ({ ...source, id })),
      platforms: platforms.map(({ id, source }) => ({ ...source, id })),
      cells: copies.map(({ cell }) => cell),
    },
    outcomes: copies.map(({ source, cell }) => ({
      ...real.outcomes.findLast((outcome) => outcome.cell === source.id),
      run,
      cell: cell.id,
    })),
    *observations() {
      for (const { source, cell } of copies) {
        const { pet, platform } = cell;
        for (const line of linesOf.get(cellKey({ ...source, run: plan.run })) ?? []) {
          if (isSurveyContext(line.context) && !cell.survey) continue;
          if (isCostContext(line.context) && !cell.tasks) continue;
          yield vary({ ...line, run, pet, platform });
        }
      }
    },
  };
}

/**
 * Equal values share memory, so exact copies would flatter the figure. Each platform gets hashes of its own, and each
 * PET its own hashes and groups of a survey wherever the real one differed from the baseline.
 */
function variation({ observations }: SavedRuns) {
  const stock = observations.filter(({ pet }) => pet === null);
  const stockHashes = new Set(stock.flatMap(({ values }) => JSON.stringify(values).match(HASH) ?? []));
  const stockValues = new Set(stock.flatMap(({ values }) => Object.values(values)));
  return (line): string => {
    const ownGroup = ([name, group]) => [name, stockValues.has(group) ? group : { ...group, copy: line.pet }];
    const values = partIn(line.context)
      ? Object.fromEntries(Object.entries(line.values).map(ownGroup))
      : line.values;
    return JSON.stringify({ ...line, values }).replace(HASH, (hash) =>
      createHash("sha256")
        .update(`${hash} ${line.platform} ${stockHashes.has(hash) || line.pet}`)
        .digest("hex")
        .slice(0, hash.length),
    );
  };
}
