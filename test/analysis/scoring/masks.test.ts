import { expect, test } from "vitest";
import { InputError } from "../../../analysis/errors.ts";
import { parseMasks, pickModel } from "../../../analysis/scoring/masks.ts";

const pet = (attributes: object, rest = {}) => ({ id: "mine", browser: "firefox", attributes, ...rest });
const parse = (...pets: object[]) => parseMasks({ pets }, "masks.yaml");

test("a model needs only an id, a browser and verdicts, which may be bare words", () => {
  const written = {
    canvas: "masked",
    "Screen Width": { verdict: "unmasked" },
    audio: { transform: { constant: 0 } },
  };
  const { pets, warnings } = parse(pet(written));
  expect(warnings).toEqual([]);
  expect(pets[0]).toMatchObject({ status: "ok", findings: [] });
  expect(pets[0].attributes).toEqual({
    canvas: { verdict: "masked" },
    "screen.width": { verdict: "unmasked" },
    audio: { verdict: "masked", transform: { constant: 0 } },
  });
});

test("an unknown attribute gets a warning, with the likely id", () => {
  expect(parse(pet({ canvsa: "masked", gamepads: "masked", "custom.gamepads": "masked" })).warnings).toEqual([
    expect.stringMatching(
      /^masks.yaml: pets\[0\].attributes: "canvsa" is no attribute.*Did you mean canvas\?/,
    ),
    expect.stringContaining('"gamepads" is no attribute'),
  ]);
});

test.each([
  [[pet({ canvas: "hidden" })], /pets\[0\].attributes.canvas: .*"masked"\|"unmasked"\|"inconclusive"/],
  [
    [pet({ canvas: "masked" }, { findings: [{ kind: "leak" }] })],
    /findings\[0\]: .* must name its attribute/,
  ],
  [[pet({ canvas: {} })], /canvas: give a verdict/],
  [[pet({ canvas: { verdict: "masked", boundry: "session" } })], /unknown key "boundry"/],
  [[pet({ canvas: "masked", Canvas: "unmasked" })], /canvas is listed twice/],
  [[pet({ canvas: { transform: { buckets: 2 } } })], /buckets need an attribute whose values are numbers/],
  [[pet({ canvas: { transform: { window: "tor" } } })], /applies only to screen.width/],
  [[pet({ canvas: { transform: {} } })], /give one of constant, buckets and window/],
  [[pet({ canvas: { verdict: "unmasked", transform: { constant: 1 } } })], /cannot be unmasked/],
  [[pet({}, { users: 0 })], /pets\[0\].users/],
  [[pet({}, { browser: "safari" })], /pets\[0\].browser/],
  [[pet({}), pet({})], /pets\[1\].id: "mine" is used twice/],
  [[], /pets/],
])("refuses %j", (pets, message) => {
  expect(() => parse(...pets)).toThrow(message);
  expect(() => parse(...pets)).toThrow(InputError);
});

test("a report may have keys of a later release, and passes on its seed", () => {
  const pets = [pet({ canvas: { verdict: "masked", later: 1 } }, { later: 1 })];
  const masks = parseMasks({ experiment: { settings: { seed: 9 } }, later: 1, pets }, "report.json");
  expect(masks).toMatchObject({ seed: 9, pets: [{ attributes: { canvas: { verdict: "masked" } } }] });
});

test("a search takes one measured model of its browser", () => {
  const masks = parse(
    pet({}),
    pet({}, { id: "broken", status: "failed" }),
    pet({}, { id: "only", browser: "chromium" }),
  );
  expect(pickModel(masks, "chromium", undefined).id).toBe("only");
  expect(pickModel(masks, "firefox", "mine").id).toBe("mine");
  expect(() => pickModel(masks, "firefox", undefined)).toThrow("--masks needs --pet; allowed: mine, broken");
  expect(() => pickModel(masks, "firefox", "only")).toThrow("no such PET for firefox");
  expect(() => pickModel(masks, "firefox", "broken")).toThrow("its status is failed");
});

test("claims are spelt as attributes are, and a misspelt one is told", () => {
  const { pets, warnings } = parse(pet({}, { claims: ["Screen Width", "canvsa"] }));
  expect(pets[0].claims).toEqual(["screen.width", "canvsa"]);
  expect(warnings).toEqual([expect.stringMatching(/claims: "canvsa" is no attribute.*Did you mean canvas/)]);
});
