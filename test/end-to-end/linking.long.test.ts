// What two sites, or a private window and an ordinary one, see of noise that is drawn for a session.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { fixturePet } from "../support/extension.ts";
import { namesOf } from "../support/findings.ts";
import { evaluate, scratch } from "../support/run-cli.ts";

function keyedBy(...keys: string[]) {
  const folder = scratch();
  cpSync(fixturePet("session-noise"), folder, { recursive: true });
  const background = join(folder, "background.js");
  writeFileSync(background, `const keys = ${JSON.stringify(keys)};\n${readFileSync(background, "utf8")}`);
  return folder;
}

let run: Awaited<ReturnType<typeof evaluate>>;

beforeAll(async () => {
  run = await evaluate({
    ...{ reloads: 2, timeoutSeconds: 90, libraries: false, lateSeconds: 0, draws: 3, sweepLaunches: 0 },
    platforms: ["los-angeles"],
    pets: [
      { id: "session", browser: "chromium", extension: keyedBy() },
      { id: "frame", browser: "chromium", extension: keyedBy("frame", "private") },
      { id: "mended", browser: "chromium", extension: keyedBy("top", "private") },
      { id: "shares-private", browser: "firefox", extension: keyedBy("top") },
      { id: "mended-private", browser: "firefox", extension: keyedBy("top", "private") },
    ],
  });
});

const ACROSS = "cross-site-tag hardwareConcurrency";
const PRIVATE = "private-window-link hardwareConcurrency private-window";

test.each([
  ["session", [`${ACROSS} page`, PRIVATE]],
  ["frame", [`${ACROSS} third-party-frame`]],
  ["shares-private", [PRIVATE]],
  // These follow the remedies.
  ["mended", []],
  ["mended-private", []],
])("%s has the links %j", (id, names) => {
  const { findings, unsettled, contexts, status } = run.pet(id);
  expect([status, contexts.includes("private-window")]).toEqual(["ok", true]);
  expect(namesOf(findings.filter(({ kind }) => /-(tag|link)$/.test(kind)))).toEqual(names);
  expect(unsettled.filter(({ cause = "" }) => /-(tag|link)$/.test(cause))).toEqual([]);
});

test.each(["session", "frame"])("%s makes its user easier to link across sites, and not on return", (id) => {
  const { causes, score } = run.pet(id);
  expect(causes[0].id).toBe("cross-site-tag");
  for (const { acrossSites, onReturn } of [score.linking.plain, score.linking.determined]) {
    expect(acrossSites).toMatchObject({ outcome: "easier", breakEven: null, tags: ["hardwareConcurrency"] });
    expect([onReturn.tags, onReturn.everyone.estimate >= onReturn.without]).toEqual([undefined, true]);
  }
  expect(run.stdout.replace(/\s+/g, " ")).toContain(`${id} (Chromium): It gives you an identifier`);
});
