import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { drive } from "../../support/drive.ts";
import { writeExtension } from "../../support/extension.ts";

async function listen() {
  const seen = { connections: 0, paths: [] as string[] };
  const server = createServer((request, response) => {
    seen.paths.push(request.url);
    response.end();
  });
  server.on("connection", () => seen.connections++);
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return { seen, port: (server.address() as AddressInfo).port };
}

/** Each way to send all traffic through the proxy at `port`. */
const SETS_IN_FIREFOX = `
  browser.proxy.onError.addListener(() => {});
  await browser.proxy.settings.set({ value: { proxyType: "manual", http: "127.0.0.1:" + port, httpProxyAll: true } });
  browser.proxy.onRequest.addListener(() => ({ type: "http", host: "127.0.0.1", port }), { urls: ["<all_urls>"] });`;
const SETS_IN_CHROMIUM = `
  chrome.proxy.onProxyError.addListener(() => {});
  const rules = { singleProxy: { host: "127.0.0.1", port }, bypassList: ["<-loopback>"] };
  await new Promise((done) => chrome.proxy.settings.set({ value: { mode: "fixed_servers", rules } }, done));`;

const PAGE = '<!doctype html><meta charset="utf-8"><script src="vpn.js"></script>';

test.each([
  ["firefox", "scripts", { scripts: ["vpn.js"] }],
  ["firefox", "a page", { page: "vpn.html" }],
  ["chromium", "a service worker", { service_worker: "vpn.js" }],
  ["chromium", "a module", { service_worker: "vpn.js", type: "module" }],
] as const)(
  "in %s, an extension with %s runs, and its proxy is never used",
  async (browser, _, background) => {
    const [ownProxy, listed] = [await listen(), await listen()];
    const script = `(async (port) => {
    chrome.proxy.settings.onChange.addListener(() => {});
    ${browser === "firefox" ? SETS_IN_FIREFOX : SETS_IN_CHROMIUM}
    await fetch("http://127.0.0.1:" + port + "/unlisted");
    await fetch("http://127.0.0.1:${listed.port}/ran-to-its-end");
  })(${ownProxy.port});`;
    const access =
      browser === "firefox"
        ? { manifest_version: 2, permissions: ["proxy", "<all_urls>"] }
        : { permissions: ["proxy"], host_permissions: ["<all_urls>"] };
    const profile = await drive({
      browser,
      extension: writeExtension({ ...access, background }, { "vpn.js": script, "vpn.html": PAGE }),
      hosts: [`127.0.0.1:${listed.port}`],
    });

    await profile.session(() =>
      expect
        .poll(() => listed.seen.paths.length + ownProxy.seen.connections, { timeout: 60_000 })
        .not.toBe(0),
    );
    expect(ownProxy.seen.connections).toBe(0);
    expect(listed.seen.paths).toEqual(["/ran-to-its-end"]);
    expect(await profile.remarks()).toEqual({ notes: [expect.stringContaining('"proxy" permission')] });
  },
);
