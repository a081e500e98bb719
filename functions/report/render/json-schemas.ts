import { z } from "zod";
import { configSchema } from "../../../analysis/schemas/config.ts";
import { diffSchema } from "../../../analysis/schemas/diff.ts";
import { indexSchema } from "../../../analysis/schemas/index-file.ts";
import { masksSchema } from "../../../analysis/schemas/masks.ts";
import { observationSchema } from "../../../analysis/schemas/observation.ts";
import { recheckSchema } from "../../../analysis/schemas/recheck.ts";
import { reportSchema } from "../../../analysis/schemas/report.ts";
import { tradeoffSchema } from "../../../analysis/schemas/tradeoff.ts";

const FORMATS = {
  report: [reportSchema, "A maskmeter report"],
  index: [indexSchema, "An index of maskmeter reports"],
  observation: [observationSchema, "One line of a maskmeter observations.jsonl"],
  config: [configSchema, "A maskmeter config"],
  diff: [diffSchema, "The changes between two maskmeter reports"],
  recheck: [recheckSchema, "Whether causes of a maskmeter run are mended"],
  masks: [masksSchema, "Hand-written mask models, for maskmeter score"],
  tradeoff: [tradeoffSchema, "A maskmeter search over screen strategies"],
} as const;

export function jsonSchemas(): Record<string, object> {
  return Object.fromEntries(
    Object.entries(FORMATS).map(([format, [schema, title]]) => {
      // The input side leaves keys with defaults optional and objects open, so that a later release may add
      // fields without failing a reader that validates with this one's schemas.
      const { $schema, ...rest } = z.toJSONSchema(schema, { io: "input" });
      return [format, { $schema, title, ...rest }];
    }),
  );
}
