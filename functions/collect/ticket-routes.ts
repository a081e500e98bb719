import { AFTER_ROUTES, PRIVATE_WINDOW, routeContext } from "../../analysis/contexts/places.ts";
import { attributesMovedBy } from "../../analysis/masks/dimensions.ts";
import { TOP_PAGE } from "../../analysis/schemas/observation.ts";
import { SURVEY } from "../../analysis/survey/records.ts";
import type { CollectStore, Site } from "../../layers/stores/store.ts";
import {
  type Admission,
  admit,
  requireDeep,
  requirePrivate,
  requireSurvey,
  thirdPartyOf,
} from "./admission.ts";
import deepScript from "./generated/deep.ts";
import surveyScript from "./generated/survey.ts";
import { readHeaders, sealHeaders } from "./headers.ts";
import { type CollectEvent, Refusal, type Reply, type Route, readJsonBody, textReply } from "./http.ts";
import { measuringPage, strictPage } from "./pages.ts";
import type { PageSetup } from "./protocol.ts";
import { observationOfRequest, observationsOf } from "./submission.ts";

/** The routes under `/t/<ticket>/`: the only ones that store observations. */
export function ticketRoutes(store: CollectStore, unobservable: readonly string[]): Route[] {
  return [
    { method: "GET", path: /^\/t\/([^/]*)\/$/, answer: ordinaryLoad },
    { method: "GET", path: /^\/t\/([^/]*)\/deep$/, answer: deepLoad },
    { method: "GET", path: /^\/t\/([^/]*)\/inner$/, answer: innerPage("third-party-frame", "settled") },
    { method: "GET", path: /^\/t\/([^/]*)\/own$/, answer: innerPage("same-site-frame", "settled") },
    { method: "GET", path: /^\/t\/([^/]*)\/routes$/, answer: innerPage(AFTER_ROUTES, "routes") },
    { method: "GET", path: /^\/t\/([^/]*)\/strict$/, answer: innerPage("strict-csp", "strict-csp") },
    { method: "GET", path: /^\/t\/([^/]*)\/private$/, answer: innerPage(PRIVATE_WINDOW, PRIVATE_WINDOW) },
    { method: "GET", path: /^\/t\/([^/]*)\/survey$/, answer: survey },
    ...(["GET", "POST"] as const).map((method) => ({
      method,
      path: /^\/t\/([^/]*\/seen\/.*)$/,
      answer: request,
    })),
    { method: "POST", path: /^\/t\/([^/]*)\/result$/, answer: result },
  ];

  async function ordinaryLoad(event: CollectEvent, site: Site, ticket: string): Promise<Reply> {
    const admission = await admit(store, ticket, site);
    const { sweep, only: wanted } = admission.grant.cell;
    const step = sweep?.[admission.load.load];
    // A sweep's first load also counts as one more install of what else is in question.
    const only = step
      ? [...attributesMovedBy(step), ...((admission.load.load === 0 && wanted) || [])]
      : wanted;
    return measuringPage({ ...setupOf(event, admission, TOP_PAGE), twice: admission.load.twice, only });
  }

  async function deepLoad(event: CollectEvent, site: Site, ticket: string): Promise<Reply> {
    const admission = requireDeep(await admit(store, ticket, site));
    return measuringPage(
      {
        ...setupOf(event, admission, TOP_PAGE),
        otherSite: thirdPartyOf(admission.grant, site),
        twice: admission.load.twice,
        further: admission.grant.cell.deep,
        routesOnly: admission.grant.cell.genuine && true,
      },
      deepScript,
    );
  }

  async function survey(event: CollectEvent, site: Site, ticket: string): Promise<Reply> {
    const admission = requireSurvey(await admit(store, ticket, site));
    return measuringPage(setupOf(event, admission, SURVEY), surveyScript);
  }

  /** The frames of a deep load, and the pages that follow it. */
  function innerPage(context: string, role: NonNullable<PageSetup["role"]>): Route["answer"] {
    return async (event, site, ticket) => {
      const requirePlanned = role === PRIVATE_WINDOW ? requirePrivate : requireDeep;
      const admission = requirePlanned(await admit(store, ticket, site, context === "third-party-frame"));
      const setup = { ...setupOf(event, admission, context), role };
      return role === "strict-csp" ? strictPage(setup, deepScript) : measuringPage(setup, deepScript);
    };
  }

  /** A request that is there only for its headers. A WebSocket's is one too, and is never upgraded. */
  async function request(event: CollectEvent, site: Site, parameter: string): Promise<Reply> {
    const [ticket = "", context = ""] = parameter.split("/seen/");
    const isThirdParty = context === routeContext("third-party-request");
    const admission = requireDeep(await admit(store, ticket, site, isThirdParty));
    const observation = observationOfRequest(context, admission, readHeaders(event.headers, unobservable));
    await store.putObservations(admission.claim.run, admission.claim.cell, [observation]);
    return textReply(200, "");
  }

  async function result(event: CollectEvent, site: Site, ticket: string): Promise<Reply> {
    const admission = await admit(store, ticket, site);
    const posted = readHeaders(event.headers, unobservable);
    const observations = observationsOf(readJsonBody(event), admission, posted);
    await store.putObservations(admission.claim.run, admission.claim.cell, observations);
    return textReply(200, "Stored.");
  }

  function setupOf(event: CollectEvent, { ticket, grant }: Admission, context: string): PageSetup {
    // Scripts cannot set this header. Without the check, a page could fetch itself to get chosen headers sealed.
    const destination = event.headers["sec-fetch-dest"];
    if (destination !== undefined && destination !== (context.endsWith("frame") ? "iframe" : "document")) {
      throw new Refusal(403, "This page is served only to a navigation.");
    }
    const headers = readHeaders(event.headers, unobservable);
    return {
      base: `/t/${ticket}/`,
      isDriven: !grant.cell.byHand,
      headers: sealHeaders(headers, { secret: grant.cell.secret, ticket, context }),
    };
  }
}
