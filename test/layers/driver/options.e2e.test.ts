import { expect, test, vi } from "vitest";
import { resolveSuite } from "../../../analysis/suite.ts";
import { applySettings } from "../../../functions/visit/extension-settings.ts";
import type { Tab } from "../../../layers/driver/tab.ts";
import { drive } from "../../support/drive.ts";
import { writeExtension } from "../../support/extension.ts";

const show = (name: string, area: string) =>
  `chrome.storage.${area}.get("level", ({ level }) => { document.documentElement.dataset.${name} = level; });`;
const REGISTER = `chrome.runtime.onInstalled.addListener(() => chrome.userScripts.register([{
  id: "mark", matches: ["<all_urls>"], js: [{ code: "document.documentElement.dataset.user = 'ran'" }],
}]));`;
const REWRITE = `const reset = () => chrome.storage.sync.set({ fickle: "its own" });
  chrome.runtime.onStartup.addListener(reset);`;

/** Reloads until the page has these marks, since an extension may still be starting. */
async function expectMarks(tab: Tab, url: string, marks: object) {
  const read = async () => {
    const seen = await tab.page.evaluate("({ ...document.documentElement.dataset })");
    await tab.load(url, 60);
    expect(seen).toMatchObject(marks);
  };
  await vi.waitFor(read, { timeout: 20_000, interval: 250 });
}

test.concurrent.each(["firefox", "chromium"] as const)(
  "in %s, a combination gets each part's settings, and user scripts",
  async (browser) => {
    const extension = (manifest: object, background: string, page: string) =>
      writeExtension(
        {
          permissions: ["storage"],
          host_permissions: ["<all_urls>"],
          background: browser === "firefox" ? { scripts: ["back.js"] } : { service_worker: "back.js" },
          content_scripts: [{ matches: ["<all_urls>"], js: ["page.js"] }],
          ...manifest,
        },
        { "back.js": background, "page.js": page },
      );
    const { pets } = resolveSuite({
      pets: [
        {
          id: "both",
          browser,
          extension: extension({ optional_permissions: ["userScripts"] }, REGISTER, show("own", "local")),
          settings: { level: "low" },
          with: ["other"],
        },
        {
          id: "other",
          browser,
          extension: extension({}, REWRITE, show("other", "sync")),
          syncSettings: { level: "high", fickle: "ours" },
        },
      ],
    });
    const [pet] = pets;
    const profile = await drive(pet);
    const url = `${profile.sites[0]}/warm`;
    // User scripts must run from the very first session on.
    const readBack = await applySettings(profile, pet, (tab) => expectMarks(tab, url, { user: "ran" }), 60);
    const lost = await profile.session(
      async (tab, controls) => {
        await expectMarks(tab, url, { own: "low", other: "high", user: "ran" });
        return readBack(controls);
      },
      { opensOwnPages: true, isThrownAway: true },
    );
    expect(await profile.remarks(lost)).toEqual({
      notes: [
        expect.stringMatching(/^User scripts were allowed for its extension/),
        expect.stringMatching(/^Its partner other overwrote .* storage\.sync.*: fickle\.$/),
      ],
    });
  },
);
