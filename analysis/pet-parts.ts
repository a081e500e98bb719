import type { Partner, Pet } from "./schemas/pet.ts";

/** A PET and then its partners. */
export function partsOf<Own extends Pick<Pet, "partners">>(pet: Own): (Own | Partner)[] {
  return [pet, ...(pet.partners ?? [])];
}

/** Whether anything is written to the storage of its extension, or of a partner's. */
export function hasSettings(pet: Pick<Pet, "settings" | "syncSettings" | "partners">): boolean {
  return partsOf(pet).some(({ settings, syncSettings }) => settings ?? syncSettings);
}
