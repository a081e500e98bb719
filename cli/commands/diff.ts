import type { Command } from "commander";
import type { Diff } from "../../analysis/schemas/diff.ts";
import {
  addGateOptions,
  type DeliveryOptions,
  deliver,
  prepareDelivery,
  protectInputs,
} from "../output/write-report.ts";
import { inert, print, printJson } from "../terminal.ts";

export function registerDiff(program: Command): void {
  const command = program
    .command("diff")
    .description("list the verdicts, findings and costs that changed between two reports")
    .argument("<old>", "the earlier report.json, or its folder")
    .argument("<new>", "the later one")
    .option("--json", "print the changes as JSON");
  addGateOptions(command).action(diff);
}

async function diff(oldPath: string, newPath: string, options: DeliveryOptions): Promise<void> {
  const { diffReports } = await import("../../analysis/diff/reports.ts");
  const { readReport } = await import("../../layers/reports.ts");
  await protectInputs(options, [oldPath, newPath]);
  const delivery = await prepareDelivery({ ...options, json: false, against: oldPath });
  const newer = await readReport(newPath);
  const changes = diffReports(delivery.against ?? (await readReport(oldPath)), newer);
  if (options.json) printJson(changes);
  else print((await describeDiff(changes)).map(inert).join("\n"));
  const { gatePassed } = await deliver(newer, delivery);
  if (!gatePassed) process.exitCode = 1;
}

async function describeDiff(changes: Diff): Promise<string[]> {
  const { describeChanges, describeCircumstance, EFFECT_NAMES, summarizeDiff } = await import(
    "../../analysis/diff/wording.ts"
  );
  const blocks = changes.pets.map((pet) => [
    `${pet.id} (${pet.browser})`,
    ...pet.versions.map((change) => `  ${describeCircumstance(change)}`),
    ...describeChanges(pet).map(({ effect, text }) => `  ${EFFECT_NAMES[effect].padEnd(14)} ${text}`),
  ]);
  const run = [
    "The run",
    ...changes.circumstances.map((change) => `  ${describeCircumstance(change)}`),
    ...changes.added.map((id) => `  added: ${id}`),
    ...changes.removed.map((id) => `  removed: ${id}`),
  ];
  const filled = [run, ...blocks].filter((block) => block.length > 1);
  return [...filled.flatMap((block) => [...block, ""]), summarizeDiff(changes)];
}
