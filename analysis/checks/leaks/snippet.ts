// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the strings are JavaScript for the console

import type { Place } from "../../contexts/places.ts";
import type { REQUESTS } from "../../contexts/requests.ts";
import { routeNamed } from "../../contexts/routes.ts";
import { forSandboxes } from "../../contexts/sandboxes.ts";
import { expressionFor, SUM } from "../../contexts/snippets.ts";
import type { Finding } from "../../schemas/finding.ts";
import { TOP_PAGE } from "../../schemas/observation.ts";

const ATTACH = 'document.body.appendChild(document.createElement("iframe"))';
const LAST_FRAME = "window[window.length - 1]";
const IN_OWN_SCRIPT = (make: string): string =>
  `new Promise((done) => { addEventListener("message", ({ data }) => data?.leak && done(data.leak[0])); const frame = document.createElement("iframe"); const html = \`<script>\${source}.then((value) => parent.postMessage({ leak: [value] }, "*"))<\\/script>\`; ${make}; document.body.append(frame); })`;
const BLOB = (text: string, type: string): string =>
  `URL.createObjectURL(new Blob([${text}], { type: "${type}" }))`;
const IN_WORKER = (options = ""): string =>
  `new Promise((done) => { new Worker(${BLOB("`${source}.then(postMessage)`", "text/javascript")}${options}).onmessage = ({ data }) => done(data); })`;

/** An expression that calls `read` in each place, or runs `source` there. A console cannot make the others. */
const REACH: Partial<Record<Place, string>> = {
  worker: IN_WORKER(),
  "blob-worker": IN_WORKER(),
  "module-worker": IN_WORKER(', { type: "module" }'),
  "shared-worker": `new Promise((done) => { new SharedWorker(${BLOB("`onconnect = ({ ports }) => ${source}.then((value) => ports[0].postMessage(value))`", "text/javascript")}).port.onmessage = ({ data }) => done(data); })`,
  "blank-frame": `read((${ATTACH}, ${LAST_FRAME}))`,
  "content-window": `read(${ATTACH}.contentWindow)`,
  "markup-frame": `read((document.body.insertAdjacentHTML("beforeend", "<iframe></iframe>"), ${LAST_FRAME}))`,
  "nested-frame": `read((${ATTACH}.contentDocument.body.innerHTML = "<iframe></iframe>", ${LAST_FRAME}[0]))`,
  "sandboxed-frame": IN_OWN_SCRIPT('frame.sandbox = "allow-scripts"; frame.srcdoc = html'),
  "srcdoc-frame": IN_OWN_SCRIPT("frame.srcdoc = html"),
  "blob-frame": IN_OWN_SCRIPT(`frame.src = ${BLOB("html", "text/html")}`),
  "data-frame": IN_OWN_SCRIPT("frame.src = `data:text/html,${encodeURIComponent(html)}`"),
  "same-site-frame": `new Promise((done) => { const frame = ${ATTACH}; frame.onload = () => done(read(frame.contentWindow)); frame.src = location.href; })`,
  popup: 'read(open(""))',
  ...forSandboxes(
    (flags) =>
      `read(document.body.appendChild(Object.assign(document.createElement("iframe"), { sandbox: "${flags}" })).contentWindow)`,
  ),
  "audio-worklet": `(async (c = new OfflineAudioContext(1, 128, 44100)) => { await c.audioWorklet.addModule(${BLOB('`registerProcessor("leak", class extends AudioWorkletProcessor { constructor() { super(); const self = globalThis; ${source}.then((value) => this.port.postMessage(value)); } process() {} })`', "text/javascript")}); return new Promise((done) => { new AudioWorkletNode(c, "leak").port.onmessage = ({ data }) => done(data); c.startRendering(); }); })()`,
};

/** Where the snippet must be run, for a leak that the console cannot bring about. */
const WHERE: Readonly<Record<string, string>> = {
  early: "Make this the first script of a page.",
  "strict-csp": "Run this on a page with the header Content-Security-Policy: script-src 'self'.",
  "third-party-frame": "Choose a frame of another site as the console's context.",
  "service-worker": "Run this in the console of a site's service worker.",
  late: "Run this on a new page, once the browser has been open for a minute.",
  "first-visit": "Run this on the first page that the browser shows of a site.",
  "some-loads": "Run this after each of several reloads, on several sites.",
  "third-party-only": "Run this in any top page.",
};

const SEND: Partial<Record<keyof typeof REQUESTS, string>> = {
  xhr: '((request) => (request.open("GET", "/leak"), request.send()))(new XMLHttpRequest())',
  image: 'new Image().src = "/leak"',
  script: 'import("/leak").catch(() => {})',
  stylesheet: 'document.head.insertAdjacentHTML("beforeend", "<link rel=stylesheet href=/leak>")',
  font: 'new FontFace("leak", "url(/leak)").load().catch(() => {})',
  media: 'new Audio("/leak")',
  beacon: 'navigator.sendBeacon("/leak")',
  "event-source": 'new EventSource("/leak")',
  websocket: 'new WebSocket(`${location.origin.replace("http", "ws")}/leak`)',
  "third-party-request": 'fetch("https://example.org/leak", { mode: "no-cors" })',
};
const SEE_HEADERS =
  "// The headers of this request, in the Network tab or on the server, have the real value.";

/**
 * JavaScript for the console that logs, and resolves to, the top page's value as `masked` and the one that leaks as
 * `leaked`. It leaks `through` this attribute.
 */
export function snippetOf(
  { attribute = "", context = TOP_PAGE, route }: Omit<Finding, "kind">,
  through = attribute,
): string | undefined {
  const own = expressionFor(attribute);
  const other =
    routeNamed(route)?.reads[attribute as never] ??
    (through === attribute ? undefined : expressionFor(through));
  if (!other && through.startsWith("header.")) {
    const send = `${SEND[route as keyof typeof SEND] ?? 'fetch("/leak")'};`;
    return context === TOP_PAGE
      ? `${SEE_HEADERS}\n${send}`
      : `${SEE_HEADERS}\n// Send it from: ${context}\n${send}`;
  }
  const leaked = other ? `(async (w) => ${other})(window)` : own && REACH[context as Place];
  const place = WHERE[route ?? context];
  if (!leaked && !(own && place)) return undefined;

  const read = `const read = async (w) => ${own ?? "undefined"};`;
  const sums = `${read}${leaked}`.includes("sum(");
  const helpers = sums ? [SUM, read] : [read];
  // One expression, since it may stand where a statement cannot.
  const source = `const source = \`${sums ? "((sum) => (${read})(self))(${sum})" : "(${read})(self)"}\`;`;
  const body = leaked
    ? [
        ...(leaked.includes("source") ? [source] : []),
        `const seen = { leaked: await ${leaked}, masked: await read(window).catch(String) };`,
      ]
    : ["const seen = { leaked: await read(self) };"];
  const lines = [...helpers, ...body, "console.log(seen);", "return seen;"].map((line) => `  ${line}`);
  return [...(leaked ? [] : [`// ${place}`]), "(async () => {", ...lines, "})();"].join("\n");
}
