import { LIBRARIES, SECOND_READ, TOP_PAGE } from "../schemas/observation.ts";
import type { Trait } from "../schemas/survey.ts";
import type { IsUntelling } from "./partial-routes.ts";
import { AFTER_ROUTES, ESTIMATES, PRIVATE_WINDOW, placeNamed, routeContext, TRACES } from "./places.ts";
import { RELATIONS } from "./related.ts";
import { REQUESTS, type RequestKind } from "./requests.ts";
import { routeNamed } from "./routes.ts";

/** A way to learn an attribute other than asking for it in the settled top page. */
export interface Source {
  /** Where its values stand in the observations. */
  readonly stored: { readonly context: string; readonly attribute: string };
  /** How a finding names it. */
  readonly context: string;
  readonly route?: string;
  /** Ends the sentence "The real value shows …". */
  readonly words: string;
  /** Leaks with the same `fix` are one cause. */
  readonly fix: string;
  /** Its values have a form of their own, so the top page's cannot stand in for them. */
  readonly restates?: boolean;
  readonly unmoved?: boolean;
  readonly tells?: IsUntelling;
  readonly follows?: readonly Trait[];
}

const NO_SOURCES = [
  TOP_PAGE,
  SECOND_READ,
  AFTER_ROUTES,
  LIBRARIES,
  TRACES,
  PRIVATE_WINDOW,
  ...ESTIMATES.map(routeContext),
];

/** The sources of an attribute, given the contexts that were observed. */
export function sourcesOf(attribute: string, contexts: readonly string[]): Source[] {
  const related = RELATIONS.filter(([id]) => id === attribute).map(
    ([, other, route, fix, tells]): Source => ({
      stored: { context: TOP_PAGE, attribute: other },
      context: TOP_PAGE,
      route,
      words: `through ${other}`,
      fix,
      restates: true,
      ...(typeof tells === "function" ? { tells } : { follows: tells }),
    }),
  );
  const observed = contexts.filter((context) => !NO_SOURCES.includes(context));
  return [...related, ...observed.map((context) => sourceAt(context, attribute))];
}

export function sourceAt(storedAs: string, attribute: string): Source {
  const stored = { context: storedAs, attribute };
  const [context = "", route = ""] = storedAs.split("/");
  const through = describeRoute(route);
  if (!through) {
    const { words, fix } = placeNamed(storedAs);
    // A frame's headers are mended in the rule for requests, and not in the frame.
    const isRequest = fix === "frames" && attribute.startsWith("header.");
    return { stored, context: storedAs, words: `in ${words}`, fix: isRequest ? "requests" : fix };
  }
  const { fix = "requests", restates, unmoved, follows } = routeNamed(route) ?? {};
  const words = `through ${through}${context === TOP_PAGE ? "" : ` from ${placeNamed(context).words}`}`;
  return { stored, context, route, words, fix, restates, unmoved, follows };
}

/** A route or a kind of request in a sentence. Undefined if it is neither. */
export function describeRoute(route: string): string | undefined {
  return Object.hasOwn(REQUESTS, route)
    ? `the headers of ${REQUESTS[route as RequestKind]}`
    : routeNamed(route)?.through;
}
