import { ATTRIBUTE_IDS } from "../attributes.ts";
import { givesRealValue, notesOnUnknownKinds, refuseUnknownKinds } from "../checks/list.ts";
import { InputError } from "../errors.ts";
import { isArithmetic, WINDOW_SIDES } from "../masks/transforms.ts";
import { attributeLike, attributeNamed } from "../population/attribute-names.ts";
import { isNumeric } from "../population/cells.ts";
import type { Population } from "../population/population.ts";
import { withoutLaterAdditions } from "../schemas/later-release.ts";
import { masksSchema, reportMasksSchema, type WrittenPet } from "../schemas/masks.ts";
import type { Family } from "../schemas/names.ts";
import { parseInput } from "../schemas/parse.ts";
import { type PetReport, wasMeasured } from "../schemas/report.ts";
import type { Verdict, VerdictName } from "../schemas/verdict.ts";

export type Model = PetReport & { readonly default?: VerdictName | undefined };

/** The models of a report, a hand-written file or the study. */
export interface Masks {
  readonly pets: readonly Model[];
  readonly resolved?: Partial<Record<Family, string[]>>;
  /** The seed that a report was scored with. */
  readonly seed?: number | undefined;
  readonly warnings: readonly string[];
}

export function parseMasks(data: unknown, source: string): Masks {
  const isReport =
    typeof data === "object" && data !== null && ("population" in data || "experiment" in data);
  const report = isReport ? parseInput(reportMasksSchema, withoutLaterAdditions(data), source) : undefined;
  const file = report ?? parseInput(masksSchema, data, source);
  const warnings: string[] = [];
  const seen = new Set<string>();
  const pets = file.pets.map((pet, index) => {
    const place = `${source}: pets[${index}]`;
    const key = `${pet.browser} ${pet.id}`;
    if (seen.has(key)) throw new InputError(`${place}.id: ${JSON.stringify(pet.id)} is used twice`);
    seen.add(key);
    if (report) warnings.push(...notesOnUnknownKinds(pet.findings).map((note) => `${place}: ${note}`));
    else refuseUnknownKinds(pet.findings, `${place}.findings`);
    return readModel({ ...pet, default: pet.default ?? file.default }, place, warnings);
  });
  const resolved: Partial<Record<Family, string[]>> = {};
  for (const baseline of report?.experiment?.baselines ?? []) {
    resolved[baseline.browser] = [...(resolved[baseline.browser] ?? []), ...baseline.resolved];
  }
  return { pets, resolved, seed: report?.experiment?.settings?.seed, warnings };
}

/** The one model that a search builds on. Its id may be left out if the browser has no other. */
export function pickModel({ pets }: Masks, browser: Family, id: string | undefined): Model {
  const models = pets.filter((pet) => pet.browser === browser);
  const [model, ...others] = models.filter((pet) => id === undefined || pet.id === id);
  if (models.length === 0) throw new InputError(`--masks: it has no PET for ${browser}`);
  if (!model || others.length > 0) {
    const problem = model ? "--masks needs --pet" : `--pet ${id}: no such PET for ${browser}`;
    throw new InputError(`${problem}; allowed: ${models.map((pet) => pet.id).join(", ")}`);
  }
  if (!wasMeasured(model))
    throw new InputError(`${model.id} has no mask model: its status is ${model.status}`);
  return model;
}

/** Spells a model's `default` out, over the registry and any further attributes, so that a report stands alone. */
export function withDefault({ default: verdict, ...pet }: Model, { summary }: Population): PetReport {
  if (verdict === undefined || !wasMeasured(pet)) return pet;
  const unlisted = [...ATTRIBUTE_IDS, ...summary.attributes].filter(
    (id) => !Object.hasOwn(pet.attributes, id),
  );
  return {
    ...pet,
    attributes: { ...pet.attributes, ...Object.fromEntries(unlisted.map((id) => [id, { verdict }])) },
  };
}

function readModel({ score: _ignored, ...pet }: WrittenPet, place: string, warnings: string[]): Model {
  const attributes = new Map<string, Verdict>();
  for (const [name, written] of Object.entries(pet.attributes)) {
    const id = readAttribute(name, `${place}.attributes`, warnings);
    if (attributes.has(id)) throw new InputError(`${place}.attributes: ${id} is listed twice`);
    attributes.set(id, readVerdict(id, written, `${place}.attributes.${name}`, warnings));
  }
  const findings = pet.findings.map((finding, index) => {
    const { kind, attribute } = finding;
    const where = `${place}.findings[${index}]`;
    if (attribute !== undefined) return { ...finding, attribute: readAttribute(attribute, where, warnings) };
    if (givesRealValue(finding))
      throw new InputError(`${where}: a finding of kind ${kind} must name its attribute`);
    return finding;
  });
  const claims = pet.claims?.map((name) => readAttribute(name, `${place}.claims`, warnings));
  return { ...pet, attributes: Object.fromEntries(attributes), findings, ...(claims && { claims }) };
}

/** A mistyped id would leave the real attribute inconclusive, and `best` would then count it as masked. */
function readAttribute(name: string, place: string, warnings: string[]): string {
  const id = attributeNamed(name);
  if (id) return id;
  const like = attributeLike(name);
  const hint = like ? `Did you mean ${like}?` : '"maskmeter list attributes" shows the ids.';
  warnings.push(
    `${place}: ${JSON.stringify(name.slice(0, 80))} is no attribute, so it hides nothing. ${hint}`,
  );
  return name;
}

function readVerdict(
  id: string,
  written: WrittenPet["attributes"][string],
  place: string,
  warnings: string[],
): Verdict {
  if (typeof written === "string") return { verdict: written };
  const of = written.transform?.of?.map((name) => readAttribute(name, `${place}.transform.of`, warnings));
  const transform = written.transform && { ...written.transform, ...(of && { of }) };
  const { verdict = transform && "masked" } = written;
  if (!verdict)
    throw new InputError(`${place}: give a verdict (masked, unmasked or inconclusive) or a transform`);
  if (transform && verdict !== "masked") {
    throw new InputError(`${place}: a transform masks the attribute, so the verdict cannot be ${verdict}`);
  }
  if (transform?.window && !WINDOW_SIDES.has(id)) {
    throw new InputError(`${place}: the window rule applies only to ${[...WINDOW_SIDES.keys()].join(", ")}`);
  }
  const source = transform?.of?.[0] ?? id;
  const isText = !isNumeric(source) && !source.startsWith("custom.") && (!of || attributeNamed(source));
  if (transform && isArithmetic(transform) && isText) {
    throw new InputError(`${place}: buckets need an attribute whose values are numbers`);
  }
  return { ...written, ...(transform && { transform }), verdict };
}
