import { once } from "node:events";
import type { Command } from "commander";
import { messageOf } from "../../analysis/errors.ts";
import { adviseOnRoom, lackOfRoom } from "../../layers/full-disk.ts";
import { wholeNumber } from "../options.ts";
import { type Interrupted, interruptible } from "../run/interrupt.ts";
import { print, tell } from "../terminal.ts";
import { CONTRIBUTIONS_FOLDER } from "./contributions.ts";

const HOUR = 60 * 60 * 1000;

interface ServeOptions {
  readonly config?: string;
  readonly port: number;
  readonly contributions: string;
}

export function registerServe(program: Command): void {
  program
    .command("serve")
    .description("show your own browser its fingerprint, on this machine only")
    .option("--config <file>", "with collectPopulation: true, visitors can contribute their fingerprint")
    .option("--port <n>", "0 takes any free port", wholeNumber(0, 65_535), 0)
    .option("--contributions <folder>", "where contributions are kept", CONTRIBUTIONS_FOLDER)
    .action(async (options: ServeOptions) => {
      process.exitCode = await interruptible((signal) => serve(options, signal)).catch((error: unknown) => {
        throw adviseOnRoom(error);
      });
    });
}

async function serve(
  { config, port, contributions: folder }: ServeOptions,
  signal: AbortSignal,
): Promise<number> {
  const { serveCollector } = await import("../../functions/collect/loopback.ts");
  const { loadSuite } = await import("../../layers/config.ts");
  const { ContributionFolder } = await import("../../layers/stores/contribution-folder.ts");
  const { collectPopulation } = await loadSuite(config);
  const onError = errorTeller();
  const contributions = collectPopulation ? new ContributionFolder(folder) : undefined;
  const stopSweeping = await contributions?.open(onError);
  // There is no run, so no ticket is valid.
  const store = { findGrant: async () => undefined, putObservations: async () => {} };
  const server = await serveCollector({ store, contributions, port, onError });

  // Unlike a.localhost, this name resolves in every browser.
  print(`http://localhost:${new URL(server.sites[0]).port}/`);
  const kept = contributions ? `Contributions are kept in ${folder}.` : "Nothing is stored.";
  tell(`Open that address in your browser. ${kept} Ctrl-C stops the server.`);
  if (!signal.aborted) await once(signal, "abort");
  stopSweeping?.();
  await server.close();
  return (signal.reason as Interrupted).exitCode;
}

/** A full disk fails every contribution, so it is told once an hour. It must not stop visitors from withdrawing. */
function errorTeller(): (error: unknown) => void {
  let quietUntil = 0;
  return (error) => {
    if (!lackOfRoom(error)) return tell(`maskmeter: ${messageOf(error)}`);
    if (Date.now() < quietUntil) return;
    quietUntil = Date.now() + HOUR;
    tell(
      `maskmeter: ${messageOf(error)}. Contributions are refused until there is room; withdrawals still work.`,
    );
  };
}
