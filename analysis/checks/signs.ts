import { TRACE_KINDS, TRACES, type TraceKind } from "../contexts/places.ts";
import type { Arm } from "../evidence/arm.ts";
import type { Comparison } from "../evidence/comparison.ts";
import { listValues } from "../evidence/evidence.ts";
import { TOP_PAGE } from "../schemas/observation.ts";
import { ABSENT, describeValue, markerOf, type Value } from "../schemas/value.ts";
import type { Check, Found } from "./check.ts";

/** An attribute that is blank in a stock browser, so that any value tells of a PET. */
interface Sign extends Pick<Found, "route" | "message" | "cause" | "remedy"> {
  readonly attribute: string;
  /** The header that it reports, which is then not listed again among the other added ones. */
  readonly header?: string;
  isShown(value: Value): boolean;
}

const BLOCKING = { cause: "reveals-pet:blocking", remedy: "Tell users that sites can detect this." };

const SIGNS: readonly Sign[] = [
  addedHeader("header.dnt", "DNT"),
  addedHeader("header.secGpc", "Sec-GPC"),
  addedHeader("header.pragma", "Pragma"),
  {
    attribute: "adBlock",
    route: "blocked-request",
    message: "A page can tell that its request for a bait picture was blocked.",
    ...BLOCKING,
    isShown: (value) => value === true,
  },
  {
    attribute: "domBlockers",
    route: "hidden-elements",
    message: "A page can tell which bait elements were hidden, and so which lists are on.",
    ...BLOCKING,
    isShown: (value) => Array.isArray(value) && value.length > 0,
  },
];

/** For each kind of trace: what shows, the remedy, and the kind whose cause it shares. */
const TRACE_TEXTS: Readonly<Record<TraceKind, readonly [shows: string, remedy: string, cause?: TraceKind]>> =
  {
    headers: ["Requests carry headers that the stock browser does not send", "Leave them out."],
    patches: [
      "A page can see patches through toString or property descriptors",
      "Make each look like the native member, on its prototype.",
    ],
    globals: ["The window has globals that the stock browser lacks", "Keep them out of the page's scope."],
    storage: [
      "The site's storage holds keys that the page did not write",
      "Use the extension's own storage.",
    ],
    markup: ["The document holds markup that the page did not write", "Remove it after use."],
    stacks: [
      "A wrong call shows a patch, in its error or the error's stack",
      "Fail as the native member does, and take your own frames out.",
      "patches",
    ],
    signatures: [
      "A patched function has another name, length or properties than the native one",
      "Copy those from the original.",
      "patches",
    ],
    messages: [
      "The page hears messages, errors or passing elements that it did not cause",
      "Keep them out of its window.",
    ],
    noise: ["There is noise where no real browser has any", "Leave flat and empty results alone."],
  };

const NAMES_IN_MESSAGE = 3;
const NAMES_IN_EVIDENCE = 40;

/** What shows a tracker that the PET is there. Its users stand out, however well their attributes are masked. */
export const signs: Check = {
  id: "signs",
  kind: "reveals-pet",
  title: "Makes its users stand out",
  meaning: "A site can tell that the PET is there.",
  gives: "sign",
  isPlain: ({ attribute, route }) =>
    route === "headers" || SIGNS.some((sign) => sign.attribute === attribute),
  run: ({ comparisons }) => ({
    findings: [
      ...SIGNS.flatMap((sign) => findSign(comparisons, sign)),
      ...TRACE_KINDS.flatMap((kind) => findTraces(comparisons, kind)),
    ],
  }),
};

function addedHeader(attribute: string, name: string): Sign {
  return {
    attribute,
    route: "headers",
    header: name.toLowerCase(),
    message: `Requests carry a ${name} header that the stock browser does not send.`,
    cause: "reveals-pet:headers",
    remedy: "Send it only for users who ask for it.",
    isShown: (value) => value !== null && markerOf(value) !== ABSENT.$probe,
  };
}

function findSign(comparisons: readonly Comparison[], { isShown, header, ...sign }: Sign): Found[] {
  const evidence = comparisons.flatMap(({ platform, baseline, pet }) => {
    const usual = baseline.values(sign.attribute);
    const shown = pet.values(sign.attribute).filter(isShown);
    const isNew = shown.length > 0 && usual.length > 0 && !usual.some(isShown);
    return isNew ? [listValues(platform, usual, shown)] : [];
  });
  return evidence.length > 0 ? [{ ...sign, context: TOP_PAGE, evidence }] : [];
}

/** One finding for all the traces of a kind: their names may be random, and a finding's identity must not be. */
function findTraces(comparisons: readonly Comparison[], kind: TraceKind): Found[] {
  // What any platform's baseline has is not the PET's, even if it only shows because an emulation was discarded.
  const usual = new Set([
    ...comparisons.flatMap(({ baseline }) => listsOf(baseline, kind).flat()),
    ...(kind === "headers" ? SIGNS.map(({ header }) => header) : []),
  ]);
  // A new global has no native member to look like, and is reported as a global.
  const globalsOf = (arm: "baseline" | "pet"): string[] =>
    comparisons.flatMap((comparison) => listsOf(comparison[arm], "globals").flat());
  const stock = new Set(kind === "patches" ? globalsOf("baseline") : []);
  const newGlobals = stock.size > 0 ? globalsOf("pet").filter((name) => !stock.has(name)) : [];
  const isAdded = (name: string): boolean =>
    !usual.has(name) && !newGlobals.some((global) => name.startsWith(`window.${global}:`));
  const platforms = comparisons
    .filter(({ baseline }) => listsOf(baseline, kind).length > 0)
    .map(({ platform, pet }) => ({
      platform,
      added: [...new Set(listsOf(pet, kind).flat())].filter(isAdded),
    }))
    .filter(({ added }) => added.length > 0);
  const names = [...new Set(platforms.flatMap(({ added }) => added))];
  if (names.length === 0) return [];
  const listed = names.slice(0, NAMES_IN_MESSAGE).map((name) => describeValue(name));
  if (names.length > listed.length) listed.push(`${names.length - listed.length} more`);
  const evidence = platforms.map(({ platform, added }) => ({
    platform,
    baseline: [],
    pet: added.slice(0, NAMES_IN_EVIDENCE),
    ...(added.length > NAMES_IN_EVIDENCE && { omitted: added.length - NAMES_IN_EVIDENCE }),
  }));
  const [shows, remedy, cause = kind] = TRACE_TEXTS[kind];
  const message = `${shows} (${listed.join(", ")}).`;
  return [{ context: TOP_PAGE, route: kind, message, evidence, cause: `reveals-pet:${cause}`, remedy }];
}

/** One list of names for each load that took one. */
function listsOf(arm: Arm, kind: TraceKind): string[][] {
  const traces = arm.values(kind, TRACES);
  // Without deep loads, the order of the headers still tells their names.
  const lists = kind === "headers" && traces.length === 0 ? arm.values("header.order") : traces;
  return lists
    .filter((list) => Array.isArray(list))
    .map((list) => list.filter((name) => typeof name === "string"));
}
