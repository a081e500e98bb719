import { MOST_OBSERVED_PETS, type Visitors } from "../population/population.ts";
import type { Observed } from "../schemas/score.ts";
import { countSets, difference, metricsOf, type SetSizes, visitorsIn } from "./metrics.ts";
import type { Partition } from "./partition.ts";
import { sampleMetrics } from "./popularity.ts";

/** Below this, a tenth of a group fills one anonymity set of 10, and entropy is capped under 7 bits. */
const SMALLEST_GROUP = 100;
/** Twice the visitors can show one bit more from their number alone. */
const LARGEST_RATIO = 2;

/** The study's effectiveness equation, for the most used PETs. `partition` groups by every attribute. */
export function compareObserved(visitors: Visitors, partition: Partition, seed: number): Observed[] {
  const { pets, weights } = visitors;
  if (!pets) return [];
  const users = new Map<string, number>();
  for (const [row, code] of pets.codes.entries()) {
    for (const name of pets.names[code] ?? [])
      users.set(name, (users.get(name) ?? 0) + (weights?.[row] ?? 1));
  }
  return [...users]
    .sort(([nameA, a], [nameB, b]) => b - a || (nameA < nameB ? -1 : 1))
    .slice(0, MOST_OBSERVED_PETS)
    .map(([pet]) => {
      const uses = pets.names.map((names) => names.includes(pet));
      const isUser = (row: number): boolean => uses[pets.codes[row] as number] as boolean;
      const rest = sizesAmong(visitors, partition, (row) => !isUser(row));
      return compare(pet, sizesAmong(visitors, partition, isUser), rest, seed);
    });
}

function sizesAmong(visitors: Visitors, partition: Partition, includes: (row: number) => boolean): SetSizes {
  const { setOfRow, rows } = partition;
  const sizes = new Float64Array(rows.length);
  for (let row = 0; row < visitors.rows; row++) {
    const set = setOfRow[row] as number;
    if (includes(row)) sizes[set] = (sizes[set] as number) + (visitors.weights?.[row] ?? 1);
  }
  return countSets(sizes);
}

function compare(pet: string, userSizes: SetSizes, restSizes: SetSizes, seed: number): Observed {
  const users = { size: visitorsIn(userSizes), ...metricsOf(userSizes) };
  if (restSizes.length === 0) {
    return { pet, users, warnings: ["Every visitor uses it, so there is nobody to compare with."] };
  }
  const rest = { size: visitorsIn(restSizes), ...metricsOf(restSizes) };
  const size = Math.min(users.size, rest.size);
  const sampledUsers = sampleMetrics(userSizes, size, seed);
  const sampledRest = sampleMetrics(restSizes, size, seed);
  const counts = `${users.size} use it and ${rest.size} do not`;
  const warnings: string[] = [];
  if (size < SMALLEST_GROUP) {
    warnings.push(`The groups are too small to compare: ${counts}, and each needs ${SMALLEST_GROUP}.`);
  }
  if (Math.max(users.size, rest.size) > LARGEST_RATIO * size) {
    warnings.push(
      `The groups are too unequal to compare: ${counts}, and size alone moves every metric. Use the figures at equal size.`,
    );
  }
  const mean = difference(sampledRest.mean, sampledUsers.mean);
  const { sem } = users.size > size ? sampledUsers : sampledRest;
  return {
    pet,
    users,
    rest,
    effectiveness: difference(rest, users),
    atEqualSize: { size, mean, sem },
    warnings,
  };
}
