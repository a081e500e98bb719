import type { Recipe } from "../recipe.ts";

const SERVICES = "Collator NumberFormat PluralRules RelativeTimeFormat ListFormat Segmenter DurationFormat";
const NUMBER_FORMATS = [
  {},
  { style: "percent" },
  { style: "currency", currency: "USD" },
  { style: "unit", unit: "mile", unitDisplay: "long" },
  { notation: "compact", compactDisplay: "long" },
];
const LETTERS = ["z", "ä", "ch", "h", "I", "ı", "å", "я"];
const INVALID = [
  { required: true },
  { type: "checkbox", required: true },
  { type: "file", required: true },
  { type: "email", value: "x" },
  { type: "url", value: "x" },
  { type: "number", max: "1000.5", value: "2000" },
  { type: "date", min: "2026-07-15", value: "2026-01-15" },
  { pattern: "a", value: "b" },
];
const SORTED = `<stylesheet version="1.0" xmlns="http://www.w3.org/1999/XSL/Transform"><template match="/"><for-each select="//b"><sort/><value-of select="."/></for-each></template></stylesheet>`;
const XML = (text: string): string => `new DOMParser().parseFromString(${text}, "text/xml")`;

export const WORDS: readonly Recipe[] = [
  {
    ask: [
      ["JSON.stringify(new Intl[§]().resolvedOptions())", SERVICES.split(" ")],
      ["new Intl.NumberFormat(undefined, §).format(-1234567.891)", NUMBER_FORMATS],
      ["new Intl.NumberFormat(§).format(1234.5)", [[], "zz", "ja"]],
      ["(1234567.891).toLocaleString(undefined, §)", NUMBER_FORMATS],
      ["BigInt(§).toLocaleString()", [1234567]],
      ["§.toLocaleString()", [[1234.5, 6]]],
      ["new Float64Array(§).toLocaleString()", [[1234.5, 6]]],
      ["new Intl.PluralRules().select(§)", [0, 1, 2, 5, 1.5]],
      ['new Intl.RelativeTimeFormat().format(§, "day")', [-3]],
      ["new Intl.ListFormat().format(§)", [["a", "b", "c"]]],
      ["new Intl.DurationFormat().format(§)", [{ hours: 1, minutes: 2 }]],
      ['new Intl.DisplayNames(undefined, { type: "region" }).of(§)', ["DE"]],
      ['new Intl.DateTimeFormat(undefined, { dateStyle: §, timeZone: "UTC" }).format(0)', ["full", "short"]],
      ["§.toSorted(new Intl.Collator().compare).join()", [LETTERS]],
      ["§.toSorted((a, b) => a.localeCompare(b)).join()", [LETTERS]],
      ["§.toLocaleUpperCase()", ["iß"]],
      ["§.toLocaleLowerCase()", ["Iİ"]],
      ["Temporal.PlainDate.from(§).toLocaleString()", ["2026-07-15"]],
      ['Object.assign(document.createElement("input"), §).validationMessage', INVALID],
      [
        "Object.assign(document.createElement(§), { required: true }).validationMessage",
        ["select", "textarea"],
      ],
      // The message names the page's address on its second line.
      [`${XML("§")}.querySelector("parsererror").textContent.split("\\n")[0]`, ["<a>"]],
      [
        `((xslt) => (xslt.importStylesheet(${XML(`'${SORTED}'`)}), xslt.transformToFragment(${XML("§")}, document).textContent))(new XSLTProcessor())`,
        [`<a>${LETTERS.map((letter) => `<b>${letter}</b>`).join("")}</a>`],
      ],
    ],
  },
];
