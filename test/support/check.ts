import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import puppeteer from "puppeteer-core";
import { expect, onTestFinished, vi } from "vitest";
import { startChild } from "../../layers/driver/child.ts";
import { inspectMachine } from "../../layers/driver/machine.ts";
import { startProxy } from "../../layers/driver/proxy.ts";
import { scratch, startCli } from "./run-cli.ts";

const PATIENCE = { timeout: 600_000 };

/** Starts `maskmeter check`, and waits for its two addresses. */
export async function startCheck(args: string[], options = {}, out = join(scratch(), "out")) {
  const cli = startCli(["check", "--out", out, ...args], options);
  onTestFinished(() => void cli.child.kill());
  const addresses = await vi.waitUntil(
    () => {
      const found = cli.output.stderr.match(/^http:\S+$/gm);
      return found?.length === 2 && found;
    },
    { timeout: 60_000 },
  );
  const says = (text: string, times = 1) =>
    vi.waitFor(
      () => expect(cli.output.stderr.split(text).length, cli.output.stderr).toBeGreaterThan(times),
      PATIENCE,
    );
  return { ...cli, out, addresses, says };
}

/** Opens a browser on an address, as a person would: with no driver. Its calls to other hosts end at a dead proxy. */
export async function openByAddress(
  browser: "firefox" | "chromium",
  address: string,
  { prefs = {}, flags = [], env = {}, folder = scratch(), executable = inspectMachine()[browser] } = {},
) {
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
  const child = startChild([executable, "--headless", ...own[browser], ...flags, address], {
    PATH: "/usr/bin:/bin",
    HOME: folder,
    ...env,
  });
  onTestFinished(() => child.stop().then(proxy.close));
  return child;
}

/** A Chromium whose tab the test can reload and resize, as a person's keys and pointer would. */
export async function openWithHands(flags: string[]) {
  const folder = scratch();
  await openByAddress("chromium", "about:blank", { folder, flags: [...flags, "--remote-debugging-port=0"] });
  const file = join(folder, "DevToolsActivePort");
  const port = await vi.waitUntil(
    () => existsSync(file) && readFileSync(file, "utf8").split("\n")[0],
    PATIENCE,
  );
  const browser = await puppeteer.connect({ browserURL: `http://127.0.0.1:${port}`, defaultViewport: null });
  const [tab] = await browser.pages();
  const hands = await tab.createCDPSession();
  /** Does `act` to a page that is being measured. Its result is held back meanwhile, so that it cannot move on. */
  async function duringReading(act: () => Promise<unknown>) {
    const held = new Promise((resolve) => hands.once("Fetch.requestPaused", resolve));
    await hands.send("Fetch.enable", { patterns: [{ urlPattern: "*/result" }] });
    await held;
    await act();
    await hands.send("Fetch.disable");
  }
  return { hands, duringReading };
}
