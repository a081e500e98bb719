import { mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import puppeteer from "puppeteer-core";
import { MaskmeterError } from "../../analysis/errors.ts";
import type { Prefs } from "../../analysis/schemas/pet.ts";
import { screenOf } from "../../analysis/schemas/platform.ts";
import { formatPrefs } from "../pets/prefs-file.ts";
import { type Child, startChild } from "./child.ts";
import { within } from "./deadline.ts";
import {
  areSelfSigned,
  HANDS_OFF,
  hostAndPort,
  hostnamesOf,
  LAUNCH_SECONDS,
  type Launch,
  type RunningBrowser,
} from "./launch.ts";
import { ALLOW_POSITION, firefoxProvider } from "./position.ts";

/**
 * What a quiet, unattended start needs. Nothing here is visible to a page. Puppeteer's launcher and Firefox's
 * own automation defaults both weaken tracking protection, so neither is used.
 */
const UNATTENDED: Prefs = {
  "remote.prefs.recommended": false,
  // Only the profile's extensions, and the language packs beside the program. Never the system's.
  "extensions.enabledScopes": 5,
  "extensions.autoDisableScopes": 0,
  "extensions.update.enabled": false,
  "extensions.getAddons.cache.enabled": false,
  "xpinstall.signatures.required": false,
  "intl.locale.requested": "",
  // A simulated graphics card must not be trusted with drawing the window.
  "gfx.webrender.software": true,
  "gfx.canvas.accelerated": false,
  "webgl.force-enabled": true,
  // Reads userChrome.css.
  "toolkit.legacyUserProfileCustomizations.stylesheets": true,
  // Keeps a site's process while the other site has its turn, as reloading one site would.
  "dom.ipc.processReuse.unusedGraceMs": 10_000,
  // Spare processes would be started and never used.
  "dom.ipc.processPrelaunch.enabled": false,
  "app.normandy.enabled": false,
  "app.update.disabledForTesting": true,
  "browser.aboutwelcome.enabled": false,
  "browser.ml.enable": false,
  "browser.newtab.preload": false,
  "browser.newtabpage.enabled": false,
  "browser.pagethumbnails.capturing_disabled": true,
  "browser.preonboarding.enabled": false,
  "browser.region.network.url": "",
  "browser.sessionstore.resume_from_crash": false,
  "browser.shell.checkDefaultBrowser": false,
  // The second start would offer to restore the session, in a bar that shrinks the viewport.
  "browser.startup.couldRestoreSession.count": -1,
  "browser.startup.homepage_override.mstone": "ignore",
  "browser.startup.page": 0,
  "browser.topsites.contile.enabled": false,
  "browser.translations.enable": false,
  "browser.warnOnQuit": false,
  "datareporting.healthreport.uploadEnabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "datareporting.usage.uploadEnabled": false,
  // A page that the user has clicked on may open a window.
  "dom.disable_open_during_load": false,
  "dom.push.connection.enabled": false,
  "media.gmp-manager.updateEnabled": false,
  "messaging-system.rsexperimentloader.enabled": false,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.manage-offline-status": false,
  // Where user namespaces are withheld, as on Fargate, a warning bar would shrink the viewport.
  "security.sandbox.warn_unprivileged_namespaces": false,
  "termsofuse.bypassNotification": true,
  "toolkit.startup.max_resumed_crashes": -1,
  "toolkit.telemetry.enabled": false,
};

/** Uncaught errors go to the log, where those of extensions are read. */
const LOGGING: Prefs = { "browser.dom.window.dump.enabled": true, "devtools.console.stdout.chrome": false };

/** The window keeps its layout but is not drawn. In software, drawing it costs more than the page's probes do. */
const UNDRAWN_WINDOW = `body { opacity: 0 !important }
*, ::before, ::after { animation: none !important; transition: none !important }`;

/**
 * WebRTC may name an address, and send nothing. It cannot be held to loopback: `force_interface` gives way to the
 * default route. So Firefox's own NAT simulator drops every packet. With no servers and no hiding of addresses, it
 * also asks neither DNS nor mDNS.
 */
const SILENT_WEBRTC: Prefs = {
  "media.peerconnection.nat_simulator.block_udp": true,
  "media.peerconnection.nat_simulator.block_tcp": true,
  "media.peerconnection.nat_simulator.block_tls": true,
  "media.peerconnection.ice.tcp": false,
  "media.peerconnection.ice.obfuscate_host_addresses": false,
  "media.peerconnection.use_document_iceservers": false,
  "media.peerconnection.default_iceservers": "[]",
};

const ADDRESS_FILE = "WebDriverBiDiServer.json";

export async function launchFirefox(launch: Launch): Promise<RunningBrowser> {
  // The extensions that another browser ships are part of it.
  const prefs = {
    ...UNATTENDED,
    "extensions.installDistroAddons": !launch.isStock,
    ...ALLOW_POSITION.firefox,
    ...launch.prefs,
    ...firefoxProvider(launch.platform),
    ...declineEnglish(launch),
    ...LOGGING,
    ...confinement(launch),
  };
  await writeFile(join(launch.profile, "user.js"), formatPrefs(prefs));
  await mkdir(join(launch.profile, "chrome"), { recursive: true });
  await writeFile(join(launch.profile, "chrome/userChrome.css"), UNDRAWN_WINDOW);

  const { width, height } = screenOf(launch.platform);
  const headless = { MOZ_HEADLESS: "1", MOZ_HEADLESS_WIDTH: `${width}`, MOZ_HEADLESS_HEIGHT: `${height}` };
  const command = [
    launch.executable,
    "--no-remote",
    "--profile",
    launch.profile,
    "--remote-debugging-port=0",
    ...launch.flags,
    "about:blank",
  ];
  await rm(join(launch.profile, ADDRESS_FILE), { force: true });
  const child = startChild(
    command,
    { ...launch.env, ...(launch.env.DISPLAY ? {} : headless) },
    { onLog: launch.onLog },
  );
  try {
    const address = await within(
      LAUNCH_SECONDS,
      "starting Firefox",
      awaitAddress(child, launch),
      launch.signal,
    );
    const connecting = puppeteer.connect({
      ...HANDS_OFF,
      browserWSEndpoint: `${address}/session`,
      protocol: "webDriverBiDi",
      // Firefox has no switch for one certificate alone.
      acceptInsecureCerts: launch.siteKeyHash !== undefined || areSelfSigned(launch.sites),
    });
    return {
      child,
      remote: await within(LAUNCH_SECONDS, "connecting to Firefox", connecting, launch.signal),
    };
  } catch (error) {
    await child.stop();
    throw error;
  }
}

/**
 * With fingerprinting protection on, a Firefox in another language offers to ask for English pages, and loads nothing
 * until someone answers. Another browser may have an answer of its own as its default.
 */
function declineEnglish({ prefs, isStock }: Launch): Prefs {
  const [name, asks, declines] = ["privacy.spoof_english", 0, 1];
  return prefs[name] === asks || (isStock && !(name in prefs)) ? { [name]: declines } : {};
}

/** Some launchers discard all output, so the address is read from the profile. */
async function awaitAddress(child: Child, { profile }: Launch): Promise<string> {
  let isRunning = true;
  void child.exited.then(() => {
    isRunning = false;
  });
  for (; isRunning; await setTimeout(25)) {
    const text = await readFile(join(profile, ADDRESS_FILE), "utf8").catch(() => "");
    const [, port] = /"ws_port":\s*(\d+)\D/.exec(text) ?? [];
    if (port) return `ws://127.0.0.1:${port}`;
  }
  throw new MaskmeterError(child.describeExit());
}

function confinement({ proxyPort, sites, siteKeyHash, isNamed }: Launch): Prefs {
  return {
    "network.proxy.type": 1,
    "network.proxy.http": "127.0.0.1",
    "network.proxy.http_port": proxyPort,
    "network.proxy.ssl": "127.0.0.1",
    "network.proxy.ssl_port": proxyPort,
    "network.proxy.socks": "",
    "network.proxy.no_proxies_on": sites.map(hostAndPort).join(","),
    "network.proxy.allow_hijacking_localhost": true,
    // Without this, Firefox 140 cannot resolve sites under `localhost`.
    "network.proxy.testing_localhost_is_secure_when_hijacked": true,
    "network.proxy.allow_bypass": false,
    "network.proxy.failover_direct": false,
    "network.dns.localDomains": siteKeyHash ? hostnamesOf(sites).join(",") : "",
    "network.dns.disablePrefetch": true,
    // Tor Browser leaves names to its proxy, which the sites bypass. In AWS they have real names.
    "network.dns.disabled": false,
    "network.trr.mode": 5,
    // Another build may lack the simulator, and only a collector on this machine knows which addresses not to store.
    ...(!isNamed && siteKeyHash ? SILENT_WEBRTC : { "media.peerconnection.ice.proxy_only": true }),
  };
}
