import { expressionFor } from "../contexts/snippets.ts";
import { movedTraits } from "../masks/traits.ts";
import type { Observation } from "../schemas/observation.ts";
import { ABSENT, isEvidence, isObject, type Value, valueKey } from "../schemas/value.ts";
import { type AreaName, HOLE, partIn, pathOf, type SurveyRealm } from "../survey/records.ts";

type Values = Observation["values"];

interface Group {
  readonly id: string;
  readonly realm: SurveyRealm;
  readonly area: AreaName;
  readonly name: string;
}

/** Where a value stands in any survey. */
export interface Spot {
  readonly id: string;
  readonly group: Group;
  readonly key: string;
}

/** The attributes of the survey's load are compared with the genuine browser's like any path. */
const ATTRIBUTES: Group = { id: "attributes", realm: "page", area: "objects", name: HOLE };

/** One whole survey. */
export class Sheet {
  /** What its page was told of the traits. */
  readonly told: Values;
  readonly #groups = new Map<string, { group: Group; values: Values }>();

  /** `parts` are the lines that were stored before `last`, and `top` is the top page of that load. */
  constructor(last: Observation, parts: readonly Observation[], top?: Observation) {
    this.told = last.values;
    for (const line of parts) {
      const part = partIn(line.context);
      for (const [name, values] of Object.entries(line.values)) {
        const id = `${part?.realm} ${part?.area} ${name}`;
        if (part && isObject(values)) this.#groups.set(id, { group: { id, name, ...part }, values });
      }
    }
    // A PET that draws at each load has told that page something else.
    if (top && Object.keys(movedTraits(top.values, this.told)).length === 0) {
      const named = Object.entries(top.values).filter(
        ([id]) => expressionFor(id) && !id.startsWith("window."),
      );
      this.#groups.set(ATTRIBUTES.id, { group: ATTRIBUTES, values: Object.fromEntries(named) });
    }
  }

  get hasWorker(): boolean {
    return [...this.#groups.values()].some(({ group }) => group.realm === "worker");
  }

  /** Undefined if it does not say: the value never answered, or what it belongs to could not be made. */
  at({ group, key }: Spot): Value | undefined {
    const values = this.#groups.get(group.id)?.values;
    return values && valueIn(values, group, key);
  }

  /** The spots at which both say something, and not the same. */
  differencesFrom(other: Sheet): Spot[] {
    return [...this.#groups.values()].flatMap(({ group, values }) => {
      const theirs = other.#groups.get(group.id)?.values;
      if (!theirs || theirs === values) return [];
      return Object.keys({ ...values, ...theirs })
        .filter((key) => areDifferent(valueIn(values, group, key), valueIn(theirs, group, key)))
        .map((key) => spotAt(group, key));
    });
  }

  /** The spots whose value passes a test. */
  spotsWhere(holds: (value: Value) => boolean): Spot[] {
    return [...this.#groups.values()].flatMap(({ group, values }) =>
      Object.entries(values).flatMap(([key, value]) => (holds(value) ? spotAt(group, key) : [])),
    );
  }
}

export function isAttribute({ group }: Spot): boolean {
  return group === ATTRIBUTES;
}

/** The JavaScript expression that reads it. */
export function pathAt(spot: Spot): string {
  return isAttribute(spot)
    ? (expressionFor(spot.key) ?? "").replace(/\bw\./g, "self.")
    : pathOf(spot.group.name, spot.key);
}

export function areSame(a: Value | undefined, b: Value | undefined): boolean {
  return a !== undefined && b !== undefined && !areDifferent(a, b);
}

export function areDifferent(a: Value | undefined, b: Value | undefined): boolean {
  return a !== b && a !== undefined && b !== undefined && valueKey(a) !== valueKey(b);
}

function valueIn(values: Values, group: Group, key: string): Value | undefined {
  // A group with no name of its own holds whole expressions, and one that is not there was not tried.
  if (!Object.hasOwn(values, key)) return group.name === HOLE ? undefined : ABSENT;
  return isEvidence(values[key]) ? values[key] : undefined;
}

function spotAt(group: Group, key: string): Spot {
  return { id: `${group.id} ${key}`, group, key };
}
