import { describe, expect, test } from "vitest";
import { diffReports } from "../../../analysis/diff/reports.ts";
import { checkGates } from "../../../analysis/gate.ts";
import { offsetOf } from "../../../analysis/time-zones.ts";
import { simulateRun } from "../../support/simulate.ts";

const zone = (name) => ({ "timezone.name": name, "timezone.offset": offsetOf(name) });
const speaks = (language) => ({ language, "intl.locale": language });
const real = (index) => ({
  ...zone(["America/Los_Angeles", "Europe/Berlin", "Asia/Dhaka"][index]),
  ...speaks(["en-US", "de-DE", "ru-RU"][index]),
  hardwareConcurrency: index + 1,
  fonts: [`font ${index}`],
});
const TOKYO = zone("Asia/Tokyo");

/** A sound survey, of which `flaw` replaces parts in the PET's arm. */
function run(mask, flaw = () => ({}), more = {}) {
  const survey = (own, shown, cell) => {
    const sound = {
      interfaces: { Worker: "ƒ 1" },
      dates: { clock: `12:00 ${shown["timezone.name"]}` },
      layout: { button: `${shown.language} in ${own.fonts}`, text: `${own.fonts}` },
      objects: { load: cell.id, latency: 0, zone: `${shown["timezone.offset"]} minutes` },
    };
    const changed = cell.pet ? flaw(own, cell) : {};
    return (
      changed &&
      Object.fromEntries(Object.entries(sound).map(([area, paths]) => [area, { ...paths, ...changed[area] }]))
    );
  };
  const result = simulateRun({ real, mask: () => mask, survey, ...more });
  const found = result.pet.findings.filter(({ route }) => route === "survey");
  return {
    ...result,
    found: found.map(({ cause, attribute, paths }) => [cause, attribute, ...paths].filter(Boolean).join(" ")),
    genuine: result.plan.cells.flatMap((cell) => cell.genuine ?? []),
  };
}

const realButton = (own) => ({ layout: { button: `${own.language} in ${own.fonts}` } });

test("a value that differs at each load of a stock browser is no change", () => {
  const { pet, found, genuine } = run({});
  expect([pet.survey.changed, found, genuine, pet.unsettled]).toEqual([[], [], [], []]);
  expect(pet.survey.read).toBe(6);
});

test("a run that is too short to know what holds still lists the differences as unsettled", () => {
  const { pet, found } = run(TOKYO, undefined, { config: { rounds: 0, platforms: [{ id: "p0" }] } });
  expect(pet.survey.changed).toContainEqual(expect.objectContaining({ path: "self.clock", unsettled: true }));
  expect(found).toEqual([]);
});

test("a sound mask is a change, and no finding", () => {
  const { pet, found, genuine } = run(TOKYO);
  expect(pet.survey.changed.map(({ path }) => path)).toEqual(["self.zone", "self.clock"]);
  expect([found, pet.unsettled]).toEqual([[], []]);
  expect(genuine).toEqual([{ "time zone": "Asia/Tokyo" }]);
});

describe("a path that stays real", () => {
  test("leaks the trait that it follows", () => {
    expect(run(speaks("en-US"), realButton).found).toEqual(["leak:survey-language language self.button"]);
  });

  test("is put down to one of several traits by moving each alone", () => {
    const { found, genuine, pet } = run({ ...speaks("en-US"), ...TOKYO }, realButton);
    expect(found).toEqual(["leak:survey-language language self.button"]);
    expect(genuine).toEqual([{ language: "en-US", "time zone": "Asia/Tokyo" }, { language: "en-US" }]);
    expect(pet.unsettled).toEqual([]);
  });

  test("is open, and fails the gate, if the rounds end before that", () => {
    const { found, pet } = run({ ...speaks("en-US"), ...TOKYO }, realButton, { config: { rounds: 1 } });
    expect(found).toEqual([]);
    expect(checkGates({ pets: [pet] }, ["leaks"]).failures.join()).toContain("unsettled:genuine");
  });

  test("is open if no survey was taken where the mask is on", () => {
    const onlyInEnglish = (own) => (own.language === "en-US" ? {} : undefined);
    expect(run(speaks("en-US"), onlyInEnglish).pet.unsettled).toMatchObject([
      { question: "unread", attribute: "language" },
    ]);
  });

  test("is open if no browser can have the masked value", () => {
    expect(run({ hardwareConcurrency: 1000 }).pet.unsettled).toMatchObject([
      { question: "genuine", cause: "leak:survey-cores" },
    ]);
  });

  test.each([
    ["every", () => true, ["leak:survey-language language self.side"]],
    ["only one", ({ install }) => install === 2, []],
  ])("and is the same on all platforms, where %s genuine browser differs", (_, differs, expected) => {
    const survey = (_own, _shown, cell) => ({
      objects: { side: cell.genuine && differs(cell) ? "right" : "left" },
    });
    const { found, pet, genuine } = run(speaks("ar-eg"), undefined, { survey });
    expect([found, pet.unsettled]).toEqual([expected, []]);
    expect(genuine).toEqual([{ language: "ar-EG" }, { language: "ar-EG" }]);
  });

  test("is exposed, and no leak, if it follows what the PET leaves alone", () => {
    const { found, pet } = run({ ...TOKYO, hardwareConcurrency: 8 });
    expect(found).toEqual([]);
    expect(pet.survey.exposed).toEqual([
      { path: "self.text", follows: "platform" },
      { path: "self.button", follows: "language" },
    ]);
  });

  test("is no regression against a report with no survey", () => {
    const reportOf = ({ pet }) => ({ population: { source: "none" }, browsers: {}, pets: [pet] });
    const before = reportOf(simulateRun({ real, mask: () => speaks("en-US") }));
    const after = reportOf(run(speaks("en-US"), realButton));
    expect(diffReports(before, after).regressions).toEqual([]);
    expect(diffReports(reportOf(run(speaks("en-US"))), after).regressions).toHaveLength(1);
  });
});

test.each([
  ["reveals-pet:survey-values self.clock", { dates: { clock: "noon in Tokyo" } }],
  ["reveals-pet:missing-apis self.Worker", { interfaces: { Worker: { $probe: "absent" } } }],
  ["reveals-pet:patches self.Worker", { interfaces: { Worker: 'ƒ 0, named "": () => {}' } }],
  ["reveals-pet:globals self.helper", { interfaces: { helper: "ƒ 0" } }],
  ["reveals-pet:two-reads self.latency", { objects: { latency: { $probe: "unsteady" } } }],
  ["reveals-pet:form self.latency", { objects: { latency: "0" } }],
])("finds %s", (name, flaw) => {
  expect(run(TOKYO, () => flaw).found).toEqual([name]);
});

test("a value that another machine could have is changed, and no sign", () => {
  const { pet, found } = run({}, () => ({ objects: { latency: 0.025 } }));
  expect(pet.survey.changed).toMatchObject([{ path: "self.latency", baseline: 0, pet: 0.025 }]);
  expect(found).toEqual([]);
  expect(pet.notes).toBeUndefined();
});

test("a change that a second survey does not show is dropped", () => {
  const once = (_, { platform, install }) =>
    platform === "p1" && install === 0 ? { objects: { latency: 1 } } : {};
  expect(run({}, once).pet.survey.changed).toEqual([]);
});

test.each(["a; alert(1)", '["a"+alert(1)+""]', '["a"];alert(1)'])(
  "the made-up name %s does not become code in a snippet",
  (name) => {
    const { pet } = run({}, () => ({ interfaces: { [name]: "ƒ 0" } }));
    expect(pet.causes.map(({ id, reproduce }) => [id, reproduce])).toEqual([
      ["reveals-pet:globals", undefined],
    ]);
  },
);

test("an added global whose name has a space gets a snippet", () => {
  const { pet } = run({}, () => ({ interfaces: { '["get innerWidth"]': "ƒ 0" } }));
  expect(pet.causes[0].reproduce).toContain('self["get innerWidth"]');
});

test("a survey that never answers stays open", () => {
  const { pet } = run(TOKYO, () => undefined);
  expect(pet.survey).toBeUndefined();
  expect(pet.unsettled).toEqual([{ question: "unread", context: "survey" }]);
});
