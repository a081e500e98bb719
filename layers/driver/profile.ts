import { cp, mkdir } from "node:fs/promises";
import { join } from "node:path";
import { PetError } from "../../analysis/errors.ts";
import type { Browser, Runner } from "../../analysis/schemas/names.ts";
import type { Pet, Prefs } from "../../analysis/schemas/pet.ts";
import type { Outcome } from "../../analysis/schemas/plan.ts";
import type { Platform } from "../../analysis/schemas/platform.ts";
import type { Traits } from "../../analysis/schemas/survey.ts";
import type { SweepStep } from "../../analysis/schemas/sweep.ts";
import { listNames } from "../pets/list-names.ts";
import { extensionsOf } from "../pets/partners.ts";
import type { PreparedPet } from "../pets/prepared.ts";
import { launchChromium } from "./chromium.ts";
import { chromiumInstaller } from "./chromium-extension.ts";
import { within } from "./deadline.ts";
import { openDisplay } from "./display.ts";
import { emulationSettings, sweepSettings } from "./emulation.ts";
import { simulatePlatform } from "./environment.ts";
import { launchFirefox } from "./firefox.ts";
import { firefoxInstaller } from "./firefox-extension.ts";
import { warmFirefoxProfile } from "./firefox-warmth.ts";
import { genuineSettings } from "./genuine.ts";
import { LAUNCH_SECONDS, type RunningBrowser } from "./launch.ts";
import { findStockBrowser, type Machine, unwrap, versionOf } from "./machine.ts";
import { withoutConfinement } from "./own-prefs.ts";
import { placeChromium } from "./position.ts";
import { openPrivateInChromium, openPrivateInFirefox } from "./private-window.ts";
import { startProxy } from "./proxy.ts";
import { setInChromium, setInFirefox } from "./real-values.ts";
import { openErrorLog } from "./script-errors.ts";
import { openTab, type Tab } from "./tab.ts";
import { findUnknownPrefs } from "./unknown-prefs.ts";
import { describeUserScripts } from "./user-scripts.ts";

export interface ProfileOptions {
  readonly machine: Machine;
  readonly browser: Browser;
  readonly runner: Runner;
  readonly platform: Platform;
  /** The steps that its session will set. */
  readonly sweep?: readonly SweepStep[];
  /** The traits that its platform was given. */
  readonly genuine?: Traits;
  /** Absent for the baseline. */
  readonly pet?: Pick<Pet, "prefs" | "flags" | "hosts">;
  readonly prepared?: PreparedPet;
  /** The origins that the browser may reach. */
  readonly sites: readonly string[];
  /** See `Launch`. */
  readonly siteKeyHash?: string;
  /** An empty folder that the caller removes. */
  readonly folder: string;
  /** Starts from an empty profile, not from the warmed one. */
  readonly cold?: boolean;
  readonly signal?: AbortSignal;
}

/** One install: a clean profile on a simulated platform, with or without a PET. */
export interface Profile {
  readonly browserVersion: string;
  /** Starts the browser, hands over its tab, and quits. Nothing is left running, whatever happens. */
  session<Result>(
    use: (tab: Tab, controls: Controls) => Promise<Result>,
    options?: SessionOptions,
  ): Promise<Result>;
  /** Where the own pages of its extension, or of a partner's, are after the first session. */
  extensionOrigin(partner?: string): Promise<string>;
  /** What the PET's scripts have thrown in all sessions so far, and what the browser made of its settings. */
  remarks(further?: readonly string[]): Promise<Remarks>;
}

export interface SessionOptions {
  readonly opensOwnPages?: boolean;
  /** Nothing will read the profile afterwards, so the browser is stopped without saving it. */
  readonly isThrownAway?: boolean;
}

/** What else can be done with a running browser. */
export interface Controls {
  /** Gives the browser other real values, and resolves to the tab that has them. */
  sweep(step: SweepStep): Promise<Tab>;
  /** Needs a session that `opensOwnPages`. Resolves to nothing if this browser cannot be made to open one. */
  openPrivateWindow(): Promise<Tab | undefined>;
  /** Closes the tab, which may hang, and resolves to a fresh one. */
  replaceTab(): Promise<Tab>;
  /** Errors that the PET throws from now on are not listed. */
  stopListening(): void;
}

export type Remarks = Pick<Outcome, "errors" | "notes">;

const DRIVERS = {
  firefox: {
    launch: launchFirefox,
    installer: firefoxInstaller,
    set: setInFirefox,
    openPrivate: openPrivateInFirefox,
  },
  chromium: {
    launch: launchChromium,
    installer: chromiumInstaller,
    set: setInChromium,
    openPrivate: openPrivateInChromium,
  },
};
const QUIT_SECONDS = 70;
const LOST_PROXY =
  'An extension ran without its "proxy" permission, since maskmeter confines the browser. Its calls to that API did nothing, so what it does through a proxy was not measured.';

export async function createProfile(options: ProfileOptions): Promise<Profile> {
  const { machine, browser, runner, platform, pet, prepared, sites, siteKeyHash, folder, signal } = options;
  const stock = await findStockBrowser(machine, browser, runner);
  if (!stock) throw new PetError("skipped", `this machine has no ${runner} ${browser}`);
  const { embedded } = stock;
  const executable = prepared?.executable ? unwrap(prepared.executable) : stock.executable;

  // The emulation follows the stock browser's version, so that it is the same in both arms.
  const emulation = emulationSettings(browser, platform.emulate ?? {}, Number.parseInt(stock.version, 10));
  emulation.push(
    ...sweepSettings(browser, options.sweep ?? []),
    ...genuineSettings(browser, options.genuine),
  );
  const own = withoutConfinement(browser, { ...prepared?.prefs, ...pet?.prefs });
  const prefs: Prefs = Object.assign({}, ...emulation.map((setting) => setting.prefs), own.prefs);
  const flags = [...emulation.flatMap((setting) => setting.flags ?? []), ...(pet?.flags ?? [])];

  const profile = join(folder, "profile");
  await mkdir(profile);
  if (browser === "firefox" && executable === stock.executable && !options.cold)
    await warmFirefoxProfile(profile, stock, async (scratch, wait) => {
      const bare = { machine, browser, runner, platform: { id: "bare" }, sites: [], signal };
      const first = await createProfile({ ...bare, folder: scratch, cold: true });
      await first.session(() => wait(join(scratch, "profile"), signal));
      return join(scratch, "profile");
    });
  if (prepared?.profile) await cp(prepared.profile.state, profile, { recursive: true });

  const extensions = extensionsOf(prepared);
  const driver = DRIVERS[browser];
  const installer = embedded
    ? undefined
    : driver.installer(extensions, { folder, profile, allowOthers: Boolean(prepared?.executable) });
  Object.assign(prefs, await installer?.prepare());
  const log = openErrorLog(
    browser,
    extensions.map(({ manifest }) => manifest),
  );
  let fresh = true;

  return {
    browserVersion:
      executable === stock.executable ? stock.version : await versionOf(executable).catch(() => "unknown"),
    extensionOrigin: async (id) =>
      (await installer?.origin(extensions.findIndex(({ partner }) => partner === id))) ?? "",

    async remarks(further = []) {
      const names = Object.keys(own.prefs).filter(
        (name) => !name.startsWith("_") && !prepared?.savedPrefs?.includes(name),
      );
      const unknown = names.length > 0 ? await findUnknownPrefs(browser, executable, names) : [];
      const notes = [
        ...(prepared?.notes ?? []),
        ...own.notes,
        ...(extensions.some(({ lostProxy }) => lostProxy) ? [LOST_PROXY] : []),
        ...describeUserScripts(browser, extensions),
        ...describeUnknown(unknown),
        ...further,
      ];
      return {
        ...(extensions.length > 0 && log.errors.length > 0 && { errors: [...log.errors] }),
        ...(notes.length > 0 && { notes }),
      };
    },

    async session(use, { opensOwnPages = false, isThrownAway = false } = {}) {
      const cleanUps: (() => Promise<void> | undefined)[] = [];
      // Quitting cuts an extension's work short, and the errors from that are not its own.
      let isListening = true;
      log.startSession();
      try {
        const display = embedded ? undefined : await openDisplay(machine, platform, folder, signal);
        cleanUps.push(() => display?.close());
        const proxy = await startProxy(pet?.hosts ?? []);
        cleanUps.push(proxy.close);
        const running = await driver.launch({
          machine,
          executable,
          embedded: Boolean(embedded),
          platform,
          env: await simulatePlatform({
            machine,
            browser,
            platform,
            folder,
            display: display?.name,
            embedded,
          }),
          profile,
          fresh,
          prefs,
          isStock: executable === stock.executable,
          isNamed: Boolean(prepared?.executable),
          flags: [...flags, ...(installer?.flags(opensOwnPages) ?? [])],
          proxyPort: proxy.port,
          sites,
          siteKeyHash,
          onLog: (line) => isListening && log.hear(line),
          signal,
        });
        cleanUps.push(() => running.child.stop().then(() => running.remote.disconnect().catch(() => {})));

        const device = { machine, display, home: folder };
        const emulateIn = async (page: Tab["page"]): Promise<void> => {
          if (browser === "chromium") await placeChromium(page, platform, Boolean(embedded));
          for (const { step } of emulation) if (step) await driver.set(page, step, device);
        };
        const ready = async (): Promise<Tab> => {
          const tab = await openTab(running, signal);
          await installer?.start(running.remote, fresh);
          await emulateIn(tab.page);
          return tab;
        };
        let tab = await within(LAUNCH_SECONDS, "preparing the browser", ready(), signal);
        const result = await use(tab, {
          async sweep(step) {
            const setting = driver.set(tab.page, step, device);
            const page = await within(LAUNCH_SECONDS, "setting real values", setting, signal);
            if (page !== tab.page) tab = await openTab(running, signal, page);
            return tab;
          },
          async replaceTab() {
            const replace = async (): Promise<Tab> => {
              const page = await running.remote.newPage();
              await tab.page.close().catch(() => {});
              await emulateIn(page);
              return openTab(running, signal, page);
            };
            tab = await within(LAUNCH_SECONDS, "replacing the tab", replace(), signal);
            return tab;
          },
          stopListening() {
            isListening = false;
          },
          async openPrivateWindow() {
            const opening = driver.openPrivate(running.remote);
            const page = await within(LAUNCH_SECONDS, "opening a private window", opening, signal);
            if (page) await emulateIn(page);
            return page && openTab(running, signal, page, tab.page);
          },
        });
        fresh = false;
        isListening = false;
        if (isThrownAway) return result;
        await quit(running, signal);
        await installer?.finish();
        return result;
      } finally {
        for (const cleanUp of cleanUps.toReversed()) await cleanUp();
      }
    },
  };
}

function describeUnknown(prefs: readonly string[]): string[] {
  if (prefs.length === 0) return [];
  const [noun, effect] = prefs.length === 1 ? ["pref", "it has"] : ["prefs", "they have"];
  return [`The browser does not know the ${noun} ${listNames(prefs)}, so ${effect} no effect.`];
}

/** A browser saves its profile as it quits, and the next session depends on that. */
async function quit({ remote, child }: RunningBrowser, signal?: AbortSignal): Promise<void> {
  // The connection may close before the answer comes.
  remote.close().catch(() => {});
  await within(QUIT_SECONDS, "quitting the browser", child.exited, signal);
}
