import { expect, test } from "vitest";
import { searchStrategies } from "../../../analysis/index.ts";
import { renderTradeoffPage } from "../../../functions/report/render/tradeoff-page.ts";
import { loadPopulation } from "../../../layers/index.ts";
import { MARKUP } from "../../support/reports.ts";
import { MAY_NOT_REFILL, openPage, PHONE, WIDE } from "./open-page.ts";

const population = await loadPopulation();
const search = (cap, quantum) => searchStrategies(population, { browser: "firefox", cap, quantum });
const result = search("1000x1000..1400x1000/200", "200x100..300x200/25");

test("it plots every strategy of the frontier, on the axes that the reader picks", async () => {
  const { page, shown } = await openPage(renderTradeoffPage(result));
  expect(result.frontier.length).toBeGreaterThan(3);
  expect(await page.$$("#frontier-chart circle")).toHaveLength(result.frontier.length);
  expect(await shown("#frontier tbody tr")).toHaveLength(result.frontier.length + 1);
  expect((await shown("#frontier-chart"))[0]).toContain("Entropy (bits)");
  await page.select("#axis-y", "unique");
  expect((await shown("#frontier-chart"))[0]).toContain("Share of visitors who are unique");
  await page.hover("#frontier-chart circle");
  await page.waitForFunction(() => document.querySelector("#frontier-chart").textContent.includes("Up to"));
});

test("it claims no winner where there is none, and keeps names as text", async () => {
  const { page, shown } = await openPage(
    renderTradeoffPage({ ...search("1000x1000", "200x100"), pet: MARKUP }),
  );
  expect((await shown("h1"))[0]).toBe("0 of 1 strategy beat Tor's window rule");
  expect((await shown(".flags"))[0]).toContain("synthetic population");
  expect(await shown("dd")).toContain(MARKUP);
  expect(await page.$$("img")).toEqual([]);
});

test("it shows no window that overhangs its screens, and each table starts with Tor's rule", async () => {
  const wide = search("1000x1000..2000x1400/100", "200x100..1400x900/100");
  const { shown } = await openPage(renderTradeoffPage(wide));
  const fitting = wide.better.filter(({ oversized }) => oversized === 0);
  expect(Math.max(...wide.better.map(({ oversized }) => oversized))).toBeGreaterThan(0.2);
  expect((await shown("h1"))[0]).toMatch(`${fitting.length.toLocaleString("en")} of`);
  expect((await shown(".answer"))[1]).toContain("The window fits every screen.");
  expect((await shown("main"))[0]).toMatch(/are left out\. [\d,]+ of them would beat it otherwise/);
  expect((await shown("main"))[0]).not.toContain("in steps of 1400×900");
  expect(await shown("#frontier tbody tr")).toHaveLength(wide.fittingFrontier.length + 1);
  expect(await shown("tbody tr:first-child th")).toEqual(Array(2).fill("1000×1000 Tor's rule"));
});

test("after Back, the plot has the axes that the controls show", MAY_NOT_REFILL, async () => {
  const { page, shown, leaveAndReturn } = await openPage(renderTradeoffPage(result));
  await page.select("#axis-y", "unique");
  await leaveAndReturn();
  expect((await shown("#frontier-chart"))[0]).toContain("Share of visitors who are unique");
});

test.each([
  ["wide", "dark", WIDE],
  ["narrow", "light", PHONE],
])("%s and %s, it fits and axe-core finds nothing", async (_, scheme, viewport) => {
  const { overflow, violations } = await openPage(renderTradeoffPage(result), { viewport, scheme });
  expect(await overflow()).toBe(0);
  expect(await violations()).toEqual([]);
});
