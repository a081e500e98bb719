import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer as createWebServer } from "node:http";
import { createServer } from "node:net";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { openByAddress, startCheck } from "../support/check.ts";
import { drive } from "../support/drive.ts";
import { installFirefox } from "../support/other-firefox.ts";
import { readJsonLines, scratch } from "../support/run-cli.ts";
import { attributesThatAre } from "../support/verdicts.ts";

const UBLOCK = "uBlock0@raymondhill.net";
/** As Brave's default lists have them. */
const AGAINST_LOCALHOST = [
  "||localhost^$third-party,domain=~127.0.0.1|~[::1]|~[::ffff:7f00:1]",
  "||127.0.0.1^$third-party,domain=~localhost|~[::1]|~[::ffff:7f00:1]",
];

/** Firefox finds `localhost` by itself. Any other name takes the system's resolver, as a deployment's sites do. */
const [, RESOLVED_NAME] =
  /^127\.0\.0\.1[ \t]+(?!\S*localhost)(\S+)/m.exec(readFileSync("/etc/hosts", "utf8")) ?? [];

let installed: string | undefined;
/** The version that Tor Browser is built on. */
const firefox140 = () => (installed ??= installFirefox("firefox=140.*"));

/** A profile with Debian's uBlock Origin, which has these filters and no others. */
function withFilters(filters: string[]) {
  const folder = scratch();
  const write = (place: string, name: string, text: string) => {
    mkdirSync(join(folder, place), { recursive: true });
    writeFileSync(join(folder, place, name), text);
  };
  write(
    "extensions",
    UBLOCK,
    `/usr/share/mozilla/extensions/{ec8030f7-c20a-464f-9b0e-13a3a9e97384}/${UBLOCK}`,
  );
  const data = { toOverwrite: { filters, filterLists: ["user-filters"] } };
  write(
    ".mozilla/managed-storage",
    `${UBLOCK}.json`,
    JSON.stringify({ name: UBLOCK, description: "", type: "storage", data }),
  );
  return folder;
}

test("Firefox is measured with and without resistFingerprinting, behind Brave's rule against localhost", async () => {
  const check = await startCheck(["--name", "hardened"]);
  const env = { TZ: "Asia/Dhaka" };
  await openByAddress("firefox", check.addresses[0], { env });
  await openByAddress("firefox", check.addresses[1], {
    env,
    folder: withFilters(AGAINST_LOCALHOST),
    prefs: {
      "privacy.resistFingerprinting": true,
      "extensions.autoDisableScopes": 0,
      "xpinstall.signatures.required": false,
    },
  });
  const { code, stderr } = await check.finished;
  expect([code, stderr]).toEqual([0, expect.stringContaining("With the PET: this browser blocks")]);

  const [pet] = JSON.parse(readFileSync(join(check.out, "report.json"), "utf8")).pets;
  expect(pet).toMatchObject({ id: "hardened", browser: "firefox", status: "ok" });
  expect(attributesThatAre("masked", pet)).toEqual(expect.arrayContaining(["timezone.offset", "canvas"]));
  expect(attributesThatAre("masked", pet)).not.toContain("header.order");
  // With no follow-ups, a busy machine can leave it untested.
  expect(pet.costs.tasks["frame-messages"].outcome).not.toBe("broken");
  const contexts = readJsonLines(join(check.out, "observations.jsonl"))
    .filter((line) => line.pet && !line.unread)
    .map((line) => line.context);
  expect(contexts).toEqual(expect.arrayContaining(["worker", "third-party-frame", "strict-csp"]));
});

test("with Tor Browser's network prefs, Firefox 140 reaches the sites once the pref that we name is off", async () => {
  let asked = "";
  const socks = createServer((socket) =>
    socket
      .on("error", () => {})
      .once("data", () => {
        socket.write(Buffer.from([5, 0]));
        socket.once("data", (request) => {
          asked += request;
          socket.destroy();
        });
      }),
  );
  await once(socks.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void socks.close());
  const prefs = {
    "network.proxy.http": "",
    "network.proxy.ssl": "",
    "network.proxy.socks": "127.0.0.1",
    "network.proxy.socks_port": socks.address().port,
    "network.proxy.socks_remote_dns": true,
    "network.proxy.no_proxies_on": "",
    "network.proxy.allow_hijacking_localhost": true,
    "network.proxy.failover_direct": false,
    "network.dns.disabled": true,
    "dom.security.https_only_mode": true,
  };
  const executable = firefox140();
  const check = await startCheck([]);
  const asShipped = await openByAddress("firefox", check.addresses[1], { executable, prefs });
  await vi.waitUntil(() => asked.includes("localhost"), { timeout: 600_000 });
  await asShipped.stop();
  expect(check.output.stderr).not.toContain("With the PET: reading");

  const [, named] = /you set (\S+) to false/.exec(check.output.stderr);
  await openByAddress("firefox", check.addresses[1], { executable, prefs: { ...prefs, [named]: false } });
  // The first page begins only once it has fetched from both sites.
  await check.says("With the PET: reading");
});

test.runIf(RESOLVED_NAME)("a browser that ships with DNS off finds sites that have real names", async () => {
  const server = createWebServer((_, response) => response.end("<title>arrived</title>"));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const executable = firefox140();
  const defaults = join(dirname(executable), "defaults/pref");
  mkdirSync(defaults, { recursive: true });
  writeFileSync(join(defaults, "no-dns.js"), 'pref("network.dns.disabled", true);');
  const site = `http://${RESOLVED_NAME}:${server.address().port}`;
  const profile = await drive(
    { browser: "firefox", executable },
    { sites: [site, site], siteKeyHash: undefined },
  );
  expect(await profile.session(({ page }) => page.goto(site).then(() => page.title()))).toBe("arrived");
});
