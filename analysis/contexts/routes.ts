// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the strings are JavaScript for the console
import type { AttributeId } from "../attributes.ts";
import type { Trait } from "../schemas/survey.ts";
import { FIXED_DAY } from "../time-zones.ts";
import { CLOCK_SHEET } from "./clock-sheet.ts";
import { INTL_SERVICES } from "./intl-services.ts";
import { DRAWING, GATHERED, GRAPHICS, MEDIA_QUERIES, POSITION, SOUND, STAGED, TICKS } from "./snippets.ts";

/** Another way to learn attributes in the top page. Its probes stand beside the attribute's own, in the page's code. */
export interface Route {
  /** Ends the sentence "The real value shows through …". */
  readonly through: string;
  /** Leaks with the same `fix` are one cause. */
  readonly fix: keyof typeof FIXES;
  /** What it tells, each with an expression for the console. `w` is the window. */
  readonly reads: Partial<Record<AttributeId, string>>;
  /** Its values have a form of their own, so they are compared only with the same route's in the baseline. */
  readonly restates?: true;
  /**
   * The route tells less than the attribute, and its value follows from these alone, so only a browser that really has
   * the shown ones can tell a leak.
   */
  readonly follows?: readonly Trait[];
  /** Our platforms all show the same there, though on real machines it follows the attribute. */
  readonly unmoved?: true;
  /** How far it may be from the attribute before the two contradict each other. */
  readonly agrees?: number;
}

/** What an author would change, by the name that a cause's id has for it. */
export const FIXES = {
  dates: "every way to learn the time zone",
  locale: "every way to learn the language",
  css: "what style sheets and layout see, which takes a real resize or a change to the browser",
  prototypes: "the getters on the prototypes, not on navigator and screen themselves",
  fonts: "every way to measure or load a font",
  rectangles: "every API that measures text and elements",
  canvas: "every way to read a canvas",
  lossy: "JPEG and WebP too, with noise that is strong enough to outlast the encoder",
  "offscreen-canvas": "OffscreenCanvas and its contexts too",
  graphics: "every API that names the graphics card or reads its pixels",
  audio: "every way to read sound, whichever is called first",
  position: "every way to ask for the position",
  webrtc: "every place in which WebRTC names an address",
  timers: "every clock that a page can read",
  input: "the screen coordinates of input events too",
  requests: "the headers of every kind of request",
  identity: "the headers, navigator and the client hints together",
} as const;

const DAY = `new w.Date(${FIXED_DAY})`;
const IN_CSS = (query: string): string =>
  `(() => { const s = document.head.appendChild(document.createElement("style")); let n = 0; for (let step = 2 ** 14; step >= 1; step /= 2) { s.textContent = \`@media (${query}) { html { --holds: 1 } }\`; if (getComputedStyle(document.documentElement).getPropertyValue("--holds")) n += step; } s.remove(); return n; })()`;
const NATIVE = (owner: string, name: string): string =>
  `Reflect.get(Object.getPrototypeOf(w.${owner}), "${name}", w.${owner})`;
const SIDES = ["width", "height", "availWidth", "availHeight", "availLeft", "availTop"];
const NAMES = [
  "userAgent",
  "appVersion",
  "platform",
  "vendor",
  "language",
  "languages",
  "hardwareConcurrency",
  "deviceMemory",
];
const each = (ids: readonly string[], expression: (id: string) => string): Route["reads"] =>
  Object.fromEntries(ids.map((id) => [id, expression(id)]));
const fontWidths = (measure: string): string =>
  `["DejaVu Sans", "Liberation Sans", "Arial", "Segoe UI", "Menlo"].map((font) => ${STAGED("`font: 48px '${font}', monospace`", measure)})`;
const lossy = (type: string): Route["reads"] => ({
  canvas: `sum(new TextEncoder().encode(${DRAWING()}.canvas.toDataURL("${type}", 0.5)))`,
});
const webrtc = (through: string, read: string): Route => ({
  through,
  fix: "webrtc",
  unmoved: true,
  reads: { "webrtc.addresses": GATHERED(read) },
});

const REGISTRY = {
  // Time zone
  intl: {
    through: "the times that Intl.DateTimeFormat formats",
    fix: "dates",
    agrees: 0,
    reads: {
      "timezone.offset": `new w.Intl.DateTimeFormat("en", { timeStyle: "long" }).format(${FIXED_DAY})`,
    },
  },
  "date-fields": {
    through: "Date's local getters, such as getHours",
    fix: "dates",
    agrees: 0,
    reads: { "timezone.offset": `(${DAY}.getUTCHours() - ${DAY}.getHours()) * 60 - ${DAY}.getMinutes()` },
  },
  "date-setters": {
    through: "Date's local setters, such as setHours",
    fix: "dates",
    agrees: 0,
    reads: { "timezone.offset": `new w.Date(${DAY}.setHours(12, 0)).toISOString()` },
  },
  "date-string": {
    through: "Date's toString",
    fix: "dates",
    agrees: 0,
    reads: { "timezone.offset": `${DAY}.toString()` },
  },
  "date-parse": {
    through: "Date.parse",
    fix: "dates",
    agrees: 0,
    reads: { "timezone.offset": `(w.Date.parse("2026-01-15T12:00") - ${FIXED_DAY}) / 6e4` },
  },
  "date-from-text": {
    through: "a Date that is made from a text",
    fix: "dates",
    agrees: 0,
    reads: { "timezone.offset": `(new w.Date("2026-01-15T12:00") - ${FIXED_DAY}) / 6e4` },
  },
  "date-call": {
    through: "Date, called without new",
    fix: "dates",
    restates: true,
    follows: ["time zone"],
    reads: { "timezone.offset": 'w.Date().split("GMT")[1]' },
  },
  "date-locale-string": {
    through: "Date's toLocaleString",
    fix: "dates",
    agrees: 0,
    reads: { "timezone.offset": `${DAY}.toLocaleString("en", { timeZoneName: "short" })` },
  },
  "historical-dates": {
    through: "the offsets of historical dates",
    fix: "dates",
    restates: true,
    follows: ["time zone"],
    reads: each(
      ["timezone.offset", "timezone.name"],
      () => "(new w.Date(1925, 6, 1) - Date.UTC(1925, 6, 1)) / 6e4",
    ),
  },
  "zone-title": {
    through: "the zone's title in a date's text",
    fix: "dates",
    restates: true,
    follows: ["time zone", "language"],
    reads: { "timezone.name": `${DAY}.toTimeString()` },
  },
  temporal: {
    through: "Temporal",
    fix: "dates",
    reads: each(["timezone.offset", "timezone.name"], () => "w.Temporal.Now.zonedDateTimeISO().timeZoneId"),
  },
  "temporal-zone": {
    through: "Temporal.Now.timeZoneId",
    fix: "dates",
    reads: each(["timezone.offset", "timezone.name"], () => "w.Temporal.Now.timeZoneId()"),
  },
  "temporal-clock": {
    through: "Temporal's plain time of day",
    fix: "dates",
    restates: true,
    follows: ["time zone"],
    reads: { "timezone.offset": 'w.Temporal.Now.plainDateTimeISO().toString({ smallestUnit: "minute" })' },
  },
  "last-modified": {
    through: "a document's lastModified",
    fix: "dates",
    restates: true,
    follows: ["time zone"],
    reads: { "timezone.offset": `new w.DOMParser().parseFromString("", "text/html").lastModified` },
  },
  xslt: {
    through: "the clock of an XSLT style sheet",
    fix: "dates",
    restates: true,
    follows: ["time zone"],
    reads: {
      "timezone.offset": `((sheet, xslt = new w.XSLTProcessor()) => (xslt.importStylesheet(sheet), xslt.transformToFragment(sheet, document).textContent))(new w.DOMParser().parseFromString(${JSON.stringify(CLOCK_SHEET)}, "text/xml"))`,
    },
  },
  // Clocks
  "event-time": {
    through: "an event's timeStamp",
    fix: "timers",
    reads: { timerPrecision: TICKS('new w.Event("tick").timeStamp') },
  },
  "performance-mark": {
    through: "performance.mark",
    fix: "timers",
    reads: { timerPrecision: TICKS('w.performance.mark("tick").startTime') },
  },
  // Whereabouts
  "watch-position": {
    through: "watchPosition",
    fix: "position",
    reads: { position: POSITION("watchPosition") },
  },
  "rtc-ipv6": webrtc("the candidates for IPv6", "candidates.map(({ candidate }) => candidate)"),
  "rtc-address": webrtc("a candidate's address property", "candidates.map(({ address }) => address)"),
  "rtc-description": webrtc(
    "the candidates in WebRTC's description",
    "connection.localDescription.sdp.match(/^a=candidate.*/gm)",
  ),
  "rtc-connection-line": webrtc(
    "the connection line of WebRTC's description",
    "connection.localDescription.sdp.match(/^c=.*/gm)",
  ),
  "rtc-stats": webrtc(
    "WebRTC's getStats",
    "[...(await connection.getStats()).values()].flatMap(({ address }) => address ?? [])",
  ),
  // Language
  "intl-services": {
    through: "Intl's other services, such as collators",
    fix: "locale",
    restates: true,
    follows: ["language"],
    reads: {
      "intl.locale": `${JSON.stringify(INTL_SERVICES)}.map((name) => new w.Intl[name]().resolvedOptions().locale.split("-")[0]).find((tag, at, tags) => tag !== tags[0] || at === tags.length - 1)`,
    },
  },
  "locale-strings": {
    through: "toLocaleString",
    fix: "locale",
    restates: true,
    follows: ["language"],
    reads: each(
      ["intl.locale", "intl.formats"],
      () => `${DAY}.toLocaleDateString(undefined, { month: "long" })`,
    ),
  },
  "validation-message": {
    through: "a form's validation message",
    fix: "locale",
    restates: true,
    follows: ["language"],
    reads: each(
      ["language", "intl.locale"],
      () => `Object.assign(document.createElement("input"), { required: true }).validationMessage`,
    ),
  },
  // Screen, window and navigator
  css: {
    through: "media queries in a style sheet",
    fix: "css",
    reads: {
      "screen.width": IN_CSS("min-device-width: ${n + step}px"),
      "screen.height": IN_CSS("min-device-height: ${n + step}px"),
      "screen.pixelRatio": `${IN_CSS("min-resolution: ${(n + step) / 100}dppx")} / 100`,
      "screen.depth": `3 * ${IN_CSS("min-color: ${n + step}")}`,
      "window.innerSize": IN_CSS("min-width: ${n + step}px"),
      ...each(Object.keys(MEDIA_QUERIES), (id) => `${IN_CSS(MEDIA_QUERIES[id] ?? "")} > 0`),
    },
  },
  "match-media": {
    through: "matchMedia",
    fix: "css",
    reads: {
      ...each(
        ["screen.width", "screen.height"],
        (id) =>
          `Array.from(Array(8000).keys()).find((n) => w.matchMedia(\`(max-device-${id.slice(7)}: \${n}px)\`).matches)`,
      ),
      "screen.pixelRatio":
        "Array.from(Array(800).keys()).find((n) => w.matchMedia(`(max-resolution: ${n / 100}dppx)`).matches) / 100",
    },
  },
  "visual-viewport": {
    through: "visualViewport",
    fix: "css",
    reads: { "window.innerSize": "[w.visualViewport.width, w.visualViewport.height]" },
  },
  "pointer-event": {
    through: "a pointer event's screen coordinates",
    fix: "input",
    restates: true,
    reads: {
      "window.position":
        'new Promise((done) => (console.log("Move the pointer over the page."), w.addEventListener("pointermove", (e) => done([e.screenX - e.clientX, e.screenY - e.clientY]))))',
    },
  },
  prototype: {
    through: "the getters of Navigator.prototype and Screen.prototype",
    fix: "prototypes",
    reads: {
      ...each(NAMES, (id) => NATIVE("navigator", id)),
      ...each(
        SIDES.map((side) => `screen.${side}`),
        (id) => NATIVE("screen", id.slice(7)),
      ),
      ...each(["plugins", "mimeTypes"], (id) => `${NATIVE("navigator", id)}.length`),
      cpuClass: NATIVE("navigator", "oscpu"),
      buildId: NATIVE("navigator", "buildID"),
      "touch.maxPoints": NATIVE("navigator", "maxTouchPoints"),
      "screen.depth": NATIVE("screen", "colorDepth"),
    },
  },
  "pixel-depth": {
    through: "screen.pixelDepth",
    fix: "prototypes",
    agrees: 0,
    reads: { "screen.depth": "w.screen.pixelDepth" },
  },
  // Fonts, text and rectangles
  "measure-text": {
    through: "a canvas's measureText",
    fix: "fonts",
    reads: {
      fonts: `["DejaVu Sans", "Liberation Sans", "Arial"].map((font) => Object.assign(document.createElement("canvas").getContext("2d"), { font: \`48px '\${font}', monospace\` }).measureText("mwW").width)`,
    },
  },
  "client-size": {
    through: "an element's clientWidth",
    fix: "fonts",
    reads: { fonts: fontWidths("e.clientWidth") },
  },
  "bounding-rect": {
    through: "an element's getBoundingClientRect",
    fix: "fonts",
    reads: { fonts: fontWidths("e.getBoundingClientRect().width") },
  },
  "computed-style": {
    through: "an element's computed width",
    fix: "fonts",
    reads: { fonts: fontWidths("getComputedStyle(e).width") },
  },
  "font-face": {
    through: "a FontFace with a local source",
    fix: "fonts",
    restates: true,
    reads: {
      fonts: `Promise.all(["DejaVu Sans", "Liberation Sans", "Arial"].map((font) => new w.FontFace("x", \`local("\${font}")\`).load().then(() => font, () => null)))`,
    },
  },
  "text-bounds": {
    through: "the bounding box in a text's metrics",
    fix: "rectangles",
    restates: true,
    reads: { textMetrics: `${DRAWING()}.measureText("Quartz").actualBoundingBoxRight` },
  },
  range: {
    through: "a Range's rectangles",
    fix: "rectangles",
    restates: true,
    reads: {
      domRect: STAGED(
        '"rotate: 23deg"',
        "((r) => (r.selectNode(e), r.getBoundingClientRect().width))(new w.Range())",
      ),
    },
  },
  "range-rects": {
    through: "a Range's getClientRects",
    fix: "rectangles",
    restates: true,
    reads: {
      domRect: STAGED(
        '"rotate: 23deg"',
        "((r) => (r.selectNode(e), r.getClientRects()[0].width))(new w.Range())",
      ),
    },
  },
  "client-rects": {
    through: "an element's getClientRects",
    fix: "rectangles",
    reads: { domRect: STAGED('"rotate: 23deg"', "e.getClientRects()[0].width") },
  },
  "intersection-observer": {
    through: "an IntersectionObserver's rectangles",
    fix: "rectangles",
    restates: true,
    reads: {
      domRect:
        'new Promise((done) => { const e = w.document.documentElement.appendChild(w.document.createElement("div")); e.textContent = "mwWQil"; e.style.cssText = "position: absolute; rotate: 23deg"; new w.IntersectionObserver(([entry]) => (done(entry.boundingClientRect.width), e.remove())).observe(e); })',
    },
  },
  // Canvas
  "offscreen-canvas": {
    through: "an OffscreenCanvas",
    fix: "offscreen-canvas",
    reads: {
      canvas: `sum(${DRAWING("new w.OffscreenCanvas(160, 36)")}.getImageData(0, 0, 160, 36).data)`,
      textMetrics: `${DRAWING("new w.OffscreenCanvas(160, 36)")}.measureText("Quartz").width`,
      ...each(
        [
          "webgl.vendor",
          "webgl.renderer",
          "webgl.image",
          "webgl.plainImage",
          "webgl.extensions",
          "webgl.parameters",
        ],
        (id) => GRAPHICS(id, "new w.OffscreenCanvas(8, 8)"),
      ),
    },
  },
  "to-data-url": {
    through: "toDataURL",
    fix: "canvas",
    reads: {
      canvas: `sum(new TextEncoder().encode(${DRAWING()}.canvas.toDataURL()))`,
      "webgl.image": GRAPHICS("encoded"),
    },
  },
  "to-blob": {
    through: "toBlob",
    fix: "canvas",
    reads: {
      canvas: `new Promise((done) => ${DRAWING()}.canvas.toBlob(done)).then((blob) => blob.bytes()).then(sum)`,
    },
  },
  "convert-to-blob": {
    through: "an OffscreenCanvas's convertToBlob",
    fix: "offscreen-canvas",
    reads: {
      canvas: `${DRAWING("new w.OffscreenCanvas(160, 36)")}.canvas.convertToBlob().then((blob) => blob.bytes()).then(sum)`,
    },
  },
  "single-pixels": {
    through: "getImageData, a pixel at a time",
    fix: "canvas",
    reads: {
      canvas: `((c) => sum(Array.from({ length: 160 * 36 }, (_, n) => [...c.getImageData(n % 160, n / 160, 1, 1).data]).flat()))(${DRAWING()})`,
    },
  },
  "video-frame": {
    through: "a VideoFrame of the canvas",
    fix: "canvas",
    reads: {
      canvas: `((frame, bytes = new Uint8Array(frame.allocationSize())) => frame.copyTo(bytes).then(() => (frame.close(), sum(bytes))))(new w.VideoFrame(${DRAWING()}.canvas, { timestamp: 0 }))`,
    },
  },
  jpeg: { through: "a JPEG of the canvas", fix: "lossy", restates: true, reads: lossy("image/jpeg") },
  webp: { through: "a WebP of the canvas", fix: "lossy", restates: true, reads: lossy("image/webp") },
  "webgl-texture": {
    through: "a WebGL texture that is made from the canvas",
    fix: "canvas",
    restates: true,
    reads: {
      canvas: `((gl, texture = gl.createTexture(), bytes = new Uint8Array(4 * 160 * 36)) => { gl.bindTexture(gl.TEXTURE_2D, texture); gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, ${DRAWING()}.canvas); gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer()); gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0); gl.readPixels(0, 0, 160, 36, gl.RGBA, gl.UNSIGNED_BYTE, bytes); return sum(bytes); })(w.document.createElement("canvas").getContext("webgl"))`,
    },
  },
  // Graphics card
  webgl2: {
    through: "a WebGL 2 context",
    fix: "graphics",
    reads: each(["webgl.vendor", "webgl.renderer", "webgl.image"], (id) => GRAPHICS(id, undefined, "webgl2")),
  },
  "webgl-plain": {
    through: "WebGL's plain RENDERER",
    fix: "graphics",
    reads: { "webgl.renderer": 'document.createElement("canvas").getContext("webgl").getParameter(0x1f01)' },
  },
  webgpu: {
    through: "WebGPU's adapter",
    fix: "graphics",
    restates: true,
    unmoved: true,
    reads: each(
      ["webgl.vendor", "webgl.renderer"],
      () => "w.navigator.gpu.requestAdapter().then(({ info }) => [info.vendor, info.architecture])",
    ),
  },
  // Sound
  analyser: {
    through: "an AnalyserNode",
    fix: "audio",
    reads: { audio: SOUND("analyser.getFloatTimeDomainData(samples)") },
  },
  spectrum: {
    through: "an AnalyserNode's spectrum",
    fix: "audio",
    reads: { audio: SOUND("analyser.getFloatFrequencyData(samples)") },
  },
  "copy-from-channel": {
    through: "AudioBuffer's copyFromChannel",
    fix: "audio",
    reads: { audio: SOUND("buffer.copyFromChannel(samples, 0)") },
  },
} as const satisfies Record<string, Route>;

export type RouteName = keyof typeof REGISTRY;
export const ROUTES: Readonly<Record<RouteName, Route>> = REGISTRY;

export function routeNamed(name: string | undefined): Route | undefined {
  return name !== undefined && Object.hasOwn(ROUTES, name) ? ROUTES[name as RouteName] : undefined;
}
