import { expect, test } from "vitest";
import { ABSENT, TIMED_OUT } from "../../../analysis/schemas/value.ts";
import { checked, findingsIn, namesOf, platform } from "../../support/findings.ts";

const LINUX = "Mozilla/5.0 (X11; Linux x86_64) Chrome/150.0.0.0";
const WINDOWS = "Mozilla/5.0 (Windows NT 10.0; Win64; x64) Chrome/150.0.0.0";
const hints = (name, version = "150") => ({ platform: name, brands: [{ brand: "Chromium", version }] });

const contradictions = (...platforms) => namesOf(findingsIn(...platforms), "inconsistent");

test.each([
  ["userAgent", LINUX, WINDOWS, "header.userAgent", LINUX, WINDOWS],
  ["userAgent", LINUX, WINDOWS, "platform", "Linux x86_64", "Win32"],
  ["userAgent", LINUX, WINDOWS, "clientHints", hints("Linux"), hints("Windows")],
  ["userAgent", LINUX, LINUX.replace("150", "99"), "clientHints", hints("Linux"), hints("Linux", "99")],
  ["userAgent", LINUX, WINDOWS, "fonts", ["DejaVu Sans"], ["Segoe UI"]],
  ["languages", ["de-DE", "de"], ["en-US"], "header.acceptLanguage", "de-DE,de;q=0.9", "en-us,en;q=0.5"],
  ["doNotTrack", "unspecified", "1", "header.dnt", ABSENT, "1"],
  ["globalPrivacyControl", ABSENT, true, "header.secGpc", ABSENT, "1"],
  ["timezone.offset", -360, 0, "timezone.name", "Asia/Dhaka", "Atlantic/Reykjavik"],
])("%s, from %j to %j, must take %s along", (attribute, real, mask, other, otherReal, otherMask) => {
  const page = (value, otherValue) => ({ page: { [attribute]: value, [other]: otherValue } });
  const baseline = page(real, otherReal);
  const name = `inconsistent ${attribute} page ${other}`;
  expect(contradictions(platform("a", baseline, page(mask, otherReal)))).toEqual([name]);
  expect(contradictions(platform("a", baseline, page(real, otherMask)))).toEqual([name]);
  expect(contradictions(platform("a", baseline, page(mask, otherMask)))).toEqual([]);
  expect(contradictions(platform("a", baseline, page(mask, TIMED_OUT)))).toEqual([]);
});

test("a mismatch that the baseline has is not the PET's", () => {
  const page = (userAgent) => ({ page: { userAgent, platform: "Linux x86_64" } });
  expect(contradictions(platform("a", page(WINDOWS), page(`${WINDOWS} PET`)))).toEqual([]);
});

test("nor is one that shows because an emulation was discarded", () => {
  const page = (userAgent, name) => ({ page: { userAgent, platform: name } });
  const own = page(LINUX, "Linux");
  const emulated = platform("b", page(WINDOWS, "Win32"), page(WINDOWS, "Linux"), { emulated: ["platform"] });
  expect(contradictions(platform("a", own, own), emulated)).toEqual([]);
});

test("screen may differ from CSS by rounding, and no more", () => {
  const sized = (width) => ({ page: { "screen.width": width }, "page/css": { "screen.width": 1000 } });
  expect(contradictions(platform("a", sized(1000), sized(1001)))).toEqual([]);
  expect(contradictions(platform("a", sized(1000), sized(1002)))).toEqual([
    "inconsistent screen.width page css",
  ]);
});

test("a late patch contradicts the header in the first script; a worker that lacks the API does not", () => {
  const worker = { doNotTrack: ABSENT };
  const baseline = { page: { doNotTrack: null, "header.dnt": ABSENT }, early: { doNotTrack: null }, worker };
  const pet = { ...baseline, page: { doNotTrack: "1", "header.dnt": "1" } };
  expect(
    findingsIn(platform("a", baseline, pet)).filter(({ kind }) => kind === "inconsistent"),
  ).toMatchObject([
    { context: "early", evidence: [{ platform: "a", pet: [{ doNotTrack: null, "header.dnt": "1" }] }] },
  ]);
});

test("the engine and the fonts are causes of their own, apart from what a fuller patch would mend", () => {
  const real = { userAgent: LINUX, platform: "Linux x86_64", engine: "v8", fonts: ["DejaVu Sans"] };
  const pet = { ...real, userAgent: "Mozilla/5.0 (Windows NT 10.0; rv:150.0) Gecko/20100101 Firefox/150.0" };
  expect(checked([platform("a", { page: real }, { page: pet })]).causes).toMatchObject([
    { id: "inconsistent:userAgent", summary: expect.stringContaining("platform") },
    { id: "inconsistent:fonts", remedy: expect.stringContaining("real system") },
    { id: "inconsistent:engine", remedy: expect.stringContaining("engine") },
  ]);
});
