import { z } from "zod";
import { configSchema } from "../../../analysis/schemas/config.ts";
import { diffSchema } from "../../../analysis/schemas/diff.ts";
import { indexSchema } from "../../../analysis/schemas/index-file.ts";
import { masksSchema } from "../../../analysis/schemas/masks.ts";
import { familySchema } from "../../../analysis/schemas/names.ts";
import { observationSchema } from "../../../analysis/schemas/observation.ts";
import { recheckSchema } from "../../../analysis/schemas/recheck.ts";
import { reportSchema, statusSchema } from "../../../analysis/schemas/report.ts";
import { tradeoffSchema } from "../../../analysis/schemas/tradeoff.ts";
import { verdictNameSchema } from "../../../analysis/schemas/verdict.ts";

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

const HAND_WRITTEN = ["config", "masks"];

/** The lists of words that cannot grow within a schema version. */
const FIXED_LISTS: readonly (readonly unknown[])[] = [
  verdictNameSchema.options,
  statusSchema.options,
  familySchema.options,
];

/** Lets a later release add keys and words without failing a reader that validates with this one's schemas. */
function allowAdditions({ jsonSchema: node }: { jsonSchema: z.core.JSONSchema.BaseSchema }): void {
  if (node.additionalProperties === false) delete node.additionalProperties;
  const words = node.enum ?? (typeof node.const === "string" ? [node.const] : undefined);
  if (!words || FIXED_LISTS.some((list) => words.every((word) => list.includes(word)))) return;
  node.examples = words;
  delete node.enum;
  delete node.const;
}

export function jsonSchemas(): Record<string, object> {
  return Object.fromEntries(
    Object.entries(FORMATS).map(([format, [schema, title]]) => {
      // The input side leaves keys with defaults optional, and objects open unless they are strict.
      const override = HAND_WRITTEN.includes(format) ? undefined : allowAdditions;
      const { $schema, ...rest } = z.toJSONSchema(schema, { io: "input", override });
      return [format, { $schema, title, ...rest }];
    }),
  );
}
