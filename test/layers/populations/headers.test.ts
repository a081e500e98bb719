import { expect, test } from "vitest";
import { loadPopulation } from "../../../layers/populations/load.ts";
import { CHROME, FIREFOX, writeIn } from "../../support/populations.ts";
import { scratch } from "../../support/run-cli.ts";

const folder = scratch();
const load = (text: string) => loadPopulation({ path: writeIn(folder, "a.csv", text) });

test.each([
  'canvas,"Remark\n(free text)",fonts\na,x,b\nc,y,d\n',
  '"Remark\r\n\r\nif any";canvas;fonts\r\nx;a;b\r\ny;c;d\r\n',
  'Visitors\n\n"can\nvas"\t"fonts\n"\na\tb\nc\td\n',
  'canvas,"Not\naudio,platform,plugins\n",fonts\na,x,b\nc,y,d\n',
  `${"\n".repeat(49)}canvas,"a\nb",fonts\na,x,b\nc,y,d\n`,
])("a header may hold line breaks: %j", async (text) => {
  expect((await load(text)).summary).toMatchObject({ rows: 2, attributes: ["canvas", "fonts"] });
});

test("lines are counted through such a header", async () => {
  await expect(load('canvas,"a\nb"\nc\n')).rejects.toThrow(
    "line 3: 1 fields, but the header on line 1 has 2",
  );
});

const BRFAST = "browser_id,time_of_collect,userAgentHttp,canvasJSHashed\n";
const visit = (id: string, rest: string, agent = FIREFOX) => `${id},2017-03-01 09:00:00,${agent},${rest}\n`;

test("BrFAST's last field needs no header", async () => {
  const { summary, browsers } = await load(
    BRFAST + visit("p", "c1,") + visit("p", "c1,x") + visit("q", "c2,y"),
  );
  expect(browsers.firefox.size).toBe(2);
  expect(summary.notes).toEqual([expect.stringContaining("a field that has no header")]);
});

test.each([
  [visit("p", "c1,x") + visit("q", "c2"), "line 3: 4 fields, but the rows above have 5"],
  [visit("p", "c1") + visit("q", "c2,x"), "line 3: 5 fields"],
  [visit("p", "c1", CHROME), "quote values"],
])("a field that may have shifted the others is refused", async (rows, message) => {
  await expect(load(BRFAST + rows)).rejects.toThrow(message);
});
