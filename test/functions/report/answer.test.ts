import { expect, test } from "vitest";
import { scoreMasks } from "../../../analysis/index.ts";
import { formatClosingTable } from "../../../cli/tables/closing.ts";
import { answerOf } from "../../../functions/report/render/answer/answer.ts";
import { caveatsOf } from "../../../functions/report/render/caveats.ts";
import { renderMarkdown } from "../../../functions/report/render/markdown.ts";
import { standingsOf } from "../../../functions/report/render/standings.ts";
import { populationOf } from "../../support/populations.ts";
import {
  BROKEN,
  costsOf,
  experimentOf,
  PER_SESSION,
  petOf,
  reportOf,
  SLOW,
  score,
  TAG,
  UNSETTLED,
  UNTESTED,
  WORKS,
} from "../../support/reports.ts";

/** Hiding the canvas gives about 25 times the look-alikes. The WebGL image repeats the cores, and few have touch. */
const POPULATION = populationOf(
  Array.from({ length: 5000 }, (_, index) => ({
    canvas: index % 25,
    hardwareConcurrency: 2 + (index % 2),
    "webgl.image": index % 2,
    "touch.maxPoints": +(index % 199 === 0),
  })),
);
const NOISE = { canvas: "masked" };
const BLOCKS = { kind: "reveals-pet", attribute: "adBlock", route: "blocked-request" };

function reportOn(...models) {
  const pets = models.map((model, index) => ({
    id: `pet-${index}`,
    browser: "chromium",
    attributes: {},
    ...model,
  }));
  return scoreMasks({ default: "unmasked", pets }, POPULATION);
}

function answerTo(model) {
  const report = reportOn(model);
  return answerOf(report.pets[0], report);
}

test.each([
  [
    {},
    "no difference",
    "It hides nothing from fingerprinting, so it makes you neither harder nor easier to link.",
  ],
  [
    { attributes: { adBlock: "masked" }, findings: [BLOCKS] },
    "easier to link",
    "It hides nothing from fingerprinting, and sites can tell that you use it, so it makes you easier to link.",
  ],
  [
    { default: "inconclusive" },
    "probably no difference",
    expect.stringMatching(/^It was not seen to hide anything/),
  ],
  [
    { attributes: { canvas: { ...TAG, variants: 2 } }, share: 0.5 },
    "harder to link",
    expect.stringMatching(/^It makes/),
  ],
  [{ attributes: NOISE }, "harder to link", "It makes you harder to link."],
  [
    { attributes: NOISE, detectable: true },
    "helps once 4% have it",
    "Sites can tell that you use it, so it makes you harder to link only once about 4% of Chromium users have it, and easier until then.",
  ],
  [
    { attributes: NOISE, detectable: true, share: 0.01 },
    "easier to link",
    "Sites can tell that you use it, so it makes you easier to link, with the 1% of Chromium users who have it, and would help from 4%.",
  ],
  [
    { attributes: NOISE, detectable: true, share: 0.1 },
    "harder to link",
    "It makes you harder to link, with the 10% of Chromium users who have it.",
  ],
  [
    { attributes: { "webgl.image": "masked" } },
    "no difference",
    "What it hides can be learned in other ways, so it makes you neither harder nor easier to link.",
  ],
  [
    { attributes: { "touch.maxPoints": "masked" } },
    "little difference",
    "It hides little from fingerprinting, so it makes you only a little harder to link.",
  ],
  [
    { attributes: { canvas: PER_SESSION } },
    "easier to link",
    "It gives you an identifier that follows you from site to site until you restart the browser, so it makes you easier to link across sites.",
  ],
  [
    { attributes: { canvas: TAG } },
    "easier to link",
    "It gives you an identifier that follows you from site to site, so it makes you easier to link.",
  ],
  [
    { attributes: NOISE, findings: [{ kind: "site-tag", attribute: "canvas" }] },
    "helps only in part",
    "It makes you harder to link across sites. But each site gets its own identifier for you, so it makes you easier to link when you come back.",
  ],
  [
    { attributes: NOISE, findings: [{ kind: "leak", attribute: "canvas" }, { kind: "reveals-pet" }] },
    "helps only in part",
    "It makes you harder to link. Against a tracker that tries harder and can tell that you use it, it makes you easier to link.",
  ],
  [
    {
      attributes: { ...NOISE, "webgl.image": "inconclusive", hardwareConcurrency: "inconclusive" },
      detectable: true,
      share: 0.03,
    },
    "probably easier to link",
    expect.stringContaining("probably makes you easier to link"),
  ],
  [
    { attributes: { fonts: "masked" } },
    "no answer",
    expect.stringContaining("The population lacks all that it hides"),
  ],
  [{ attributes: NOISE, status: "failed" }, "no answer", expect.stringContaining("could not be measured")],
  [{ attributes: NOISE, browser: "webkit" }, "no answer", expect.stringContaining("no WebKit visitors")],
])("%j is: %s", (model, label, text) => {
  expect(answerTo(model)).toMatchObject({ label, text });
});

test("an answer comes with what it assumes", () => {
  expect(answerTo({ findings: [BLOCKS] }).riders).toEqual([
    expect.stringContaining("blocking of trackers is not measured"),
  ]);
  expect(answerTo({ attributes: NOISE, chosen: ["canvas"], status: "partial" }).riders).toEqual([
    "This assumes that all its users chose the same settings.",
    "This assumes that sites cannot tell that you use it, which was not tested.",
    "Some of the evidence is missing.",
  ]);
});

test("a score from before linking gives no answer", () => {
  const pet = petOf("old", { score: score(3, 4) });
  expect(answerOf(pet, reportOf([pet])).text).toContain("Score the report again");
});

test("PETs stand by what their user gets, so a tag that lowers entropy comes last", () => {
  const report = reportOn(
    { attributes: { canvas: PER_SESSION } },
    {},
    { attributes: NOISE },
    { status: "failed" },
  );
  const [{ scored, unscored }] = standingsOf(report);
  expect([...scored, ...unscored].map(({ id }) => id)).toEqual(["pet-2", "pet-1", "pet-0", "pet-3"]);
});

test.each([renderMarkdown, formatClosingTable])(
  "%o gives the answer, and says that blocking is not measured, before any bits",
  (render) => {
    const [opening] = render(reportOn({ attributes: NOISE }))
      .replace(/\s+/g, " ")
      .split(/bits/i);
    expect(opening).toMatch(
      /Should I install it\?.*It makes you harder to link\..*not the blocking of trackers/,
    );
  },
);

test("the caveats follow the population and the settings", () => {
  const shallow = reportOf([], { experiment: experimentOf(1, { settings: { deepChecks: false } }) });
  expect(caveatsOf(shallow).join(" ")).toMatch(/synthetic.*no canvas, timezone.*did not look for leaks/);
  const attributes = [
    "canvas",
    "timezone.offset",
    "fonts",
    "webgl.image",
    "audio",
    "screen.width",
    "language",
    "userAgent",
  ];
  const population = { source: "visitors.csv", synthetic: false, attributes, dropped: {} };
  expect(caveatsOf(reportOf([], { population, experiment: experimentOf(1) }))).toEqual([]);
  const on = (runner) =>
    reportOf([], { population, experiment: experimentOf(1, { baselines: [{ runner }] }) });
  expect([caveatsOf(on("desktop")), caveatsOf(on("check"))]).toEqual([
    [expect.stringContaining("from Linux")],
    [],
  ]);
});

test.each([
  [undefined, "What it breaks was not measured."],
  [costsOf({ a: UNTESTED }), "What it breaks could not be tested."],
  [costsOf({ a: WORKS, b: UNTESTED }), "Nothing that was tried broke or slowed."],
  [
    costsOf({ a: WORKS }, ["Worker"]),
    "Nothing that was tried broke or slowed, but it removes 1 browser feature.",
  ],
  [
    costsOf({ a: WORKS, b: { ...UNSETTLED, accepted: true } }),
    "Whether it breaks or slows anything is not known, since 1 test gave no clear result.",
  ],
  [costsOf({ a: { ...BROKEN, accepted: true } }), "It breaks uploading a picture."],
  [costsOf({ a: BROKEN, b: UNSETTLED }), "It breaks uploading a picture; 1 test gave no clear result."],
  [
    costsOf({ a: { outcome: "slow" }, "page-start": SLOW }),
    "It slows opening a page and 1 more thing that sites do.",
  ],
  [
    costsOf({ a: BROKEN, b: BROKEN, c: BROKEN, "page-start": SLOW }),
    "It breaks uploading a picture and 2 more things that sites do, and slows opening a page.",
  ],
])("the costs %j are said, even with no score, as: %s", (costs, sentence) => {
  const pet = petOf("mine", { costs });
  expect(answerOf(pet, reportOf([pet])).costs).toBe(sentence);
});

test.each([renderMarkdown, formatClosingTable])(
  "%o says the costs in the answer, and lists them",
  (render) => {
    const costs = costsOf({ upload: BROKEN, "page-start": { ...SLOW, accepted: true }, menu: WORKS }, [
      "Worker",
    ]);
    const text = render(reportOf([petOf("mine", { costs })]))
      .replace(/\s+/g, " ")
      .replaceAll("`", "");
    expect(text).toMatch(/It breaks uploading a picture, and slows opening a page\..*A tracker links you/);
    expect(text).toContain("[breaks:upload] Broken: uploading a picture. It comes out as stripes.");
    expect(text).toContain("[breaks:page-start, accepted] Slow: opening a page. It takes 3.4 times as long.");
    expect(text).toContain("removed APIs: Worker");
    expect(text).not.toContain("menu");
  },
);
