import names from "../../../generated/spec-names.ts";
import type { Recipe } from "../recipe.ts";

/** These would run their text, or open a document of their own. */
const ACTIVE_ELEMENTS = /^(script|i?frame|frameset|object|embed)$/;
const INPUT_TYPES =
  "button checkbox color date datetime-local email file image month number password radio range reset search submit tel text time url week";
const PROPERTIES =
  "width height display fontFamily fontSize fontWeight lineHeight color backgroundColor borderTopWidth borderTopColor paddingTop paddingLeft marginTop appearance";
const WINDOW_FEATURE = /\((width|height|aspect-ratio|orientation)\b/;
const UNITS: Readonly<Record<string, string>> = { "<length>": "px", "<resolution> | infinite": "dppx" };

/** Out of the flow, so that its size follows neither the window nor its neighbours. */
const STAGED =
  'Object.assign(document.body.appendChild(document.createElement(tag)), { style: "position: absolute; white-space: nowrap;" + css }, own)';

/** What tells one element from another comes last, so that a path can be named by its end. */
function elementRecipe(subject: string, args: readonly unknown[], members: string): Recipe {
  const list = args.map((argument) => JSON.stringify(argument)).join(", ");
  return { of: `((tag, own, css = "") => ${subject})(${list})`, members: members.split(" ") };
}

function styleOf(tag: string, own: object): Recipe {
  return elementRecipe(`getComputedStyle(${STAGED})`, [tag, own], PROPERTIES);
}

function styled(css: string, members: string): Recipe {
  return elementRecipe(`getComputedStyle(${STAGED})`, ["span", { textContent: "Quartz 😀" }, css], members);
}

/** The value of a media feature, to a thousandth. */
function search(unit: string): string {
  return `((feature, n = 0) => { for (let step = 2 ** 14; step > 0.001; step /= 2) if (matchMedia("(" + feature + " >= " + (n + step) + "${unit})").matches) n += step; return n; })(§)`;
}

function mediaFeatures(ofWindow: boolean): Recipe {
  const fits = (query: string): boolean => WINDOW_FEATURE.test(query) === ofWindow;
  const ranges = names.mediaRanges.filter(([name]) => fits(`(${name}`));
  return {
    ask: [
      ["matchMedia(§).matches", names.mediaQueries.filter(fits)],
      ...ranges.map(([name, syntax = ""]) => [search(UNITS[syntax] ?? ""), [name]] as const),
    ],
  };
}

export const STYLES: readonly Recipe[] = [
  mediaFeatures(false),
  ...names.colors.map((color) => styled(`color-scheme: light dark; color: ${color}`, "color")),
  ...names.fonts.map((font) => styled(`font: ${font}`, "fontFamily fontSize fontWeight")),
  styled("color-scheme: light dark; color: light-dark(red, blue)", "color"),
];

export const LAYOUT: readonly Recipe[] = [
  ...names.elements
    .filter((tag) => !ACTIVE_ELEMENTS.test(tag))
    .map((tag) => styleOf(tag, { textContent: "Mg" })),
  ...INPUT_TYPES.split(" ").map((type) => styleOf("input", { type })),
  styleOf("input", { type: "file", multiple: true }),
  styleOf("details", {}),
  ...names.families.map((family) => styled(`font-family: ${family}`, "width height fontSize")),
  ...["1ex", "1ch", "1lh", "1cap", "1in", "0.3px"].map((length) => styled(`width: ${length}`, "width")),
  ...["0.1px", "0.7px", "1.5px"].map((width) => styled(`border: ${width} solid`, "borderTopWidth")),
  elementRecipe(
    STAGED,
    ["div", {}, "overflow: scroll; width: 99px; height: 99px"],
    "clientWidth clientHeight",
  ),
];

export const WINDOW: readonly Recipe[] = [
  mediaFeatures(true),
  {
    of: "self",
    members:
      "innerWidth innerHeight outerWidth outerHeight screenX screenY screenLeft screenTop mozInnerScreenX mozInnerScreenY".split(
        " ",
      ),
  },
  { of: "visualViewport", depth: 1 },
  { of: "document.documentElement", members: ["clientWidth", "clientHeight"] },
  styled("position: fixed; width: 100vw; height: 100vh", "width height"),
];

/** Only a driver can give these. */
export const INPUT: readonly Recipe[] = [
  ["pointermove", "screenX screenY width height pressure tiltX twist pointerType isPrimary mozInputSource"],
  ["keydown", "key code keyCode location shiftKey"],
].map(([type, members = ""]) => ({
  of: `await new Promise((done) => addEventListener("${type}", done, { once: true }))`,
  members: members.split(" "),
}));
