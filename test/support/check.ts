import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { startChild } from "../../layers/driver/child.ts";
import { inspectMachine } from "../../layers/driver/machine.ts";
import { startProxy } from "../../layers/driver/proxy.ts";
import { scratch, startCli } from "./run-cli.ts";

/** Starts `maskmeter check`, and waits for its two addresses. */
export async function startCheck(args: string[], options = {}) {
  const out = join(scratch(), "out");
  const cli = startCli(["check", "--out", out, ...args], options);
  onTestFinished(() => void cli.child.kill());
  const addresses = await vi.waitUntil(
    () => {
      const found = cli.output.stderr.match(/^http:\S+$/gm);
      return found?.length === 2 && found;
    },
    { timeout: 60_000 },
  );
  return { ...cli, out, addresses };
}

/** Opens a browser on an address, as a person would: with no driver. Its calls to other hosts end at a dead proxy. */
export async function openByAddress(
  browser: "firefox" | "chromium",
  address: string,
  { prefs = {}, flags = [], env = {} } = {},
) {
  const folder = scratch();
  const proxy = await startProxy([]);
  const quiet = {
    "network.proxy.type": 1,
    "network.proxy.http": "127.0.0.1",
    "network.proxy.http_port": proxy.port,
    "network.proxy.ssl": "127.0.0.1",
    "network.proxy.ssl_port": proxy.port,
    "network.proxy.allow_bypass": false,
    "network.connectivity-service.enabled": false,
    "network.dns.disablePrefetch": true,
    "network.trr.mode": 5,
    "browser.preonboarding.enabled": false,
    // Debian gives every profile its packaged extensions, which start at no set time.
    "extensions.enabledScopes": 5,
    "datareporting.policy.dataSubmissionEnabled": false,
  };
  const lines = Object.entries({ ...quiet, ...prefs }).map(
    ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});`,
  );
  writeFileSync(join(folder, "user.js"), lines.join("\n"));
  const own = {
    firefox: ["--no-remote", "--profile", folder],
    chromium: [
      `--user-data-dir=${folder}`,
      `--proxy-server=http://127.0.0.1:${proxy.port}`,
      "--disable-background-networking",
      ...(process.getuid() === 0 ? ["--no-sandbox"] : []),
    ],
  };
  const child = startChild([inspectMachine()[browser], "--headless", ...own[browser], ...flags, address], {
    PATH: "/usr/bin:/bin",
    HOME: folder,
    ...env,
  });
  onTestFinished(() => child.stop().then(proxy.close));
  return child;
}
