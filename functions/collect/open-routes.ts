import deepScript from "./generated/deep.ts";
import librariesScript from "./generated/libraries.ts";
import surveyScript from "./generated/survey.ts";
import { readHeaders } from "./headers.ts";
import { type CollectEvent, type Reply, type Route, reply } from "./http.ts";
import { measuringPage, publicPage } from "./pages.ts";
import {
  BAIT_PATH,
  CONTROL_PATH,
  LIBRARIES_PATH,
  type PageSetup,
  SURVEY_WORKER_PATH,
  WORKER_PATH,
} from "./protocol.ts";

/** A GIF of 5 by 1 pixels, a size that no blocker's stand-in has. */
const PICTURE = "R0lGODlhBQABAIAAAP///wAAACwAAAAABQABAAACBQRBEEQBADs=";

/** The routes that need no ticket and store nothing. `extra` is markup for the public page. */
export function openRoutes(unobservable: readonly string[], extra = ""): Route[] {
  const setupOf = (event: CollectEvent): PageSetup => ({ headers: readHeaders(event.headers, unobservable) });
  return [
    { method: "GET", path: "/", answer: (event) => publicPage(setupOf(event), extra) },
    { method: "GET", path: "/warm", answer: (event) => measuringPage(setupOf(event)) },
    { method: "GET", path: WORKER_PATH, answer: () => script(deepScript) },
    { method: "GET", path: SURVEY_WORKER_PATH, answer: () => script(surveyScript) },
    { method: "GET", path: LIBRARIES_PATH, answer: () => script(librariesScript) },
    { method: "GET", path: BAIT_PATH, answer: picture },
    { method: "GET", path: CONTROL_PATH, answer: picture },
  ];
}

function script(source: string): Reply {
  return reply(200, "text/javascript; charset=utf-8", source);
}

function picture(): Reply {
  return { ...reply(200, "image/gif", PICTURE), isBase64Encoded: true };
}
