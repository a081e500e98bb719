import { expect, test } from "vitest";
import { checkGates } from "../../../analysis/gate.ts";
import { parseMasks } from "../../../analysis/scoring/masks.ts";
import { scoreMasks } from "../../../analysis/scoring/score-report.ts";
import { populationOf } from "../../support/populations.ts";

const population = populationOf([{ screen: "800x600" }]);
const scored = (fields) =>
  scoreMasks(
    population,
    parseMasks({ pets: [{ id: "pet", browser: "chromium", attributes: {}, ...fields }] }, "masks"),
    1,
  );
const CLAIMING = {
  claims: ["canvas", "audio", "fonts"],
  attributes: {
    canvas: "unmasked",
    audio: "masked",
    fonts: "inconclusive",
    platform: { verdict: "unmasked", claimed: true },
  },
};

test("a scored mask file gets its disputed claims, once however often it is scored", () => {
  const [pet] = scored(CLAIMING).pets;
  expect(pet.findings.map(({ message }) => message)).toEqual([
    "canvas is claimed to be masked, but its verdict is unmasked.",
    "platform is claimed to be masked, but its verdict is unmasked.",
  ]);
  expect(pet.causes).toMatchObject([
    { id: "claim-disputed", attributes: ["canvas", "platform"], findings: [0, 1] },
  ]);
  expect(scored(pet).pets).toEqual([pet]);
});

test("a further dispute joins the cause that is there, which stays accepted", () => {
  const [pet] = scored(CLAIMING).pets;
  const report = scored({
    ...pet,
    default: "unmasked",
    claims: ["canvas", "vendor"],
    causes: [{ ...pet.causes[0], accepted: true }],
  });
  expect(report.pets[0].causes).toMatchObject([{ findings: [0, 1, 2], accepted: true }]);
  expect(checkGates(report, ["claims"]).failures).toEqual([]);
});

test("the cause of a dispute does not excuse another new finding", () => {
  const before = scored({ attributes: CLAIMING.attributes, claims: [] });
  before.pets[0] = { ...before.pets[0], findings: [], causes: undefined };
  const after = scored({ ...CLAIMING, findings: [{ kind: "weak-noise", attribute: "audio" }] });
  expect(checkGates(after, ["regression"], before).failures).toEqual([expect.stringContaining("audio")]);
});
