import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { readUserAgent, userAgentReader } from "../../../analysis/population/agents.ts";
import {
  ANDROID,
  CHROME,
  contentOf,
  FIREFOX,
  INTOLI_FILE,
  populationOf,
  SAFARI,
} from "../../support/populations.ts";

const EDGE_LEGACY = `${CHROME} Edge/18.17763`;
const visit = (cookieId: string, rest = {}) => ({
  cookieId,
  userAgent: CHROME,
  screen: "1920x1080x24",
  ...rest,
});
const clean = (rows: object[], options = {}) => populationOf(rows, { browser: undefined, ...options });

const VISITS = [
  visit("a", { time: "2020-02-01 10:00:00", screen: "800x600x24" }),
  visit("a", { time: "2020-01-31 23:00:00", screen: "1366x768x24" }),
  visit("b", { userAgent: FIREFOX }),
  visit("c", { screen: "no JS" }),
  visit("d", { screen: "0x0x24" }),
  visit("e", { screen: "99999x1080x24" }),
  visit("f", { userAgent: ANDROID }),
  visit("g", { userAgent: "Mozilla/5.0 (compatible; Googlebot/2.1; +http://www.google.com/bot.html)" }),
  visit("Not supported"),
  visit("h", { userAgent: SAFARI }),
  visit("i", { userAgent: EDGE_LEGACY }),
  visit("j", { userAgent: "" }),
];

test("every dropped row is counted under its reason, and a cookie's first visit stays", () => {
  const content = contentOf(clean(VISITS));
  expect(content.dropped).toEqual({
    repeatVisit: 1,
    noJavaScript: 1,
    impossibleScreen: 2,
    mobile: 1,
    otherDevice: 1,
    noCookie: 1,
    otherBrowser: 2,
    unknownBrowser: 1,
  });
  expect(content).toMatchObject({ chromium: { size: 1, "screen.width": [1366] }, firefox: { size: 1 } });
});

test("without cleaning, only the split by family drops rows", () => {
  const { summary, browsers } = clean(VISITS, { clean: false });
  expect(summary).toMatchObject({
    dropped: { otherBrowser: 3, unknownBrowser: 1 },
    notes: ["The rows were not cleaned."],
  });
  expect(browsers.chromium.size).toBe(7);
});

test("a browser column overrules the user agent, which a PET may have changed", () => {
  const rows = [
    visit("a", { browser: "Firefox 121" }),
    visit("b", { browser: "" }),
    visit("c", { browser: "Safari" }),
  ];
  expect(contentOf(clean(rows))).toMatchObject({
    firefox: { size: 1 },
    chromium: { size: 1 },
    dropped: { otherBrowser: 1 },
  });
});

test("rows that nothing tells apart count for both families, with a note", () => {
  const { summary, browsers } = clean([{ canvas: "a" }]);
  expect(Object.keys(browsers)).toEqual(["firefox", "chromium"]);
  expect(summary.notes.join()).toContain("every row counts for both");
});

test.each([
  ["9", "10"],
  ["2024-01-31", "2024-02-01"],
  ["2024-02-01T01:00:00+05:30", "2024-01-31 20:00:00.5 UTC"],
  ["31.01.2024", "01.02.2024"],
  ["28/01/2024 23:59", "01/02/2024 00:00"],
  ["1/31/2024", "2/1/2024"],
  ["12/31/2023 12:30 AM", "12/31/2023 1:00 AM"],
  ["12/31/2023 11:30 AM", "12/31/2023 1:00 PM"],
  ["31 January 2024", "1-Feb-24"],
  ["Jan 31, 2024, 10:00", "Feb 1, 2024"],
])("a visit at %s is kept over one at %s", (earlier, later) => {
  for (const [first, second] of [
    [800, 900],
    [900, 800],
  ]) {
    const population = clean([
      visit("a", { time: later, screen: `${second}x600` }),
      visit("a", { time: earlier, screen: `${first}x600` }),
    ]);
    expect([contentOf(population).chromium["screen.width"], population.summary.notes]).toEqual([[first], []]);
  }
});

test("dates that could be read two ways order nothing, and a note says so", () => {
  const { summary } = clean([visit("a", { time: "01/02/2024" }), visit("a", { time: "02/01/2024" })]);
  expect(summary.notes.join()).toContain("may not be the first");
});

test("a population that cleaning empties is refused with the counts", () => {
  expect(() => clean([visit("a", { userAgent: ANDROID })])).toThrow(/left after cleaning \(mobile: 1\)/);
});

test("a cookie column that only says whether cookies work is not taken for ids", () => {
  expect(() => clean([{ cookie: "yes", canvas: "a" }])).toThrow(/"yes" is no cookie id.*cookiesEnabled/);
});

test("version numbers decide neither family nor device, in real user agents", () => {
  const visits = JSON.parse(gunzipSync(readFileSync(INTOLI_FILE)).toString());
  const userAgents = [...new Set<string>(visits.map(({ userAgent }) => userAgent))];
  expect(userAgents.map(userAgentReader())).toEqual(userAgents.map(readUserAgent));
});

test("a browser or a device may be typed in full-width letters", () => {
  const row = { browser: "Ｃｈｒｏｍｅ", canvas: "a" };
  const { summary, browsers } = clean([row, { ...row, deviceCategory: "ｔａｂｌｅｔ" }]);
  expect([browsers.chromium.size, summary.dropped]).toEqual([1, { mobile: 1 }]);
});
