// The parts of the JavaScript that shows a leak in the console. In all of them, `w` is a window or a worker.

const NEW_CANVAS = '(w.document ? w.document.createElement("canvas") : new w.OffscreenCanvas(300, 150))';

/** Renderings are shown as a number, by this function. */
export const SUM = "const sum = (bytes) => [...bytes].reduce((total, byte) => (total * 31 + byte) % 1e9, 0);";

export const DRAWING = (canvas = NEW_CANVAS): string =>
  `((c) => { for (let x = 0; x < 160; x++) { c.fillStyle = \`rgb(\${x} 99 150)\`; c.fillRect(x, 0, 1, 36); } c.font = "17.3px serif"; c.fillText("Quartz jog", 2, 20); return c; })(${canvas}.getContext("2d"))`;

export const STAGED = (style: string, measure: string): string =>
  `((e) => { e.textContent = "mwWQil"; e.style.cssText = "position: absolute; " + ${style}; const size = ${measure}; e.remove(); return size; })(w.document.documentElement.appendChild(w.document.createElement("div")))`;

export const SOUND = (read: string): string =>
  `(async (c = new w.OfflineAudioContext(1, 2048, 44100), tone = c.createOscillator(), analyser = c.createAnalyser(), samples = new Float32Array(2048)) => { tone.connect(analyser).connect(c.destination); tone.start(); const buffer = await c.startRendering(); ${read}; return sum(new Uint8Array(samples.buffer)); })()`;

export const POSITION = (method: string): string =>
  `new Promise((done) => w.navigator.geolocation.${method}(({ coords }) => done([coords.latitude, coords.longitude]), ({ message }) => done(message), { maximumAge: 6e4 }))`;

/** `read` has the `connection` and its `candidates`. */
export const GATHERED = (read: string): string =>
  `(async (connection = new w.RTCPeerConnection(), candidates = []) => { connection.createDataChannel(""); await new Promise((done) => { connection.onicecandidate = ({ candidate }) => (candidate ? candidates.push(candidate) : done()); connection.setLocalDescription(); }); return ${read}; })()`;

/** A clock's first few ticks. */
export const TICKS = (now: string): string =>
  `((ticks) => { for (let n = 0; n < 1e6 && ticks.size < 4; n++) ticks.add(${now}); return [...ticks]; })(new Set())`;

const CLEARED = "gl.clearColor(0.2, 0.4, 0.6, 1), gl.clear(gl.COLOR_BUFFER_BIT)";
const PIXELS =
  "((bytes) => (gl.readPixels(0, 0, 8, 8, gl.RGBA, gl.UNSIGNED_BYTE, bytes), sum(bytes)))(new Uint8Array(256))";
const PLAIN_POINT = `((p) => (["void main(){gl_PointSize=16.;gl_Position=vec4(-1,-1,0,1);}", "precision mediump float;void main(){vec2 v=gl_PointCoord;gl_FragColor=vec4(v,0,1);}"].forEach((text, n) => ((s) => (gl.shaderSource(s, text), gl.compileShader(s), gl.attachShader(p, s)))(gl.createShader(gl.VERTEX_SHADER - n))), gl.linkProgram(p), gl.useProgram(p), gl.drawArrays(gl.POINTS, 0, 1)))(gl.createProgram())`;
const GL_READS: Readonly<Record<string, string>> = {
  "webgl.vendor": '(gl.getExtension("WEBGL_debug_renderer_info"), gl.getParameter(0x9245))',
  "webgl.renderer": '(gl.getExtension("WEBGL_debug_renderer_info"), gl.getParameter(0x9246))',
  "webgl.extensions": "gl.getSupportedExtensions()",
  "webgl.parameters": "[gl.getParameter(gl.VERSION), gl.getParameter(gl.MAX_TEXTURE_SIZE)]",
  "webgl.image": `(${CLEARED}, ${PIXELS})`,
  "webgl.plainImage": `(${CLEARED}, ${PLAIN_POINT}, ${PIXELS})`,
  encoded: `(${CLEARED}, sum(new TextEncoder().encode(gl.canvas.toDataURL())))`,
};

export const GRAPHICS = (what: string, canvas = NEW_CANVAS, kind = "webgl"): string =>
  `((gl) => gl && ${GL_READS[what]})(${canvas}.getContext("${kind}"))`;

export const MEDIA_QUERIES: Readonly<Record<string, string>> = {
  "media.colorScheme": "prefers-color-scheme: dark",
  "media.reducedMotion": "prefers-reduced-motion: reduce",
  "media.reducedTransparency": "prefers-reduced-transparency: reduce",
  "media.contrast": "prefers-contrast: more",
  "media.forcedColors": "forced-colors: active",
  "media.invertedColors": "inverted-colors: inverted",
  "media.colorGamut": "color-gamut: p3",
  "media.monochrome": "monochrome",
  "media.hdr": "dynamic-range: high",
  "media.pointer": "pointer: fine",
  "media.hover": "hover: hover",
};

const ON_NAVIGATOR =
  "userAgent appVersion platform productSub vendor pdfViewerEnabled hardwareConcurrency deviceMemory doNotTrack globalPrivacyControl language languages";

const READS: Readonly<Record<string, string>> = {
  ...Object.fromEntries(ON_NAVIGATOR.split(" ").map((name) => [name, `w.navigator.${name}`])),
  ...Object.fromEntries(
    Object.entries(MEDIA_QUERIES).map(([id, query]) => [id, `w.matchMedia("(${query})").matches`]),
  ),
  ...Object.fromEntries(Object.keys(GL_READS).map((id) => [id, GRAPHICS(id)])),
  clientHints: 'w.navigator.userAgentData?.getHighEntropyValues(["platformVersion"])',
  cpuClass: "w.navigator.oscpu",
  buildId: "w.navigator.buildID",
  plugins: "[...w.navigator.plugins].map(({ name }) => name)",
  mimeTypes: "[...w.navigator.mimeTypes].map(({ type }) => type)",
  connection: "w.navigator.connection?.effectiveType",
  storageQuota: "w.navigator.storage.estimate().then(({ quota }) => quota)",
  battery: "w.navigator.getBattery?.().then(({ charging, level }) => [charging, level])",
  "touch.maxPoints": "w.navigator.maxTouchPoints",
  "intl.locale": "new w.Intl.DateTimeFormat().resolvedOptions().locale",
  "intl.formats": "new w.Intl.NumberFormat().format(1234.5)",
  "timezone.offset": "new w.Date(Date.UTC(2026, 0, 15, 12)).getTimezoneOffset()",
  "timezone.name": "new w.Intl.DateTimeFormat().resolvedOptions().timeZone",
  timerPrecision: TICKS("w.performance.now()"),
  position: POSITION("getCurrentPosition"),
  "webrtc.addresses": GATHERED('candidates.map(({ candidate }) => candidate.split(" ")[4])'),
  "window.position": "[w.screenX, w.screenY]",
  voices: "w.speechSynthesis.getVoices().length",
  "screen.depth": "w.screen.colorDepth",
  "screen.pixelRatio": "w.devicePixelRatio",
  "screen.orientation": "w.screen.orientation.type",
  "window.outerSize": "[w.outerWidth, w.outerHeight]",
  "window.innerSize": "[w.innerWidth, w.innerHeight]",
  fonts: `["DejaVu Sans", "Liberation Sans", "Arial"].map((font) => Object.assign(${NEW_CANVAS}.getContext("2d"), { font: \`48px '\${font}', monospace\` }).measureText("mwW").width)`,
  fontPreferences: STAGED('"font-family: serif"', "e.offsetWidth"),
  textMetrics: `${DRAWING()}.measureText("Quartz").width`,
  domRect: STAGED('"rotate: 23deg"', "e.getBoundingClientRect().width"),
  canvas: `sum(${DRAWING()}.getImageData(0, 0, 160, 36).data)`,
  "canvas.encoded": `sum(new TextEncoder().encode(${DRAWING()}.canvas.toDataURL()))`,
  webgpu: "w.navigator.gpu?.requestAdapter().then((adapter) => adapter?.info.vendor)",
  audio: SOUND("samples.set(buffer.getChannelData(0))"),
  "audio.sampleRate": "new w.AudioContext().sampleRate",
};

/** An expression for an attribute, as its probe reads it. */
export function expressionFor(attribute: string): string | undefined {
  if (Object.hasOwn(READS, attribute)) return READS[attribute];
  if (/^screen\.\w+$/.test(attribute)) return `w.${attribute}`;
  return /^math\.(?!others)\w+$/.test(attribute) ? `w.Math.${attribute.slice(5)}(0.5)` : undefined;
}
