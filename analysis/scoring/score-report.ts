import { withDisputes } from "../checks/disputes.ts";
import type { Population } from "../population/population.ts";
import { maskedAttributes, rankPets } from "../ranking.ts";
import { type Report, wasMeasured } from "../schemas/report.ts";
import { type Masks, withDefault } from "./masks.ts";
import { scorePets } from "./score-pets.ts";

/** A report without an experiment: mask models, scored and ranked. */
export function scoreMasks(population: Population, masks: Masks, seed: number): Report {
  const pets = masks.pets.map((model) => {
    const { maskedCount: _stated, ...pet } = withDisputes(withDefault(model, population));
    return wasMeasured(pet) ? { ...pet, maskedCount: maskedAttributes(pet.attributes).length } : pet;
  });
  return {
    schemaVersion: 1,
    status: pets.every(({ status }) => status === "ok") ? "ok" : "partial",
    ...scorePets(population, pets, { seed, resolved: masks.resolved }),
    ranking: rankPets(pets.filter(wasMeasured)),
  };
}
