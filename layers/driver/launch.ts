import type { Browser as Remote } from "puppeteer-core";
import type { Prefs } from "../../analysis/schemas/pet.ts";
import type { Platform } from "../../analysis/schemas/platform.ts";
import type { Child, Environment } from "./child.ts";
import type { Machine } from "./machine.ts";

/** Everything that one start of a browser depends on. */
export interface Launch {
  readonly machine: Machine;
  readonly executable: string;
  readonly embedded: boolean;
  /** False for a browser that is itself a PET, or its baseline. */
  readonly isStock: boolean;
  /** The PET or its baseline names the program, even if that is the stock one. */
  readonly isNamed?: boolean;
  readonly platform: Platform;
  readonly env: Environment;
  readonly profile: string;
  /** False if the profile has been used before. */
  readonly fresh: boolean;
  /** The platform's emulation, then the PET's own. */
  readonly prefs: Prefs;
  readonly flags: readonly string[];
  readonly proxyPort: number;
  /** The only origins that the browser reaches without the proxy. */
  readonly sites: readonly string[];
  /**
   * Given for sites that this machine serves under names of its own making. The browser then looks for them on
   * loopback, and trusts the certificate whose public key has this SHA-256, in base64.
   */
  readonly siteKeyHash?: string;
  /** Hears each line that the browser logs. */
  onLog(line: string): void;
  readonly signal?: AbortSignal;
}

export interface RunningBrowser {
  readonly child: Child;
  readonly remote: Remote;
}

export const LAUNCH_SECONDS = 90;

/** Puppeteer's defaults would resize the window, and watch requests in ways that a PET can notice. */
export const HANDS_OFF = {
  defaultViewport: null,
  networkEnabled: false,
  issuesEnabled: false,
  protocolTimeout: 900_000,
} as const;

export function hostAndPort(origin: string): string {
  const { hostname, port, protocol } = new URL(origin);
  return `${hostname}:${port || (protocol === "https:" ? 443 : 80)}`;
}

export function hostnamesOf(sites: readonly string[]): string[] {
  return sites.map((site) => new URL(site).hostname);
}

/** Firefox's own protocol, for the commands that Puppeteer lacks or narrows. */
export interface BidiRemote {
  readonly connection: {
    send<Result>(method: string, parameters: object): Promise<{ result: Result }>;
  };
}

/** No authority signs for a name under `localhost`, so a site there that speaks TLS has a certificate of its own. */
export function areSelfSigned(sites: readonly string[]): boolean {
  return sites.length > 0 && sites.every((site) => /^https:\/\/[\w-]+\.localhost:\d+$/.test(site));
}
