import { expect, test } from "vitest";
import { planSchema } from "../../analysis/schemas/plan.ts";
import { resolveSuite } from "../../analysis/suite.ts";
import { checkSameSuite } from "../../cli/run/resume.ts";
import { makePlan } from "../../functions/plan/step.ts";

test("a plan from before the platforms had addCores and privacySignals still fits its config", () => {
  const suite = resolveSuite({ pets: ["firefox-rfp"] });
  const text = JSON.stringify(makePlan(suite, { pickRunner: () => "desktop" }), (key, value) =>
    ["addCores", "privacySignals"].includes(key) ? undefined : value,
  );
  const plan = planSchema.parse(JSON.parse(text));
  expect(() => checkSameSuite("out", plan, suite)).not.toThrow();
  const other = resolveSuite({ pets: ["firefox-rfp"], platforms: ["berlin"] });
  expect(() => checkSameSuite("out", plan, other)).toThrow("other platforms");
});
