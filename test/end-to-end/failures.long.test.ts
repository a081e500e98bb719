import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { inspectMachine } from "../../layers/driver/machine.ts";
import { fixturePet, writeExtension, writeFile } from "../support/extension.ts";
import { evaluate, scratch } from "../support/run-cli.ts";
import { attributesThatAre, verdictsOf } from "../support/verdicts.ts";

const SMALL = {
  reloads: 2,
  deepChecks: false,
  libraries: false,
  lateSeconds: 0,
  draws: 2,
  sweepLaunches: 0,
  platforms: ["los-angeles"],
};
const chromium = (id, fields) => ({ id, browser: "chromium", ...fields });
const firefox = (id, fields) => ({ id, browser: "firefox", ...fields });
/** Another browser, which runs some shell lines and then the real Chromium. */
const wrapper = (lines) =>
  writeFile(
    "browser",
    `#!/bin/sh\n[ "$1" = --version ] || {\n${lines}\n}\nexec ${inspectMachine().chromium} "$@"\n`,
    0o755,
  );

describe("PETs that do not load", () => {
  let run: Awaited<ReturnType<typeof evaluate>>;
  beforeAll(async () => {
    const pets = [
      chromium("mv2", { extension: writeExtension({ manifest_version: 2 }) }),
      firefox("broken-zip", { extension: writeFile("broken.xpi", "PK\x03\x04 and no more") }),
      firefox("missing", { extension: "nowhere.xpi" }),
      chromium("refused-by-chromium", { extension: writeExtension({ minimum_chrome_version: "9999" }) }),
      firefox("refused-by-firefox", {
        extension: writeExtension({ browser_specific_settings: { gecko: { strict_min_version: "9999.0" } } }),
      }),
      firefox("own-program", { extension: writeExtension({ permissions: ["nativeMessaging"] }) }),
      chromium("worker-throws", {
        extension: writeExtension({ background: { service_worker: "w.js" } }, { "w.js": "missing();" }),
      }),
      firefox("dead-background", {
        extension: writeExtension({ background: { scripts: ["b.js"] } }, { "b.js": "\nrequire('fs');" }),
      }),
      chromium("script-throws", { script: writeFile("pet.js", "missing();") }),
      chromium("no-browser", {
        executable: writeFile("browser", "#!/bin/sh\necho out of order >&2\nexit 3\n", 0o755),
      }),
      chromium("sound", { flags: ["--disable-3d-apis"] }),
    ];
    run = await evaluate({ ...SMALL, reloads: 1, timeoutSeconds: 90, pets });
  });

  test.each([
    ["mv2", /manifest/i],
    ["broken-zip", /zip/],
    ["missing", /nowhere.xpi/],
    ["refused-by-chromium", /Chromium refused the extension: .*9999/],
    ["refused-by-firefox", /Firefox left the extension disabled.*from 9999/],
    ["own-program", /"nativeMessaging" permission/],
    ["worker-throws", /service worker did not start/],
    ["script-throws", /did not run to its end.*missing/],
    ["no-browser", /code 3: out of order/],
  ])("%s is failed, with the cause, and has no verdicts", (id, cause) => {
    expect(run.pet(id)).toMatchObject({ status: "failed", message: expect.stringMatching(cause) });
    expect([run.pet(id).attributes, run.pet(id).score]).toEqual([{}, undefined]);
    expect(run.observations.filter((line) => line.pet === id)).toEqual([]);
  });

  test("a PET that threw and changed nothing is failed, with the file and line", () => {
    expect(run.pet("dead-background")).toMatchObject({
      status: "failed",
      errors: [{ file: "b.js", line: 2 }],
    });
  });

  test("the others are measured, and the exit code tells of the failures", () => {
    expect(run.pet("sound").status).toBe("ok");
    expect([run.code, run.report.status]).toEqual([1, "partial"]);
  });
});

test("a PET under which the page never reports is blocked", async () => {
  const rule = {
    id: 1,
    action: { type: "block" },
    condition: { urlFilter: "*", resourceTypes: ["main_frame"] },
  };
  const blocker = writeExtension(
    {
      permissions: ["declarativeNetRequest"],
      declarative_net_request: { rule_resources: [{ id: "all", enabled: true, path: "rules.json" }] },
    },
    { "rules.json": JSON.stringify([rule]) },
  );
  const pets = [
    chromium("blocker", { extension: blocker }),
    chromium("no-scripts", { prefs: { "profile.default_content_setting_values.javascript": 2 } }),
  ];
  const run = await evaluate({ ...SMALL, reloads: 1, retries: 0, timeoutSeconds: 22, pets });
  for (const { id } of pets)
    expect(run.pet(id)).toMatchObject({
      status: "blocked",
      message: expect.stringMatching(/never reported/),
    });
  expect(run.report.pets.map((pet) => [pet.attributes, pet.score])).toEqual([
    [{}, undefined],
    [{}, undefined],
  ]);
  expect(run.code).toBe(1);
  expect(existsSync(join(blocker, "_metadata"))).toBe(false);
});

test("a crash is retried, and a crash or hang that lasts costs only its own cell", async () => {
  const marker = join(scratch(), "crashed");
  const pets = [
    chromium("once", { executable: wrapper(`mkdir ${marker} && kill -SEGV $$`) }),
    chromium("always", { executable: wrapper('[ "$TZ" = Europe/Berlin ] && kill -SEGV $$') }),
    chromium("hangs", {
      script: writeFile(
        "pet.js",
        'if (navigator.language.startsWith("de") && /\\.1\\.0\\.[0-9a-f]{32}/.test(location.pathname)) for (;;);',
      ),
    }),
  ];
  const run = await evaluate({
    ...SMALL,
    reloads: 1,
    timeoutSeconds: 22,
    platforms: ["los-angeles", "berlin"],
    pets,
  });
  expect(run.stderr).toMatch(/Trying once on .* again: .*SIGSEGV/);
  expect(run.pet("once").status).toBe("ok");
  expect(run.pet("always")).toMatchObject({
    status: "partial",
    missing: [{ arm: "pet", platform: "berlin", cause: expect.stringMatching(/SIGSEGV/) }],
  });
  expect(run.pet("hangs")).toMatchObject({
    status: "partial",
    missing: [{ platform: "berlin", cause: expect.stringMatching(/1 of 2 loads/) }],
  });
  expect(run.report.pets.flatMap((pet) => attributesThatAre("masked", pet))).toEqual([]);
  expect(verdictsOf(run.pet("always"))["timezone.offset"]).toBe("inconclusive too-few-values");
  expect([run.code, run.report.status]).toEqual([0, "partial"]);
});

test("an extension that starts slowly is not taken for noise", async () => {
  // It starts once the browser has shown two pages, or has been left alone for a while.
  const background = `
    let pages = 0;
    let timer;
    const start = () => chrome.scripting.registerContentScripts([{ id: "late", matches: ["<all_urls>"], js: ["page.js"], runAt: "document_start", world: "MAIN", persistAcrossSessions: false }]).catch(() => {});
    chrome.runtime.onMessage.addListener(() => {
      clearTimeout(timer);
      if (++pages === 2) start();
      else timer = setTimeout(start, 1500);
    });`;
  const slow = writeExtension(
    {
      permissions: ["scripting"],
      host_permissions: ["<all_urls>"],
      background: { service_worker: "w.js" },
      content_scripts: [{ matches: ["<all_urls>"], js: ["hello.js"] }],
    },
    {
      "w.js": background,
      "hello.js": "chrome.runtime.sendMessage(1).catch(() => {});",
      "page.js": "Date.prototype.getTimezoneOffset = () => 0;",
    },
  );
  const run = await evaluate({ ...SMALL, timeoutSeconds: 90, pets: [chromium("slow", { extension: slow })] });
  expect(verdictsOf(run.pet("slow"))["timezone.offset"]).toBe("masked standardized partial");
});

test("settings reach an extension", async () => {
  const configured = { extension: fixturePet("every-rule"), settings: { depth: 8 } };
  const pets = [chromium("c", configured), firefox("f", configured)];
  const run = await evaluate({ ...SMALL, rounds: 0, timeoutSeconds: 90, pets });
  for (const id of ["c", "f"])
    expect(run.pet(id).attributes["screen.depth"].evidence).toMatchObject([{ baseline: [24], pet: [8] }]);
});

describe("confinement", () => {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    response.end();
  });
  beforeAll(() => once(server.listen(0, "127.0.0.1"), "listening"));
  afterAll(() => server.close());

  test("a PET reaches only the hosts that it lists, and sees none of our environment", async () => {
    const host = `127.0.0.1:${server.address().port}`;
    const background = (id) =>
      writeExtension(
        { host_permissions: ["<all_urls>"], background: { service_worker: "call.js", scripts: ["call.js"] } },
        { "call.js": `fetch("http://${host}/${id}").catch(() => {});` },
      );
    const seen = join(scratch(), "environment");
    const pets = [chromium, firefox].flatMap((pet) => [
      pet(`${pet.name}-listed`, { extension: background(`${pet.name}-listed`), hosts: [host] }),
      pet(`${pet.name}-unlisted`, { extension: background(`${pet.name}-unlisted`) }),
    ]);
    pets.push(chromium("environment", { executable: wrapper(`env > ${seen}`) }));
    const run = await evaluate(
      { ...SMALL, reloads: 1, timeoutSeconds: 90, pets },
      { env: { AWS_SECRET_ACCESS_KEY: "hush" } },
    );
    expect(run.report.status).toBe("ok");
    expect([...new Set(requests)].sort()).toEqual(["/chromium-listed", "/firefox-listed"]);
    expect(readFileSync(seen, "utf8")).toContain("TZ=America/Los_Angeles");
    expect(readFileSync(seen, "utf8")).not.toMatch(/hush|npm_/);
  });
});

test("with no browser installed, the default suite goes ahead on the embedded Chromium", async () => {
  const env = { MASKMETER_FIREFOX: "none", MASKMETER_CHROMIUM: "none", MASKMETER_XVFB: "none" };
  const run = await evaluate({ reloads: 1, timeoutSeconds: 90 }, { env });
  expect(run.code).toBe(0);
  expect(run.pet("firefox-rfp")).toMatchObject({
    status: "skipped",
    message: expect.stringMatching(/apt-get install .*firefox-esr/),
  });
  expect(run.pet("chromium-no-canvas")).toMatchObject({ status: "ok", runner: "headless" });
  const unchanged = "unmasked unchanged";
  expect(verdictsOf(run.pet("chromium-no-canvas"))).toMatchObject({
    canvas: "masked standardized full",
    language: unchanged,
    "screen.width": unchanged,
  });
  expect(run.stdout).toMatch(/no full Chromium/);
});
