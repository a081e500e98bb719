import { InputError } from "../errors.ts";
import { browserSchema } from "../schemas/names.ts";
import type { PopulationOptions } from "../schemas/population-config.ts";
import { isNumeric } from "./cells.ts";
import { cleanRows, readingAt } from "./cleaning.ts";
import { pickCodes } from "./codes.ts";
import { isRole } from "./column-map.ts";
import { OLDER_TWINS, OWN_LAYOUT } from "./layouts.ts";
import type { Column, Population, Visitors } from "./population.ts";
import { MOST_OBSERVED_PETS } from "./population.ts";
import { realValuesOf } from "./real-values.ts";
import type { Field, Table } from "./table.ts";

export interface Description extends Pick<PopulationOptions, "browser" | "clean" | "synthetic"> {
  readonly source: string;
  readonly notes?: readonly string[];
}

const LONGEST_NAME = 100;
const MOST_NAMES = 200;

/** Cleans a table and splits it by browser family. Its InputErrors name no file. */
export function assemblePopulation(table: Table, description: Description): Population {
  if (table.rows === 0) throw new InputError("it has no rows");
  const { layout, missing } = table.columnMap;
  if (missing.length > 0) {
    throw new InputError(`population.columns names ${quoteAll(missing)}, but the file has no such column`);
  }
  const fields = new Map([...table.fields].filter(([, field]) => field.codes.view(table.rows).some(Boolean)));
  const attributes = [...fields.keys()].filter((id) => !isRole(id)).sort();
  const unmapped = [...table.unmapped].slice(0, MOST_NAMES).map((name) => name.slice(0, LONGEST_NAME));
  if (attributes.length === 0) {
    const found = unmapped.length > 0 ? ` (found ${quoteAll(unmapped.slice(0, 12))})` : "";
    throw new InputError(
      `no column holds an attribute${found}; name columns by attribute id, or map them in population.columns`,
    );
  }
  if (fields.get("weight")?.codes.view(table.rows).includes(0))
    throw new InputError("some rows have a weight and some have none");

  for (const { dictionary } of fields.values()) dictionary.settle();
  const { kept, dropped, notes } = cleanRows(fields, table.rows, description);
  const browsers: Population["browsers"] = {};
  for (const browser of browserSchema.options) {
    const rows = kept.unknown.length > 0 ? kept.unknown : kept[browser];
    if (rows.length > 0) browsers[browser] = pickVisitors(table, fields, attributes, rows);
  }
  if (Object.keys(browsers).length === 0) {
    const reasons = Object.entries(dropped).map(([reason, count]) => `${reason}: ${count}`);
    throw new InputError(
      `no desktop Firefox or Chromium visitor is left after cleaning (${reasons.join(", ")})`,
    );
  }
  if (kept.unknown.length > 0) {
    notes.push(
      "No user agent or browser column tells the families apart, so every row counts for both. Add one, or set population.browser.",
    );
  }
  if (description.clean === false) notes.push("The rows were not cleaned.");
  if (new Set(table.petNames.flat()).size > MOST_OBSERVED_PETS) {
    notes.push(
      `The pet column names many PETs. Only the ${MOST_OBSERVED_PETS} most used in each family are compared.`,
    );
  }
  return {
    summary: {
      source: description.source,
      synthetic: description.synthetic ?? false,
      layout: layout.name,
      rows: table.rows,
      attributes,
      dropped,
      unmappedColumns: unmapped,
      notes: [...(description.notes ?? []), ...table.notes, ...notes],
    },
    browsers,
    ...(layout !== OWN_LAYOUT && { judgedAs: twinsOf(attributes) }),
  };
}

export function twinsOf(attributes: readonly string[]): Record<string, string> {
  return Object.fromEntries(
    Object.entries(OLDER_TWINS).filter(
      ([newer, older]) => attributes.includes(newer) && !attributes.includes(older),
    ),
  );
}

function pickVisitors(
  table: Table,
  fields: ReadonlyMap<string, Field>,
  attributes: readonly string[],
  rows: Int32Array,
): Visitors {
  const columns = new Map<string, Column>();
  for (const id of attributes) {
    const { dictionary, codes, keeper } = fields.get(id) as Field;
    columns.set(id, {
      codes: pickCodes(codes.view(table.rows), rows),
      cardinality: dictionary.size,
      ...((isNumeric(id) || id.startsWith("custom.")) && { numbers: dictionary.readings }),
      ...realValuesOf(id, dictionary, keeper),
    });
  }
  const weight = fields.get("weight");
  const weights = weight && Uint32Array.from(rows, (row) => readingAt(weight, row));
  const pet = table.fields.get("pet");
  return {
    rows: rows.length,
    size: weights?.reduce((sum, one) => sum + one, 0) ?? rows.length,
    columns,
    ...(weights && { weights }),
    ...(pet && {
      pets: {
        codes: pickCodes(pet.codes.view(table.rows), rows),
        names: pet.dictionary.readings.map((index) => table.petNames[index] ?? []),
      },
    }),
  };
}

function quoteAll(names: readonly string[]): string {
  return names.map((name) => JSON.stringify(name)).join(", ");
}
