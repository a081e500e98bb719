import { InputError } from "./errors.ts";
import { withoutLaterAdditions } from "./schemas/later-release.ts";
import { parseInput } from "./schemas/parse.ts";
import { type Report, reportSchema } from "./schemas/report.ts";

const NEWEST_VERSION = reportSchema.shape.schemaVersion.value;

/** Validates a report. What a later release added is passed over. `source` names it in errors. */
export function parseReport(data: unknown, source = "report"): Report {
  const version = typeof data === "object" && data !== null && "schemaVersion" in data && data.schemaVersion;
  if (version === false) {
    throw new InputError(`${source}: this is not a maskmeter report: it has no schemaVersion`);
  }
  if (typeof version === "number" && version > NEWEST_VERSION) {
    throw new InputError(
      `${source}: its schemaVersion ${version} is from a newer maskmeter. This one reads up to ${NEWEST_VERSION}; upgrade it`,
    );
  }
  const report = validate(data, source);
  const seen = new Set<string>();
  for (const [index, { id, browser }] of report.pets.entries()) {
    if (seen.has(`${browser} ${id}`)) {
      throw new InputError(`${source}: pets[${index}]: ${JSON.stringify(id)} is listed twice for ${browser}`);
    }
    seen.add(`${browser} ${id}`);
  }
  return report;
}

/** Reports can be large, so one that needs nothing passed over is gone through only once. */
function validate(data: unknown, source: string): Report {
  try {
    return parseInput(reportSchema, data, source);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return parseInput(reportSchema, withoutLaterAdditions(data), source);
  }
}
