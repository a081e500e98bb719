import { realpath } from "node:fs/promises";
import { join, resolve } from "node:path";
import type { Command } from "commander";
import { InputError } from "../../analysis/errors.ts";
import type { Gate, GateResult } from "../../analysis/gate.ts";
import type { Report } from "../../analysis/schemas/report.ts";
import { checkWritable, writeOutput } from "../../layers/output.ts";
import { inert, printJson, tell } from "../terminal.ts";

// Every command loads this file to declare its flags, so the rest is imported where it is used.

const RESULTS = ["report.json", "observations.jsonl", "outcomes.jsonl", "plan.json"];

/** The flags of `addDeliveryOptions`, as commander parses them. */
export interface DeliveryOptions {
  readonly json?: boolean;
  readonly failOn?: readonly string[];
  readonly against?: string;
  readonly markdown?: string;
  readonly csv?: string;
}

export interface Delivery {
  readonly json: boolean;
  readonly gates: readonly Gate[];
  readonly against?: Report;
  readonly markdown?: string;
  readonly csv?: string;
}

export function addDeliveryOptions(command: Command): Command {
  return addGateOptions(command.option("--json", "print the report as JSON"))
    .option("--against <report>", "an earlier report.json, or its folder, to compare with")
    .option("--csv <file>", "write the matrix of attributes by PETs as CSV");
}

export function addGateOptions(command: Command): Command {
  return command
    .option(
      "--fail-on <gates>",
      "exit 1 on any of: claims, leaks, regression, breakage (separated by commas)",
      (value: string, earlier: string[] = []) => [...earlier, ...value.split(",")],
    )
    .option("--markdown <file>", "write a summary for a pull request");
}

/**
 * Checks the flags before any browser starts. It also reads `--against` now, because the run may overwrite it.
 * Given the suite, it refuses a gate that the run could never pass.
 */
export async function prepareDelivery(
  options: DeliveryOptions,
  suite?: { readonly deepChecks: boolean; readonly costs?: boolean },
): Promise<Delivery> {
  const { against, markdown, csv } = options;
  const gates = await parseGates(options.failOn ?? []);
  for (const [flag, path] of Object.entries({ against, markdown, csv })) {
    if (path === "") throw new InputError(`--${flag}: the path is empty`);
  }
  if (gates.includes("regression") && against === undefined) {
    throw new InputError("--fail-on regression needs --against, with an earlier report to compare with");
  }
  if (gates.includes("leaks") && suite?.deepChecks === false) {
    throw new InputError("--fail-on leaks needs deepChecks, which the config turns off");
  }
  if (gates.includes("breakage") && suite?.costs === false) {
    throw new InputError("--fail-on breakage needs costs, which the config turns off");
  }
  const paths = [against, markdown, csv].flatMap((path) => (path === undefined ? [] : [resolve(path)]));
  if (new Set(paths).size < paths.length) {
    throw new InputError("--against, --markdown and --csv must each name a different file");
  }
  for (const path of [markdown, csv]) if (path !== undefined) await checkWritable(path);
  const { readReport } = await import("../../layers/reports.ts");
  const earlier = against === undefined ? undefined : await readReport(against);
  return { json: options.json ?? false, gates, against: earlier, markdown, csv };
}

/** Refuses a `--markdown` or `--csv` that names one of `inputs`, or the results in a folder among them. */
export async function protectInputs(
  { markdown, csv }: DeliveryOptions,
  inputs: readonly (string | undefined)[],
): Promise<void> {
  const locate = (path: string): Promise<string | undefined> => realpath(path).catch(() => undefined);
  const files = inputs.flatMap((path) => (path ? [path, ...RESULTS.map((name) => join(path, name))] : []));
  const taken = await Promise.all(files.map(locate));
  for (const [flag, path] of Object.entries({ markdown, csv })) {
    const target = path && (await locate(path));
    if (target && taken.includes(target)) throw new InputError(`--${flag} would overwrite the input ${path}`);
  }
}

/** Writes everything that was asked for, and then judges, so that a failed gate still leaves its evidence. */
export async function deliver(
  report: Report,
  delivery: Delivery,
  { out }: { readonly out?: string } = {},
): Promise<{ gatePassed: boolean }> {
  const { against, gates, markdown, csv } = delivery;
  const { checkGates } = await import("../../analysis/gate.ts");
  const gate = checkGates(report, gates, against);
  if (out !== undefined) await writeFolder(out, report, against);
  if (markdown !== undefined) {
    const { diffReports } = await import("../../analysis/diff/reports.ts");
    const { renderMarkdown } = await import("../../functions/report/render/markdown.ts");
    await writeOutput(
      markdown,
      renderMarkdown(report, { gate, diff: against && diffReports(against, report) }),
    );
  }
  if (csv !== undefined) {
    const { renderCsv } = await import("../../functions/report/render/csv.ts");
    await writeOutput(csv, renderCsv(report));
  }
  if (delivery.json) printJson(report);
  if (gates.length > 0) explainGate(gate);
  return { gatePassed: gate.passed };
}

async function parseGates(names: readonly string[]): Promise<Gate[]> {
  const { GATES } = await import("../../analysis/gate.ts");
  const gates = names.map((name) => {
    const gate = GATES.find((known) => known === name.trim().toLowerCase());
    if (gate) return gate;
    throw new InputError(`--fail-on: unknown gate ${JSON.stringify(name)}; allowed: ${GATES.join(", ")}`);
  });
  return [...new Set(gates)];
}

async function writeFolder(folder: string, report: Report, against: Report | undefined): Promise<void> {
  const { readEarlierRuns } = await import("../../layers/reports.ts");
  const { reportFiles, schemaFiles } = await import("../../functions/report/render/files.ts");
  const { history, previous, problems } = await readEarlierRuns(folder, report);
  for (const problem of problems) tell(`Left out of the trend: ${problem}`);
  const files = [...reportFiles(report, { previous: against ?? previous, history }), ...schemaFiles()];
  for (const { name, body } of files) await writeOutput(join(folder, name), body);
}

function explainGate({ gates, passed, failures, warnings }: GateResult): void {
  tell(`\nGate ${passed ? "passed" : "failed"} (${gates.join(", ")})`);
  // Made inert one by one, since a line break in a PET's text could pass for a line of ours, or of a CI system's.
  for (const failure of failures) tell(`  - ${inert(failure)}`);
  for (const warning of warnings) tell(`  note: ${inert(warning)}`);
}
