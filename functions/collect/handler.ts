import middy from "@middy/core";
import type { Context } from "aws-lambda";
import { messageOf } from "../../analysis/errors.ts";
import type { ContributionStore } from "../../layers/stores/contribution-store.ts";
import type { CollectStore, Site } from "../../layers/stores/store.ts";
import { CONTRIBUTION_PANEL } from "./contributions/panel.ts";
import { contributionRoutes } from "./contributions/routes.ts";
import { type CollectEvent, Refusal, type Reply, type Route, textReply } from "./http.ts";
import { openRoutes } from "./open-routes.ts";
import { taskRoutes } from "./task-routes.ts";
import { ticketRoutes } from "./ticket-routes.ts";

export interface CollectorOptions {
  readonly store: CollectStore;
  /** Which site a request came to. A request to any other is refused. */
  siteOf(event: CollectEvent): Site | undefined;
  /** The header attributes that something on the way rewrites, such as `header.order`. */
  readonly unobservable?: readonly string[];
  /** With this, the public page lets its visitors contribute their fingerprint. */
  readonly contributions?: ContributionStore;
  /** Told of failures that are not the client's fault. By default they go to the console. */
  onError?(error: unknown): void;
}

export type Collector = (event: CollectEvent, context?: Context) => Promise<Reply>;

/** The fingerprinting server, as a handler of function URL events. */
export function createCollector(options: CollectorOptions): Collector {
  const { store, siteOf, unobservable = [], contributions, onError = logError } = options;
  const routes = [
    ...openRoutes(unobservable, contributions && CONTRIBUTION_PANEL),
    ...(contributions ? contributionRoutes(contributions, onError) : []),
    ...taskRoutes(store),
    ...ticketRoutes(store, unobservable),
  ];
  const handler = middy<CollectEvent, Reply>()
    .onError((request) => {
      const { error } = request;
      if (!(error instanceof Refusal)) onError(error);
      request.response =
        error instanceof Refusal
          ? textReply(error.status, error.message)
          : textReply(500, "The collector failed.");
    })
    .handler((event) => dispatch(routes, event, siteOf(event)));
  return (event, context) => handler(event, context ?? ({} as Context));
}

async function dispatch(
  routes: readonly Route[],
  event: CollectEvent,
  site: Site | undefined,
): Promise<Reply> {
  if (site === undefined) throw new Refusal(403, "This is not one of the collector's sites.");
  const { method } = event.requestContext.http;
  const fitting = routes.filter(({ path }) => parameterOf(path, event.rawPath) !== undefined);
  if (fitting.length === 0) throw new Refusal(404, "There is no such page.");
  const route = fitting.find((candidate) => candidate.method === (method === "HEAD" ? "GET" : method));
  if (route) return route.answer(event, site, parameterOf(route.path, event.rawPath) ?? "");
  const allow = fitting.map((candidate) => candidate.method).join(", ");
  const refused = textReply(405, `This address takes only ${allow}.`);
  return { ...refused, headers: { ...refused.headers, allow } };
}

function parameterOf(pattern: string | RegExp, path: string): string | undefined {
  if (typeof pattern === "string") return pattern === path ? "" : undefined;
  const match = pattern.exec(path);
  return match ? (match[1] ?? "") : undefined;
}

function logError(error: unknown): void {
  console.error(JSON.stringify({ level: "error", message: messageOf(error) }));
}
