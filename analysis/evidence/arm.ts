import { groupBy } from "../group.ts";
import { type Observation, TOP_PAGE } from "../schemas/observation.ts";
import { isEvidence, type Value, valueKey } from "../schemas/value.ts";
import { isSurveyContext, SURVEY } from "../survey/records.ts";
import type { Keyed, Position } from "./boundaries.ts";
import { Sheet } from "./sheet.ts";

/** One attribute's value in one context of one load. */
export interface Reading extends Keyed {
  readonly value: Value;
  /** The load came after a long pause in its session. */
  readonly late?: boolean;
}

/** What one arm showed on one platform, by context, attribute and load. A probe that timed out gives no reading. */
export class Arm {
  readonly #byContext: Map<string, Observation[]>;
  readonly #byLoad: Map<string, Observation>;
  readonly #readings = new Map<string, Reading[]>();

  readonly #surveyLines: readonly Observation[];
  #sheets: Sheet[] | undefined;

  constructor(all: readonly Observation[]) {
    const lines = all.filter(({ context }) => !isSurveyContext(context));
    this.#surveyLines = all.filter(({ context }) => isSurveyContext(context));
    this.#byContext = groupBy(lines, ({ context }) => context);
    this.#byLoad = new Map(lines.map((line) => [loadKey(line, line.context), line]));
  }

  get contexts(): string[] {
    return [...this.#byContext.keys()];
  }

  /** Its whole surveys. */
  get sheets(): readonly Sheet[] {
    this.#sheets ??= [...groupBy(this.#surveyLines, (line) => loadKey(line, SURVEY)).values()].flatMap(
      (lines) => {
        const last = lines.find(({ context }) => context === SURVEY);
        return last ? new Sheet(last, lines, this.lineAt(last)) : [];
      },
    );
    return this.#sheets;
  }

  lines(context = TOP_PAGE): readonly Observation[] {
    return this.#byContext.get(context) ?? [];
  }

  /** What the load at `position` reported from a context. */
  lineAt(position: Position, context = TOP_PAGE): Observation | undefined {
    return this.#byLoad.get(loadKey(position, context));
  }

  readings(attribute: string, context = TOP_PAGE): readonly Reading[] {
    const name = `${context} ${attribute}`;
    const readings = this.#readings.get(name) ?? this.lines(context).flatMap((line) => read(line, attribute));
    this.#readings.set(name, readings);
    return readings;
  }

  values(attribute: string, context = TOP_PAGE): Value[] {
    return this.readings(attribute, context).map(({ value }) => value);
  }

  shows(key: string, attribute: string, context = TOP_PAGE): boolean {
    return this.readings(attribute, context).some((reading) => reading.key === key);
  }
}

export function valueIn(line: Observation | undefined, attribute: string): Value | undefined {
  const value = line && Object.hasOwn(line.values, attribute) ? line.values[attribute] : undefined;
  // A cookie is the site's state and no trait of the browser. The deep checks report it as a trace.
  return attribute === "header.order" && Array.isArray(value)
    ? value.filter((name) => name !== "cookie")
    : value;
}

export function topPages(observations: readonly Observation[]): Observation[] {
  return observations.filter((line) => line.context === TOP_PAGE);
}

function read(line: Observation, attribute: string): Reading[] {
  const value = valueIn(line, attribute);
  const { install, session, site, load, late } = line;
  return isEvidence(value) ? [{ install, session, site, load, late, value, key: valueKey(value) }] : [];
}

function loadKey({ install, session, site, load }: Position, context: string): string {
  return `${install} ${session} ${site} ${load} ${context}`;
}
