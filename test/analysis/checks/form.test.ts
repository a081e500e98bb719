import { describe, expect, it } from "vitest";
import { oddityOf } from "../../../analysis/checks/forms/form.ts";
import { ABSENT, threw, type Value } from "../../../analysis/schemas/value.ts";

const chrome = (system: string, end = "Chrome/156.0.0.0 Safari/537.36"): string =>
  `Mozilla/5.0 (${system}) AppleWebKit/537.36 (KHTML, like Gecko) ${end}`;
const AGENTS = ["X11; Linux x86_64", "Windows NT 10.0; Win64; x64", "Macintosh"].map((one) => chrome(one));
const CARDS = ["Radeon R9 200 Series", "NVIDIA GeForce GTX 980", "Intel(R) HD Graphics 400"].map(
  (card) => `${card}, or similar`,
);
const ANGLE = ["AMD, RX 580", "Intel, UHD 620", "NVIDIA, GTX 980"].map(
  (card) => `ANGLE (${card}, OpenGL 4.5)`,
);
const DATES = ["01:00:00 GMT+0100 (Central European Standard Time)", "06:00:00 GMT+0600 (Бангладеш)"].map(
  (time) => `Thu Jan 01 1970 ${time}`,
);
const ZONES = ["Pacific", "Central European", "Japan"].map((zone) => `${zone} Standard Time`);
const ACCEPTED = ["de-DE,de;q=0.9,en;q=0.8", "ru-RU,ru;q=0.9", "en-US,en;q=0.9"];

describe("oddityOf", () => {
  it.each<[Value, Value[], string]>([
    ["4", [2, null], "is text where a stock browser has a number"],
    [{ $probe: "number", text: "NaN" }, [2], "is NaN"],
    ["en", [["en"]], "is text where a stock browser has a list"],
    [chrome("X11", "Chrome/undefined Safari/537.36"), AGENTS, 'holds "undefined"'],
    ["[object Object]", ["Intel"], 'holds "[object Object]"'],
    [`${AGENTS[0]} `, AGENTS, "stray white space"],
    ["Mozilla/5.0 (X11) Chrome/156.0.0.0", AGENTS, "with which it ends"],
    ["NVIDIA GeForce RTX 3060", CARDS, 'lacks "or similar"'],
    [["en-US", " en"], [["de"], ["ru", "en"]], "has an item that begins with a space"],
    [{ serif: 720.00031847 }, [691, 720, 864].map((serif) => ({ serif })), 'field "serif" that has a long'],
    ["Thu Jan 01 1970 09:00:00 GMT+09:00 (Japan Standard Time)", DATES, "Date's toString"],
    ["Thu Jan 01 1970 09:00:00 GMT+0900", DATES, "Date's toString"],
    ["en-US, en;q=0.9", ACCEPTED, "space after a separator"],
    ["en-US,en", ACCEPTED, "Accept-Language"],
    ["en-US,en;q=0.5,de;q=0.9", ACCEPTED, "Accept-Language"],
  ])("finds %j odd", (value, stock, words) => expect(oddityOf(value, stock)).toContain(words));

  it.each<[Value, Value[]]>([
    [null, CARDS],
    [ABSENT, [1, 2]],
    [threw("SecurityError"), CARDS],
    ["", CARDS],
    ["1", [null, ABSENT]],
    ["1", []],
    [{ $probe: "number", text: "Infinity" }, [0]],
    [1.25, [1, 2, 3]],
    [1.1, [1, 2, 3]],
    [142.23333333333332, [136, 144, 162]],
    [730.4000244140625, [700, 800, 900]],
    [chrome("Windows NT 10.0", "Chrome/140.0.0.0 Safari/537.36 Edg/140.0.0.0"), AGENTS],
    [chrome("Linux; Android 10; K", "Chrome/140.0.0.0 Mobile Safari/537.36"), AGENTS],
    ["Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0", AGENTS],
    ["Apple M1, or similar", CARDS],
    ["Generic Renderer", CARDS],
    ["ANGLE (AMD, Radeon(TM)  Graphics Direct3D11 vs_5_0 ps_5_0, D3D11)", ANGLE],
    ["Segoe UI", ["Arial", "Sans", "FreeSerif"]],
    ["Wed Dec 31 1969 20:30:00 GMT-0330 (heure normale de Terre-Neuve)", DATES],
    ["Coordinated Universal Time", ZONES],
    ["rgba(0, 0, 0, 0.85)", ["rgb(0, 0, 0)", "rgb(1, 2, 3)", "rgb(9, 9, 9)"]],
    ["fr", ACCEPTED],
    ["es-419,zh-Hant-TW;q=0.67,en;q=0.33", ACCEPTED],
    ["Etc/GMT+5", ["UTC", "GMT", "CET"]],
    [{ constructor: 1 }, [{ other: "a" }]],
  ])("lets %j pass", (value, stock) => expect(oddityOf(value, stock)).toBeUndefined());
});
