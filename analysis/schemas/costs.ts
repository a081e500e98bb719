import { z } from "zod";

export const taskOutcomeSchema = z.enum(["works", "broken", "slow", "untested"]);
export type TaskOutcome = z.infer<typeof taskOutcomeSchema>;

const taskResultSchema = z.object({
  outcome: taskOutcomeSchema,
  title: z.string().optional().describe('What a user does, such as "uploading a picture".'),
  detail: z.string().optional().describe("What a user would see, or why the task is untested."),
  reproduce: z
    .string()
    .optional()
    .describe("Of a broken or slow task: JavaScript for the browser's console."),
  slowdown: z
    .number()
    .optional()
    .describe("Its time with the PET over its time without, on the same machine."),
  unsettled: z
    .boolean()
    .optional()
    .describe("It is untested for want of evidence, and not because the stock browser fails it too."),
  accepted: z.boolean().optional().describe("The config accepts breaks:<task>, so it fails no gate."),
});
export type TaskResult = z.infer<typeof taskResultSchema>;

/** What a PET breaks and slows. Costs stand apart from findings and causes. */
export const costsSchema = z.object({
  tasks: z.record(z.string(), taskResultSchema),
  removed: z.array(z.string()).describe("APIs that the baseline has and the PET takes away."),
});
export type Costs = z.infer<typeof costsSchema>;

/** The id by which a config accepts that a task is broken or slow. */
export function acceptanceOf(task: string): string {
  return `breaks:${task}`;
}

export function isCost({ outcome }: Pick<TaskResult, "outcome">): boolean {
  return outcome === "broken" || outcome === "slow";
}
