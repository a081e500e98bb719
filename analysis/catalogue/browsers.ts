import type { CatalogueEntry } from "./entry.ts";

function installFrom(site: string): string {
  return `install it from ${site}, or give this PET an "executable" with the path of its program`;
}

/** Browsers that are PETs in themselves. Each is compared with the stock browser of its family. */
export const BROWSERS: readonly CatalogueEntry[] = [
  {
    pet: {
      id: "tor-browser",
      name: "Tor Browser",
      browser: "firefox",
      executable: "tor-browser",
      // The two sites cannot be reached through Tor, and it is the browser that is measured, not the network.
      // The driver replaces its proxy, and turns on the DNS that it ships without.
      prefs: { "extensions.torlauncher.start_tor": false, "privacy.spoof_english": 1 },
      claims: ["fonts", "screen.width", "screen.height", "window.innerSize"],
    },
    description: "Makes its users look alike. Measured without the Tor network.",
    tried: false,
    documentation: "https://tb-manual.torproject.org/lt/anti-fingerprinting",
    install:
      'unpack it from torproject.org, and give this PET an "executable" with the path of its Browser/firefox',
  },
  {
    pet: {
      id: "mullvad-browser",
      name: "Mullvad Browser",
      browser: "firefox",
      executable: "mullvad-browser",
      prefs: { "privacy.spoof_english": 1 },
      claims: ["timezone.offset", "timezone.name", "fonts", "window.innerSize", "mediaDevices"],
    },
    description: "Tor Browser's protections, without the Tor network.",
    tried: false,
    documentation: "https://mullvad.net/en/browser/hard-facts",
    install: installFrom("mullvad.net/browser"),
  },
  {
    pet: {
      id: "librewolf",
      name: "LibreWolf",
      browser: "firefox",
      executable: "librewolf",
      prefs: { "privacy.spoof_english": 1 },
      claims: ["canvas", "timezone.offset", "timezone.name", "media.colorScheme", "window.innerSize"],
    },
    description: "Firefox with resistFingerprinting on. It asks for each site before it allows WebGL.",
    tried: false,
    documentation: "https://gitlab.com/librewolf-community/settings/-/wikis/FAQ",
    install: installFrom("librewolf.net"),
  },
  {
    pet: {
      id: "brave",
      name: "Brave",
      browser: "chromium",
      executable: "brave-browser",
      claims: ["canvas", "canvas.encoded", "audio"],
    },
    description: "Adds noise that changes with the site and the session.",
    tried: false,
    documentation: "https://github.com/brave/brave-browser/issues/8787",
    install: installFrom("brave.com/linux"),
  },
];
