import { expect, test } from "vitest";
import { reachOf } from "../../../layers/pets/reach.ts";
import { checked, platform } from "../../support/findings.ts";

const REAL = { hardwareConcurrency: 8, deviceMemory: 16 };
const MASKED = { hardwareConcurrency: 4, deviceMemory: 2 };
const HALF_MASKED = { ...MASKED, deviceMemory: REAL.deviceMemory };

/** The cause `leak:<fix>` of a PET that masks the top page, and shows these values in other places. */
function causeOf(fix: string, places: Record<string, object>, subject = {}) {
  const baseline = Object.fromEntries(["page", ...Object.keys(places)].map((place) => [place, REAL]));
  const { causes } = checked([platform("a", baseline, { page: MASKED, ...places })], subject);
  return causes.find(({ id }) => id === `leak:${fix}`);
}

test("a patch that runs in a worker is not told how to get there", () => {
  const { remedy } = causeOf("workers", { worker: HALF_MASKED, "service-worker": REAL });
  expect(remedy).toContain("already runs in a dedicated worker");
  expect(remedy).toContain("A service worker");
  expect(remedy).not.toContain("Wrap");
});

test("an API that a worker lacks in both arms does not show that the patch runs there", () => {
  const worker = { ...REAL, deviceMemory: { $probe: "absent" } };
  const { causes } = checked([platform("a", { page: REAL, worker }, { page: MASKED, worker })]);
  expect(causes.find(({ id }) => id === "leak:workers").remedy).toContain("Wrap");
});

test("a late patch is told of no key for new frames, which it would miss all the same", () => {
  const places = { early: REAL, "sandboxed-frame": REAL, "third-party-frame": REAL };
  const remedyWith = (lacks) => causeOf("frames", places, { injection: "isolated", lacks }).remedy;
  expect(remedyWith(["match_origin_as_fallback"])).not.toContain("manifest");
  expect(remedyWith(["all_frames", "match_origin_as_fallback"])).toContain("all_frames in the manifest");
});

test("a late patch is also told of a frame that it reaches and masks only in part", () => {
  const { remedy } = causeOf("frames", { early: REAL, "third-party-frame": HALF_MASKED });
  expect(remedy).toMatch(/^First mend leak:early.*already runs in a third-party frame/);
});

test("frames that a missing key does not explain get advice of their own", () => {
  const places = { early: MASKED, "sandboxed-frame": REAL, "third-party-frame": REAL };
  const { remedy } = causeOf("frames", places, {
    injection: "isolated",
    lacks: ["match_origin_as_fallback"],
  });
  expect(remedy).toContain("match_origin_as_fallback");
  expect(remedy).toContain("not only in the top window");
});

test("a registered script that masks a third-party frame is not told of allFrames", () => {
  const remedyWith = (frame) =>
    causeOf(
      "frames",
      { early: MASKED, "blank-frame": REAL, "third-party-frame": frame },
      { injection: "api" },
    ).remedy;
  expect(remedyWith(MASKED)).not.toContain("allFrames");
  expect(remedyWith(REAL)).toMatch(/registerContentScripts.*allFrames/);
});

test("a script that masks only its own site's frames is told to register for all", () => {
  const places = { early: REAL, "same-site-frame": MASKED, "third-party-frame": REAL };
  expect(causeOf("frames", places, { injection: "api" }).remedy).toMatch(/registerContentScripts.*allFrames/);
});

test("a sandboxed frame is not to be patched from its parent, which cannot reach it", () => {
  const remedyFor = (place) => causeOf("frames", { early: MASKED, [place]: REAL }).remedy;
  expect(remedyFor("sandboxed-frame")).not.toContain("parent");
  expect(remedyFor("blank-frame")).toContain("from its parent");
});

test.each([
  { permissions: ["debugger"] },
  { content_scripts: [{ matches: ["*://news.example.org/*"], js: ["links.js"] }] },
])("an extension with no script for every site is told nothing of scripts: %j", (manifest) => {
  const places = { early: REAL, "third-party-frame": REAL, worker: REAL };
  for (const fix of ["early", "frames", "workers"])
    expect(causeOf(fix, places, reachOf(manifest)).remedy).toMatch(/^Apply the mask/);
});

test("a summary names each attribute with its own places", () => {
  expect(
    causeOf("workers", { worker: HALF_MASKED, "service-worker": REAL })
      .summary.split(/(?<=\.) /)
      .sort(),
  ).toEqual([
    expect.stringMatching(/^The real deviceMemory can be read .*a dedicated worker/),
    "The real hardwareConcurrency can be read in a service worker.",
  ]);
});
