import type { AttributeId } from "../attributes.ts";
import type { Pet } from "../schemas/pet.ts";

export interface CatalogueEntry {
  /** Its claims are only what its documentation says outright, since a disputed claim gets published. */
  readonly pet: Pet & { readonly claims?: AttributeId[] };
  readonly description: string;
  /** Part of the suite that runs when no PET is named. */
  readonly default?: true;
  /** Whether maskmeter has ever run this PET, if only as built from its source. */
  readonly tried: boolean;
  /** The vendor's page that the entry rests on. */
  readonly documentation?: string;
  /** Ends the sentence "to add it, ...", for a program or package that a machine may lack. */
  readonly install?: string;
}
