import { describe, expect, it } from "vitest";
import type { Value } from "../../../analysis/schemas/value.ts";
import { checked, namesOf, platform } from "../../support/findings.ts";
import { arm } from "../../support/observations.ts";

type Values = Record<string, Value>;

const ofForms = (...platforms: Parameters<typeof checked>[0]): string[] =>
  namesOf(checked(platforms).findings.filter(({ check }) => check === "forms"));
const between = (real: Values, shown: Values, extra = {}): string[] =>
  ofForms(platform("a", { page: real }, { page: shown }, extra));

describe("values", () => {
  it("reports another type, with a remedy and a snippet", () => {
    const { causes } = checked([
      platform("a", { page: { "touch.maxPoints": 0 } }, { page: { "touch.maxPoints": "5" } }),
    ]);
    expect(causes).toMatchObject([
      {
        id: "reveals-pet:form",
        summary: "The value of touch.maxPoints is text where a stock browser has a number.",
        reproduce: expect.stringContaining("navigator.maxTouchPoints"),
      },
    ]);
  });

  it("leaves an impossible value to the contradictions", () => {
    expect(between({ hardwareConcurrency: 2 }, { hardwareConcurrency: "4" })).toEqual([]);
  });
});

describe("headers", () => {
  const order = (names: string): Values => ({ "header.order": names.split(" ") });
  const real = order("host user-agent accept sec-fetch-user");

  it.each(["host accept sec-fetch-user user-agent", "host accept sec-fetch-user"])("reports %s", (names) => {
    expect(between(real, order(names))).toEqual(["reveals-pet header.order page header-order"]);
  });

  it("lets headers come and go that do so for real", () => {
    expect(between(real, order("host user-agent dnt accept"))).toEqual([]);
  });
});

describe("margins", () => {
  const desk = (screen: number[], outer: number[], inner: number[], area = screen): Values => ({
    "screen.width": screen[0] ?? 0,
    "screen.height": screen[1] ?? 0,
    "screen.availWidth": area[0] ?? 0,
    "screen.availHeight": area[1] ?? 0,
    "window.outerSize": outer,
    "window.innerSize": inner,
  });
  const HD = [1920, 1080];
  const real = desk(HD, [1600, 1000], [1600, 900]);
  const small = desk([1366, 768], [1600, 1000], [1600, 900]);

  it.each([
    ["window.outerSize page no-toolbar", desk(HD, [1600, 900], [1600, 900])],
    ["screen.width page large-window", small],
    ["screen.width page small-work-area", desk([5120, 2880], [1600, 1000], [1600, 900], HD)],
  ])("reports %s", (name, shown) => expect(between(real, shown)).toEqual([`reveals-pet ${name}`]));

  it.each([
    ["a maximized window", desk(HD, [1936, 1096], [1920, 960])],
    ["a side bar", desk(HD, [1600, 1000], [1200, 900], [1850, 1080])],
    ["full-screen mode", desk(HD, HD, HD)],
  ])("lets %s pass", (_, shown) => expect(between(real, shown)).toEqual([]));

  it("says nothing of a margin that a baseline has", () => {
    expect(between(desk(HD, [800, 600], [800, 600]), desk(HD, [900, 700], [900, 700]))).toEqual([]);
  });

  it("ignores a discarded emulation", () => {
    expect(between(real, small, { emulated: Object.keys(real) })).toEqual([]);
  });
});

describe("two reads", () => {
  const twice = (attribute: string, ...[real, realAgain, shown, shownAgain]: string[]): string[] => {
    const of = (value = ""): Values => ({ [attribute]: value });
    return ofForms([
      ...platform("a", { page: of(real) }, { page: of(shown) }),
      ...arm(null, "a", of(realAgain), { context: "page/again" }),
      ...arm("pet", "a", of(shownAgain), { context: "page/again" }),
    ]);
  };

  it("reports a value that moves within a page", () => {
    expect(twice("canvas", "r", "r", "x", "y")).toEqual(["reveals-pet canvas page two-reads"]);
  });

  it("lets pass a steady mask, a late patch, and what moves without the PET", () => {
    expect(twice("canvas", "r", "r", "x", "x")).toEqual([]);
    expect(twice("canvas", "r", "r", "x", "r")).toEqual([]);
    expect(twice("canvas", "r", "s", "x", "y")).toEqual([]);
    expect(twice("connection", "4g", "4g", "3g", "2g")).toEqual([]);
  });
});
