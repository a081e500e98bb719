// The values of an observation's `context`. This file is bundled into the pages too.

/** A frame, a worker or a page in which the probes run again. */
export interface PlaceEntry {
  /** What findings call it. */
  readonly words: string;
  /** Leaks with the same `fix` are one cause. */
  readonly fix: string;
  /** The manifest keys that bring an extension's content scripts there. */
  readonly keys?: readonly string[];
  /** It is a document with a request of its own. */
  readonly hasHeaders?: true;
}

const FRAME = { fix: "frames", keys: ["all_frames"], hasHeaders: true } as const;
const BLANK_FRAME = { fix: "frames", keys: ["all_frames", "match_about_blank"] } as const;
/** No manifest key brings a script to the page's own world there. */
const SCRIPTLESS_FRAME = { fix: "scriptless-frames" } as const;
const OPAQUE_FRAME = { fix: "frames", keys: ["all_frames", "match_origin_as_fallback"] } as const;

/** The places that every deep load reads. */
export const PLACES = {
  early: { words: "the page's first script", fix: "early", keys: ["run_at: document_start"] },
  "blank-frame": { words: "a fresh about:blank frame", ...BLANK_FRAME },
  "sandboxed-frame": { words: "a sandboxed frame", ...OPAQUE_FRAME },
  "third-party-frame": { words: "a third-party frame", ...FRAME },
  worker: { words: "a dedicated worker", fix: "workers" },
  "shared-worker": { words: "a shared worker", fix: "workers" },
  "service-worker": { words: "a service worker", fix: "workers" },
} as const satisfies Record<string, PlaceEntry>;

const FIRST_FURTHER_PLACES = {
  "strict-csp": {
    words: "a page with a strict content security policy",
    fix: "strict-csp",
    hasHeaders: true,
  },
  "content-window": { words: "a fresh frame's contentWindow", ...BLANK_FRAME },
  "markup-frame": { words: "a frame made with innerHTML", ...BLANK_FRAME },
  "nested-frame": { words: "a fresh frame inside another", ...BLANK_FRAME },
  "srcdoc-frame": { words: "a srcdoc frame", ...BLANK_FRAME },
  "blob-frame": { words: "a frame with a blob: address", ...OPAQUE_FRAME },
  "data-frame": { words: "a frame with a data: address", ...OPAQUE_FRAME },
  "same-site-frame": { words: "a frame of the same site", ...FRAME },
  popup: { words: "a window that the page opens", fix: "frames", keys: ["match_about_blank"] },
  "blob-worker": { words: "a worker with a blob: address", fix: "workers" },
  "module-worker": { words: "a module worker", fix: "workers" },
} as const satisfies Record<string, PlaceEntry>;

/** Those that only a PET that changes something is followed into. */
export const FURTHER_PLACES = {
  ...FIRST_FURTHER_PLACES,
  "sandbox-origin": { words: "a sandboxed frame that only keeps its origin", ...SCRIPTLESS_FRAME },
  "sandbox-origin-scripts": { words: "a sandboxed frame that keeps its origin and scripts", ...BLANK_FRAME },
  "sandbox-no-scripts": { words: "a sandboxed frame that allows all but scripts", ...SCRIPTLESS_FRAME },
  "sandbox-all": { words: "a sandboxed frame that allows everything", ...BLANK_FRAME },
  "audio-worklet": { words: "an audio worklet", fix: "worklets" },
} as const satisfies Record<string, PlaceEntry>;

/** Counts the releases that added places. A cell names the one that it was planned by, and none means the first. */
export const EDITION = 2;

/** The further places that the deep loads of an edition read. */
export function furtherPlacesOf(edition = 1): string[] {
  return Object.keys(edition < 2 ? FIRST_FURTHER_PLACES : FURTHER_PLACES);
}

export type Place = keyof typeof PLACES | keyof typeof FURTHER_PLACES;
export const ALL_PLACES: Readonly<Record<Place, PlaceEntry>> = { ...PLACES, ...FURTHER_PLACES };

/** Observations from elsewhere may have contexts of their own, which go by their name. */
export function placeNamed(context: string): PlaceEntry {
  if (Object.hasOwn(ALL_PLACES, context)) return ALL_PLACES[context as Place];
  if (context === "page") return { words: "the top page", fix: context, hasHeaders: true };
  if (context === PRIVATE_WINDOW) return { words: "a private window", fix: context, hasHeaders: true };
  const fix = context.endsWith("worker") ? "workers" : context.endsWith("frame") ? "frames" : context;
  return { words: `the context ${JSON.stringify(context)}`, fix };
}

/** The places whose own requests are looked at. Each is stored as the context `<place>/fetch`. */
export const FETCHING_PLACES = ["worker", "shared-worker", "service-worker"] as const satisfies Place[];

/** What a tracker makes of a noisy attribute, by many reads or by a known input. Stored like a route. */
export const ESTIMATES = ["vote", "mean", "known-xor", "known-offset", "known-gain"] as const;
export type Estimate = (typeof ESTIMATES)[number];

/** The probes' values in the page that read the routes first. */
export const AFTER_ROUTES = "page/after";

/** The same load once more, in a private window of the same session. */
export const PRIVATE_WINDOW = "private-window";

/** The context whose values are not attributes but lists of what a PET may have left in the page. */
export const TRACES = "traces";
export const TRACE_KINDS = [
  "headers",
  "patches",
  "globals",
  "storage",
  "markup",
  "stacks",
  "signatures",
  "messages",
  "noise",
] as const;
export type TraceKind = (typeof TRACE_KINDS)[number];

/** A route's values are stored under this context. */
export function routeContext(route: string): string {
  return `page/${route}`;
}
