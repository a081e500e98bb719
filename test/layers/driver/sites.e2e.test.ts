import { expect, test } from "vitest";
import { WORKER_PATH } from "../../../functions/collect/protocol.ts";
import { drive } from "../../support/drive.ts";

/** What the page needs of a site. Evaluated on the second one. */
const ABILITIES = `(async () => {
  const otherSite = location.href.replace("//b.", "//a.");
  const registration = await navigator.serviceWorker.register("${WORKER_PATH}", { scope: "/none/" });
  return {
    site: location.protocol + location.hostname,
    isSecure: isSecureContext,
    hasServiceWorker: Boolean(registration.installing ?? registration.active),
    reachesOtherSite: await fetch(otherSite, { mode: "no-cors" }).then(() => true, () => false),
  };
})()`;

const OTHER_KEY = `--ignore-certificate-errors-spki-list=${"A".repeat(43)}=`;
const HARDENED = {
  "dom.security.https_only_mode": true,
  "security.OCSP.require": true,
  "security.cert_pinning.enforcement_level": 2,
  "network.dns.localDomains": "printer.example",
  "network.dns.disabled": true,
};

test.each([
  ["Firefox", "desktop", { browser: "firefox", prefs: HARDENED }],
  ["Chromium", "desktop", { browser: "chromium", flags: [OTHER_KEY] }],
  ["the embedded Chromium", "headless", { browser: "chromium", flags: [OTHER_KEY] }],
] as const)(
  "%s finds and trusts the two sites, whatever the PET says of names and keys",
  async (_, runner, pet) => {
    const profile = await drive(pet, { runner });
    expect(await profile.ask(ABILITIES)).toEqual({
      site: "https:b.example",
      isSecure: true,
      hasServiceWorker: true,
      reachesOtherSite: true,
    });
  },
);
