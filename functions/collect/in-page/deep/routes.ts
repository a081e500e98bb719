import { routeContext } from "../../../../analysis/contexts/places.ts";
import type { ContextValues } from "../../protocol.ts";
import { audioRoutes } from "../probes/audio.ts";
import { canvasRoutes } from "../probes/canvas.ts";
import { textureRoutes } from "../probes/canvas-texture.ts";
import { rectangleRoutes } from "../probes/dom-rect.ts";
import { fontRoutes } from "../probes/fonts.ts";
import { languageRoutes } from "../probes/language.ts";
import { positionRoutes } from "../probes/position.ts";
import { screenRoutes } from "../probes/screen.ts";
import { textRoutes } from "../probes/text-metrics.ts";
import { timerRoutes } from "../probes/timer.ts";
import { timezoneRoutes } from "../probes/timezone.ts";
import { webglRoutes } from "../probes/webgl.ts";
import { webrtcRoutes } from "../probes/webrtc.ts";
import { inputRoutes } from "../probes/window-position.ts";
import { type Routes, readValues } from "../read.ts";
import { realmOf } from "../realm.ts";
import { prototypeRoutes } from "./prototype-route.ts";

/** Quick, and compared with the values of the same page. */
export const PLAIN_ROUTES: readonly Routes[] = [
  timezoneRoutes,
  languageRoutes,
  screenRoutes,
  prototypeRoutes,
];
export const TIMER_ROUTES: readonly Routes[] = [timerRoutes];
/** They need what only a driver gives: a position, confinement and real input. */
export const DRIVEN_ROUTES: readonly Routes[] = [positionRoutes, webrtcRoutes, inputRoutes];
export const RENDERING_ROUTES: readonly Routes[] = [
  audioRoutes,
  canvasRoutes,
  webglRoutes,
  textureRoutes,
  rectangleRoutes,
  textRoutes,
  fontRoutes,
];

/** Reads attributes by other means than their probes, one route after another. Signals may share a route's name. */
export async function readRoutes(signals: readonly Routes[]): Promise<ContextValues[]> {
  const readings = new Map<string, ContextValues>();
  for (const [route, probes] of signals.flatMap((routes) => Object.entries(routes))) {
    const values = { ...readings.get(route)?.values, ...(await readValues(probes, realmOf(window))) };
    readings.set(route, { context: routeContext(route), values });
  }
  return [...readings.values()];
}
