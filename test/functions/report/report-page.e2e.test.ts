import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ATTRIBUTE_IDS } from "../../../analysis/attributes.ts";
import { indexEntryOf } from "../../../analysis/history.ts";
import { scoreMasks } from "../../../analysis/scoring/score-report.ts";
import { studyPets } from "../../../analysis/study/models.ts";
import { findingsAnchor } from "../../../functions/report/render/page/parts.ts";
import { renderReportPage } from "../../../functions/report/render/report-page.ts";
import { loadPopulation } from "../../../layers/index.ts";
import { writeFile } from "../../support/extension.ts";
import {
  BROKEN,
  costsOf,
  experimentOf,
  FULL,
  largeReport,
  MARKUP,
  petOf,
  reportOf,
  SLOW,
  score,
  seen,
  TAG,
  TOO_FEW,
  UNCHANGED,
  UNSETTLED,
  VARIES,
  WORKS,
} from "../../support/reports.ts";
import { evaluate } from "../../support/run-cli.ts";
import { MAY_NOT_REFILL, openPage, PHONE, WIDE } from "./open-page.ts";

const ROWS = ".matrix tbody th";
const SETS = { anonymitySets: [{ min: 1, max: 1, sets: 1, share: 1 }] };

const rate = (estimate) => ({ estimate, low: estimate / 2, high: estimate * 2 });
const LINK = {
  without: 20,
  everyone: rate(500),
  alone: rate(0),
  breakEven: 0.04,
  outcome: "depends",
  turnsOn: ["share"],
};
const TELLS = { detectable: true, signs: [{ summary: "It shows." }], acrossSites: LINK, onReturn: LINK };
const LINKING = { pairs: 100, plain: TELLS, determined: TELLS };

const RANGE = { low: score(3, 4).best, estimate: score(3, 4).worst, high: score(3, 4).worst };

/** Every look of a cell, every tone of a badge and every section. On day 1 nothing is wrong with it. */
function night(day: number) {
  const leak = { kind: "leak", attribute: "canvas", context: "worker", message: "A worker reads it." };
  const pets = [
    petOf("shield", {
      version: `1.${day}`,
      claims: ["canvas"],
      attributes: {
        userAgent: seen(FULL, { a: ["Linux", "Windows"], b: ["Mac", "Windows"] }),
        canvas: seen(VARIES, { a: ["real", "noise 1", "noise 2"] }),
        audio: TOO_FEW,
      },
      findings: day > 1 ? [seen(leak, { a: ["real", "real"] })] : [],
      score: score(3, 4, {
        ...SETS,
        linking: LINKING,
        trackers: { plain: RANGE, determined: RANGE },
        maskNext: [{ attribute: "screen.width", bits: 1.5 }],
      }),
    }),
    petOf("tagger", { attributes: { userAgent: UNCHANGED, canvas: TAG }, score: score(2, 10, SETS) }),
    petOf("broken", { status: "failed", message: "It did not load." }),
  ];
  return reportOf(pets, { experiment: experimentOf(day) });
}

function pageAfter(previous, report) {
  return renderReportPage(report, { previous, history: [indexEntryOf(previous)] });
}

const small = pageAfter(night(1), night(2));

test("the first screen gives the answer, how sure it is and what went wrong", async () => {
  const { page, shown } = await openPage(small);
  expect(await shown(".answer dt")).toEqual([
    "shield helps once 4% have it",
    "tagger no answer",
    "broken failed no answer",
  ]);
  expect((await shown(".answer dd"))[0]).toContain(
    "harder to link only once about 4% of Firefox users have it",
  );
  expect((await shown(".lead"))[0]).toContain("not the blocking of trackers");
  expect((await shown("#sure"))[0]).toContain("The population is synthetic");
  expect((await shown("#wrong"))[0]).toContain("failed broken: It did not load.");
  const bottomOf = (selector) => page.$eval(selector, (one) => one.getBoundingClientRect().bottom);
  for (const part of ["#sure", "#wrong"]) expect(await bottomOf(part)).toBeLessThan(WIDE.height);

  await page.setViewport(PHONE);
  expect(await bottomOf(".answer")).toBeLessThan(PHONE.height);
  expect(await shown(".flags a")).toEqual([
    "synthetic population",
    "1 PET not measured",
    "1 regression",
    "serious findings in 1 PET",
  ]);
  const lost = (links) => links.map(({ hash }) => hash).filter((hash) => !document.querySelector(hash));
  expect(await page.$$eval("a", lost)).toEqual([]);
});

test("an answer leads to look-alikes against share, with the no-PET line and the break-even point", async () => {
  const { page, shown, unfold } = await openPage(small);
  await page.click(".answer a");
  expect(await shown(":target svg text")).toEqual(expect.arrayContaining(["no PET", "helps from 4%"]));
  expect((await shown(":target li"))[0]).toBe("Any tracker can tell who uses it. It shows.");
  await unfold();
  expect(await shown(":target td")).toEqual(["0", "500 (250 to 1,000)", "4% (2% to 8%)", "depends"]);
  const order = await page.$$eval("section", (all) => all.map(({ id }) => id));
  expect(order.slice(0, 4)).toEqual(["linking", "findings", "matrix", "entropy"]);
});

test("the matrix filters by attribute, by PET and by verdict", async () => {
  const { page, shown } = await openPage(small);
  expect(await shown(ROWS)).toEqual(["userAgent", "canvas", "audio"]);
  await page.type("#filter-attribute", "CANV, audio");
  expect(await shown(ROWS)).toEqual(["canvas", "audio"]);
  await page.select("#filter-rows", "claimed");
  expect(await shown(ROWS)).toEqual(["canvas"]);
  await page.type("#filter-pet", "tagger");
  expect(await shown("#filter-count")).toEqual(["0 of 3 attributes, 1 of 2 PETs"]);
  await page.select("#filter-rows", "unmasked");
  expect(await shown(".matrix td")).toEqual(["▲ install tag"]);
});

test("the keyboard reaches a cell, opens its values and comes back", async () => {
  const { page, shown } = await openPage(small);
  await page.focus("#filter-rows");
  for (const key of ["Tab", "ArrowDown", "Enter"]) await page.keyboard.press(key);
  expect(await shown("#evidence-title")).toEqual(["canvas with shield"]);
  expect(await shown("#evidence code")).toEqual(['"real"', '"noise 1"', '"noise 2"']);
  expect((await shown("#evidence-body"))[0]).toContain("A worker reads it.");
  for (const key of ["Escape", "ArrowRight", "Enter"]) await page.keyboard.press(key);
  expect(await shown("#evidence-title")).toEqual(["canvas with tagger"]);
  await page.click("#evidence button");
  expect(await shown("#evidence")).toEqual([]);
  await page.click("#findings .cause summary");
  await page.click("#findings button");
  expect(await shown("#evidence h3")).toEqual(["leak of canvas in worker"]);
});

test("it draws the ranking, the anonymity sets and the trend, and lists the changes", async () => {
  const { page, shown, unfold } = await openPage(small);
  await unfold();
  expect(await shown("#ranking-chart text")).toEqual(["shield", "2 masked", "tagger", "0 masked"]);
  expect(await page.$$("#ranking-chart .arrow")).toHaveLength(1);
  expect(await shown("#anonymity svg text")).toEqual(expect.arrayContaining(["shield", "100%"]));
  expect((await shown("#changes"))[0]).toMatch(/PET version: 1\.1 → 1\.2.*new finding: leak of canvas/);
  expect(await page.$$("#trend-entropy circle")).toHaveLength(2);
  await page.select("#trend-pet", "2");
  expect(await shown("#trend-entropy")).toEqual(["No run has these figures for this PET."]);
});

test.each([
  ["wide", "light", WIDE],
  ["narrow", "dark", PHONE],
])("%s and %s, it fits and axe-core finds nothing", async (_, scheme, viewport) => {
  const { page, unfold, overflow, violations } = await openPage(small, { viewport, scheme });
  await unfold();
  expect(await overflow()).toBe(0);
  expect(await violations()).toEqual([]);
  await page.click("td.proven");
  expect(await violations()).toEqual([]);
});

test("without scripts it keeps its answer and its matrix, and shows no dead control", async () => {
  const { shown } = await openPage(small, { script: false });
  expect(await shown(".answer")).toHaveLength(3);
  expect(await shown(ROWS)).toHaveLength(3);
  expect(await shown("input, select, button")).toEqual([]);
});

test.each([
  ["no PET", [], "This report has no PET."],
  ["no measured PET", [petOf("a", { status: "blocked" })], "It could not be measured (blocked)"],
])("a report with %s says so", async (_, pets, text) => {
  const { shown } = await openPage(renderReportPage(reportOf(pets)));
  expect((await shown("main"))[0]).toContain(text);
});

test("with 100 PETs it fits a phone, and one PET can be found and opened", async () => {
  const markup = pageAfter(largeReport(100, 1), largeReport(100, 2));
  const { page, shown, overflow } = await openPage(markup, { viewport: PHONE });
  expect(await overflow()).toBe(0);
  await page.focus("#filter-pet");
  await page.keyboard.sendCharacter("number 42");
  const rows = ATTRIBUTE_IDS.length;
  expect(await shown("#filter-count")).toEqual([`${rows} of ${rows} attributes, 1 of 100 PETs`]);
  await page.click("td.proven:not([hidden])");
  expect((await shown("#evidence-body"))[0]).toContain("with PET 42");
});

describe("costs", () => {
  const costly = (id, tasks, removed = []) =>
    petOf(id, { score: score(3, 4, { linking: LINKING }), costs: costsOf(tasks, removed) });

  test("an answer leads to what the PET breaks, and all that a PET said stays text", async () => {
    const broken = { outcome: "broken", title: MARKUP, detail: MARKUP, reproduce: MARKUP };
    const pets = [
      costly(MARKUP, { [MARKUP]: broken, "page-start": SLOW }, [MARKUP]),
      costly("open", { "page-start": { ...WORKS, slowdown: 1.12 }, upload: UNSETTLED }),
      petOf("old"),
    ];
    const { page, shown, unfold, violations } = await openPage(renderReportPage(reportOf(pets)));
    expect(await shown(".flags a")).toContain("broken or slow tasks in 1 PET");
    expect((await shown(".answer dd"))[0]).toContain(`It breaks ${MARKUP}, and slows opening a page.`);
    await page.click('.answer a[href^="#costs"]');
    expect((await shown(":target"))[0]).toMatch(/broken.*Copy.*slow.*3\.4 times as long.*removes/);
    await unfold();
    expect(await shown("#costs pre")).toEqual([MARKUP]);
    expect((await shown("#costs"))[0]).toMatch(
      /took 1\.1 times as long.*1 task could not be tested.*not measured/,
    );
    expect(await shown("#costs td")).toEqual(["0 or more", "25 times", "2", "25 times"]);
    expect(await shown("#costs svg text")).toContain("open: helps once 4% have it");
    expect(await page.$$("img, [onerror]")).toEqual([]);
    expect(await violations()).toEqual([]);
  });

  test("on a phone, 40 PETs share rings that do not overlap, and each has its answer in the table", async () => {
    const pets = Array.from({ length: 40 }, (_, index) => {
      const tasks = Array.from({ length: index % 20 }, (_, at) => [`task-${at}`, BROKEN]);
      return costly(`pet-${index}`, { menu: WORKS, ...Object.fromEntries(tasks) });
    });
    const markup = renderReportPage(reportOf(pets));
    const { page, shown, overflow, violations } = await openPage(markup, { viewport: PHONE, scheme: "dark" });
    const centres = await page.$$eval('#costs circle[r="10"]', (all) =>
      all.map((ring) => ring.cx.baseVal.value),
    );
    expect(Math.min(...centres.slice(1).map((centre, at) => centre - centres[at]))).toBeGreaterThan(20);
    expect(await shown("#costs tbody .badge")).toEqual(Array(40).fill("helps once 4% have it"));
    expect(await overflow()).toBe(0);
    expect(await violations()).toEqual([]);
  });
});

describe("findings", () => {
  test("no two PETs share an anchor, whatever their ids", () => {
    const ids = ["a b", "a_20_b", "a-b", "A-b", "a%20b", "\ud800", "", MARKUP];
    const anchors = ids.flatMap((id) =>
      ["firefox", "chromium"].map((browser) => findingsAnchor({ id, browser })),
    );
    expect(new Set(anchors).size).toBe(anchors.length);
    expect(anchors.join("")).toMatch(/^[\w-]+$/);
  });

  test.each([
    [true, WIDE],
    [false, PHONE],
  ])("among 40 PETs a link lands on its own, with scripts %s", async (script, viewport) => {
    const report = largeReport(40);
    report.pets[2].status = "failed";
    const { page, shown } = await openPage(renderReportPage(report), { script, viewport });
    expect(await shown("#findings .folds > *")).toHaveLength(40);
    expect(await shown("#findings .cause")).toEqual([]);
    for (const [index, text] of [
      [39, "It leaks."],
      [1, "No finding."],
      [2, "Not measured"],
    ]) {
      await page.goto(`${page.url().split("#")[0]}#${findingsAnchor(report.pets[index])}`);
      const landed = await page.$eval(":target", (target) => {
        const row = target.closest(".folds > *");
        const [{ top }, { bottom }] = [row, target].map((one) => one.getBoundingClientRect());
        return {
          text: row.textContent,
          isInView: target.checkVisibility() && top >= 0 && bottom <= innerHeight,
        };
      });
      expect(landed).toEqual({ text: expect.stringContaining(`number ${index} `), isInView: true });
      expect(landed.text).toContain(text);
    }
    expect(await page.$eval("#findings .folds", (one) => one.scrollHeight - one.clientHeight)).toBe(0);
  });

  test("a snippet is copied line for line, also where there is no clipboard API", async () => {
    const reproduce = `// ${MARKUP}\nif (a < b)\n\n  c("d");`;
    const causes = [
      { id: "leak:workers", kind: "leak", attributes: [], findings: [], summary: "", remedy: "", reproduce },
    ];
    const { page, unfold } = await openPage(renderReportPage(reportOf([petOf("a", { causes })])));
    await unfold();
    const copyAndPaste = async (): Promise<string> => {
      await page.click(".snippet button");
      await page.waitForFunction(
        () => document.querySelector(".snippet [role=status]").textContent === "Copied.",
      );
      const field = await page.evaluateHandle(() =>
        document.body.appendChild(document.createElement("textarea")),
      );
      await field.focus();
      await page.keyboard.press("v", { commands: ["Paste"] });
      return field.evaluate(({ value }) => value);
    };
    expect(await copyAndPaste()).toBe(reproduce);
    await page.evaluate(async () => {
      await navigator.clipboard.writeText("other");
      delete Navigator.prototype.clipboard;
    });
    expect(await copyAndPaste()).toBe(reproduce);
  });

  test.each([
    [{ context: "worker" }, ["real"], ["Masked, in the top page", "Leaked, in a dedicated worker"]],
    [
      { route: "offscreen-canvas" },
      ["real"],
      ["Masked, in the top page", "Leaked, through an OffscreenCanvas"],
    ],
    [
      { route: "some-loads" },
      ["real", "mask"],
      ["Masked, in the top page at other times", "Leaked, in the top page on some loads"],
    ],
    [{ route: "third-party-only" }, ["mask"], ["Masked, in a third-party frame", "Leaked, in the top page"]],
    [
      { kind: "removable-noise" },
      ["real"],
      ["Masked, in the top page", "Worked out, from repeated reads in the top page"],
    ],
  ])(
    "the values of %j are the real, the masked and the leaked one, each with its place",
    async (where, values, heads) => {
      const finding = seen(
        { kind: "leak", attribute: "canvas", context: "page", ...where },
        { a: ["real", ...values] },
      );
      const canvas = seen(FULL, {
        b: ["other", "other mask"],
        a: ["real", where.route === "third-party-only" ? "real" : "mask"],
      });
      const { page, shown, unfold } = await openPage(
        renderReportPage(reportOf([petOf("a", { attributes: { canvas }, findings: [finding] })])),
      );
      await unfold();
      await page.click("#findings [data-view]");
      expect(await shown("#evidence thead th")).toEqual(["Platform", "Real, without the PET", ...heads]);
      expect(await shown("#evidence tbody tr > *")).toEqual(["a", '"real"', '"mask"', '"real"']);
    },
  );
});

test("markers are said in words, however deep they lie", async () => {
  const [absent, threw] = [{ $probe: "absent" }, { $probe: "threw", error: "TypeError" }];
  const features = seen(
    { ...FULL, transform: { constant: [absent] } },
    {
      a: [
        { gpu: [threw], $$id: 1 },
        { gpu: absent, $$id: 1 },
        { $probe: "number", text: "NaN" },
      ],
    },
  );
  const markup = renderReportPage(reportOf([petOf("a", { attributes: { features } })]));
  expect(markup).not.toContain("$probe");
  const { page, shown } = await openPage(markup);
  await page.click(".matrix td");
  expect(await shown("#evidence code")).toEqual([
    '{"gpu":[(failed with TypeError)],"$id":1}',
    '{"gpu":(does not exist),"$id":1}',
    "(the number NaN)",
  ]);
});

test("the matrix finds what is typed as people write it", async () => {
  const { page, shown } = await openPage(renderReportPage(largeReport(2)));
  const rowsFor = async (query: string): Promise<string[]> => {
    await page.$eval("#filter-attribute", (input) => input.select());
    await page.keyboard.sendCharacter(query);
    return (await shown(ROWS)).sort();
  };
  const having = (pattern: RegExp): string[] => ATTRIBUTE_IDS.filter((id) => pattern.test(id)).sort();
  expect(await rowsFor("time zone")).toEqual(having(/timezone/));
  for (const query of ["timezone canvas", "Time-Zone, canvas", "canvas time zone"])
    expect(await rowsFor(query)).toEqual(having(/timezone|canvas/));
  expect(await rowsFor("user agent")).toEqual(having(/userAgent/));
  expect(await rowsFor("microphone")).toEqual(["mediaDevices"]);
  expect(await rowsFor("zzz")).toEqual([]);
});

test("the matrix keeps the rows in which the PETs that are shown differ", async () => {
  const pets = [
    petOf("one", { attributes: { canvas: VARIES, audio: FULL, fonts: UNCHANGED }, claims: ["audio"] }),
    petOf("two", { attributes: { canvas: UNCHANGED, audio: FULL, fonts: UNCHANGED } }),
    petOf("three", { attributes: { canvas: VARIES, audio: FULL, fonts: FULL } }),
  ];
  const { page, shown } = await openPage(renderReportPage(reportOf(pets)));
  await page.select("#filter-rows", "differ");
  expect((await shown(ROWS)).sort()).toEqual(["canvas", "fonts"]);
  await page.type("#filter-pet", "one two");
  expect(await shown(ROWS)).toEqual(["canvas"]);
});

test("after Back, what the controls show is applied", MAY_NOT_REFILL, async () => {
  const { page, shown, leaveAndReturn } = await openPage(small);
  await page.select("#filter-rows", "claimed");
  await page.type("#filter-pet", "shield");
  await page.select("#trend-pet", "2");
  await leaveAndReturn();
  expect(await page.$eval("#filter-rows", ({ value }) => value)).toBe("claimed");
  expect(await shown("#filter-count")).toEqual(["1 of 3 attributes, 1 of 2 PETs"]);
  expect(await shown("#trend-entropy")).toEqual(["No run has these figures for this PET."]);
});

test("the study's page lists its disputed claims, and draws every PET's curve", async () => {
  const report = scoreMasks(await loadPopulation(), { pets: studyPets(), warnings: [] }, 1);
  const { shown, unfold } = await openPage(renderReportPage(report));
  await unfold();
  expect(await shown("#findings .cause li")).toHaveLength(6);
  expect((await shown("#popularity .legend li")).sort()).toEqual(report.pets.map(({ name }) => name).sort());
});

describe("untrusted text", () => {
  test("a value that a real PET returned is shown as text", async () => {
    const patch = `Object.defineProperty(Navigator.prototype, "platform", { get: () => ${JSON.stringify(MARKUP)} });`;
    const pet = { id: "markup", browser: "chromium", runner: "headless", script: writeFile("pet.js", patch) };
    const { out } = await evaluate({ platforms: ["berlin"], pets: [pet], reloads: 1, deepChecks: false });
    const { page, shown } = await openPage(readFileSync(join(out, "index.html"), "utf8"));
    await page.type("#filter-attribute", "platform");
    await page.click(".matrix tr:not([hidden]) td");
    expect(await shown("#evidence code")).toContain(JSON.stringify(MARKUP));
    expect(await page.$$("img")).toEqual([]);
  });

  test("so is every name, message and version", async () => {
    const words =
      /"(shield|canvas|worker|A worker reads it\.|It did not load\.|It shows\.|1\.\d|test|a|screen\.width)"(?!\w)/g;
    const [older, newer] = [1, 2].map((day) =>
      JSON.parse(JSON.stringify(night(day)).replace(words, (_, word) => JSON.stringify(MARKUP + word))),
    );
    const { page, shown } = await openPage(pageAfter(older, newer));
    await page.click("td.unproven");
    expect(await shown("#evidence-title")).toEqual([`${MARKUP}canvas with ${MARKUP}shield`]);
    expect((await shown(".answer dt"))[0]).toContain(MARKUP);
    expect(await page.$$("img, [onerror]")).toEqual([]);
    expect(await page.$$("script")).toHaveLength(2);
  });

  test("markup that did get into the page could neither run nor load", async () => {
    const { page, complaints } = await openPage(
      small.replace("<main>", `<main><script>document.title = "run"</script><img src="picture.png">`),
    );
    expect(await page.title()).toContain("maskmeter report");
    const logged = complaints.splice(0).join("\n");
    expect(logged).toMatch(/Content Security Policy.*script-src/);
    expect(logged).toMatch(/Content Security Policy.*img-src/);
  });
});
