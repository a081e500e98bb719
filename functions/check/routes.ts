import { familySchema } from "../../analysis/schemas/names.ts";
import type { Collector } from "../collect/handler.ts";
import { type CollectEvent, type Reply, reply, textReply } from "../collect/http.ts";
import { pathOf, surveyPathOf, tasksPathOf } from "../collect/protocol.ts";
import { readTicket, signTicket } from "../plan/ticket.ts";
import type { Arm } from "./arm.ts";
import type { Check } from "./check.ts";
import { guidePage, withProgress } from "./pages.ts";
import { BY_NUMBER, type Disturbance, SETBACKS, type Setback } from "./protocol.ts";

const OWN_PATH = /^\/check\/([0-9a-f]+)\/?([a-z]*)$/;
const LOAD_PATH = /^\/t\/([^/]*)\/(deep|routes|strict|survey|start|tasks)?$/;
/** These tell how the person came to a page, such as by a click, and would unsettle `header.order`. */
const INCIDENTAL_HEADERS = ["referer", "sec-fetch-user", "cache-control", "sec-purpose", "purpose"];
const POLL_SECONDS = 25;
const COOKIE = "open=1";

/** Hears what the person should be told in the terminal too. */
export type OnEvent = (arm: Arm, event: CheckEvent) => void;
export type CheckEvent = "begun" | "done" | "reported" | "blocks-localhost" | Setback;

/** The arm's address. Unlike the two sites' names, `localhost` resolves in every browser. */
export function homeOf(check: Check, arm: Arm): string {
  return `http://localhost:${new URL(check.sites[0]).port}/check/${arm.token}/`;
}

/** Puts `check`'s own pages before the collector, and makes each of its pages lead on to the next. */
export function withCheckRoutes(collector: Collector, check: Check, onEvent: OnEvent): Collector {
  return async (event) => {
    const query = new URLSearchParams(event.rawQueryString);
    const [, token, action = ""] = OWN_PATH.exec(event.rawPath) ?? [];
    if (token === undefined) return measure(event, query);
    const arm = check.arms.find((known) => known.token === token);
    const host = `${action === "reach" ? BY_NUMBER : "localhost"}:${new URL(check.sites[0]).port}`;
    if (!arm || event.headers.host !== host)
      return textReply(
        404,
        "This address is not part of the check that is running. Use those in the terminal.",
      );
    return answer(`${event.requestContext.http.method} ${action}`, arm, event, query);
  };

  async function answer(
    route: string,
    arm: Arm,
    event: CollectEvent,
    query: URLSearchParams,
  ): Promise<Reply> {
    const hasCookie = event.headers.cookie?.split(/; */).includes(COOKIE) ?? false;
    switch (route) {
      case "GET ":
        return guide(arm, query, hasCookie);
      case "GET reach":
        return guidePage(arm.cell.pet !== null, {
          home: homeOf(check, arm),
          sites: check.sites,
          status: { ...check.statusOf(arm), stage: "measure" },
        });
      case "GET begin":
        return begin(arm, query);
      case "GET next":
        arm.keepsCookies ||= hasCookie;
        return next(arm, query);
      case "GET status": {
        const isNews = (): boolean =>
          check.hasEnded || `${check.statusOf(arm).revision}` !== query.get("after");
        await check.until(isNews, AbortSignal.timeout(POLL_SECONDS * 1000)).catch(() => {});
        return reply(200, "application/json", JSON.stringify(check.statusOf(arm)));
      }
      case "POST skip":
        if (check.stageOf(arm).startsWith("restart")) check.skipRestart();
        return textReply(200, "Skipped.");
      case "GET report":
        if (check.report === undefined) return redirect(homeOf(check, arm));
        onEvent(arm, "reported");
        return reply(200, "text/html; charset=utf-8", check.report);
      default:
        return textReply(404, "There is no such page.");
    }
  }

  function guide(arm: Arm, query: URLSearchParams, hasCookie: boolean): Reply {
    const status = check.statusOf(arm);
    const wasRestarted = status.stage === "restart" && arm.keepsCookies && !hasCookie;
    return guidePage(arm.cell.pet !== null, {
      home: homeOf(check, arm),
      sites: check.sites,
      status: wasRestarted ? { ...status, stage: "measure" } : status,
      setback: SETBACKS.find((name) => name === query.get("setback")),
    });
  }

  function begin(arm: Arm, query: URLSearchParams): Reply {
    const family = familySchema.safeParse(query.get("family")).data;
    if (!family || !["measure", "restart"].includes(check.stageOf(arm))) return redirect(homeOf(check, arm));
    if (!check.admits(family)) return setBack(arm, "other-family");
    arm.resizesItself ||= query.has("untouched");
    const walk = arm.begin(family);
    onEvent(arm, "begun");
    // Browsers and extensions finish starting during their first page, so that one is not recorded.
    return redirect(`${check.sites[1]}/warm?arm=${arm.token}&walk=${walk.number}`, {
      "set-cookie": `${COOKIE}; Path=/check/${arm.token}; HttpOnly; SameSite=Lax`,
    });
  }

  function next(arm: Arm, query: URLSearchParams): Reply {
    const { walk } = arm;
    if (check.isComplete || walk?.number !== Number(query.get("walk"))) return sendHome(arm);
    if (!check.admits(walk.family)) return setBack(arm, "other-family");
    if (query.has("returned")) return disturb(arm, "reloaded");
    if (!arm.keepsSize(walk, query.get("size"))) return disturb(arm, "resized");
    if (query.has("blocked") && !arm.blocksLocalhost) onEvent(arm, "blocks-localhost");
    arm.blocksLocalhost ||= query.has("blocked");
    const step = arm.advance(walk);
    if (step === "silent") return setBack(arm, step);
    if (step === "done") {
      onEvent(arm, step);
      check.announce();
      return redirect(homeOf(check, arm));
    }
    const ticket = signTicket(
      { ...step.load, run: check.run, cell: arm.cell.id, attempt: walk.number },
      arm.cell.secret,
    );
    const ownPath = step.survey ? surveyPathOf(ticket) : pathOf(ticket, step.load);
    const path = step.tasks ? tasksPathOf(ticket, step.tasks.from) : ownPath;
    return redirect(check.sites[step.load.site] + path);
  }

  /** For a tab whose walk is over. Its address starts a new one, if one is needed and no other tab is at it. */
  function sendHome(arm: Arm): Reply {
    return arm.walk && !check.isComplete ? setBack(arm, "replaced") : redirect(homeOf(check, arm));
  }

  function disturb(arm: Arm, cause: Disturbance): Reply {
    if (!arm.abandon(cause)) return setBack(arm, cause);
    onEvent(arm, cause);
    return redirect(homeOf(check, arm));
  }

  function setBack(arm: Arm, setback: Setback): Reply {
    onEvent(arm, setback);
    return redirect(`${homeOf(check, arm)}?setback=${setback}`);
  }

  async function measure(event: CollectEvent, query: URLSearchParams): Promise<Reply> {
    const headers = Object.entries(event.headers).filter(([name]) => !INCIDENTAL_HEADERS.includes(name));
    const page = await collector({ ...event, headers: Object.fromEntries(headers) });
    const claim = readTicket(LOAD_PATH.exec(event.rawPath)?.[1] ?? "");
    const arm = check.arms.find(({ cell, token }) => cell.id === claim?.cell || token === query.get("arm"));
    if (!arm || page.statusCode !== 200) return page;
    const { walk } = arm;
    const number = claim?.attempt ?? Number(query.get("walk"));
    if (walk?.number !== number) return sendHome(arm);
    if (claim && (event.headers["sec-fetch-dest"] ?? "document") === "document") {
      const address = `${event.rawPath}?${event.rawQueryString}`;
      // A reload has other headers, in another order, and cuts short what the page was reading.
      if (walk.served.has(address)) return disturb(arm, "reloaded");
      walk.served.add(address);
    }
    // These pages are timed, and lead on by themselves.
    if (event.rawPath.endsWith("/start")) return page;
    const { loads } = walk;
    const at = loads.findIndex(({ site, load }) => site === claim?.site && load === claim.load);
    // As late as can be, since a blocker may still be loading its lists during the first pages.
    const precedesDeep = at + 1 === loads.findIndex(({ deep }) => deep);
    return withProgress(page, {
      hasPet: arm.cell.pet !== null,
      done: /\/(survey|tasks)$/.test(event.rawPath) ? loads.length + 1 : at + 1,
      otherSite: precedesDeep ? check.sites[claim?.site === 0 ? 1 : 0] : undefined,
      total: loads.length + 2,
      next: `${homeOf(check, arm)}next?walk=${number}`,
    });
  }
}

function redirect(location: string, headers: Reply["headers"] = {}): Reply {
  const empty = textReply(303, "");
  return { ...empty, headers: { ...empty.headers, ...headers, location } };
}
