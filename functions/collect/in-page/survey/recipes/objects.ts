import names from "../../../generated/spec-names.ts";
import type { Recipe } from "../recipe.ts";

const CANVAS = "document" in self ? 'document.createElement("canvas")' : "new OffscreenCanvas(8, 8)";
const MEDIA_TYPES = [
  ...["avc1.42E01E", "hvc1.1.6.L93.B0", "av01.0.04M.08"].map((codec) => `video/mp4; codecs="${codec}"`),
  ...["vp8", "vp09.00.10.08"].map((codec) => `video/webm; codecs="${codec}"`),
  ...["mp4a.40.2", "ec-3", "flac"].map((codec) => `audio/mp4; codecs="${codec}"`),
  ...['audio/ogg; codecs="opus"', "audio/mpeg", "audio/wav"],
];
const PERMISSIONS = "geolocation notifications camera microphone midi persistent-storage clipboard-read";
const HINTS =
  '["architecture", "bitness", "formFactors", "fullVersionList", "model", "platformVersion", "uaFullVersion", "wow64"]';
const FUNCTIONS =
  "acos acosh asin asinh atan atanh cbrt cos cosh exp expm1 log log1p log10 sin sinh tan tanh";
/** The limits and the texts that describe a graphics driver. */
const OF_THE_DRIVER = /^(MAX|MIN|ALIASED|SAMPLE|IMPLEMENTATION)_|_BITS$|VERSION$|^(VENDOR|RENDERER)$/;
const UNMASKED = [0x9245, 0x9246];
const SHADERS = [0x8b30, 0x8b31].flatMap((shader) =>
  [0, 1, 2, 3, 4, 5].map((step) => [shader, 0x8df0 + step]),
);

/** A function, since it lists what this browser has. */
export function objectRecipes(): Recipe[] {
  return [
    { of: "navigator", depth: 4 },
    { of: "self", depth: 3 },
    ...names.constructors.filter((name) => name in self).map((name) => ({ of: `new ${name}()`, depth: 1 })),
    { of: "new AudioContext()", depth: 2, atStart: { outputLatency: firstLatency } },
    { of: "new OfflineAudioContext(1, 128, 44100).createAnalyser()", depth: 1 },
    { of: `${CANVAS}.getContext("2d")`, depth: 1 },
    { of: `${CANVAS}.getContext("2d").measureText("Quartz 😀")`, depth: 1 },
    graphics("webgl", self.WebGLRenderingContext),
    graphics("webgl2", self.WebGL2RenderingContext),
    { of: "await navigator.gpu.requestAdapter()", depth: 2 },
    { of: `await navigator.userAgentData.getHighEntropyValues(${HINTS})`, depth: 3 },
    ...PERMISSIONS.split(" ").map((name) => ({
      of: `await navigator.permissions.query({ name: "${name}" })`,
      members: ["state"],
    })),
    ...MEDIA_TYPES.slice(0, 5).map((type) => ({
      of: `await navigator.mediaCapabilities.decodingInfo({ type: "file", video: { contentType: '${type}', width: 1920, height: 1080, bitrate: 5e6, framerate: 30 } })`,
      members: ["supported", "smooth", "powerEfficient"],
    })),
    {
      ask: [
        ['document.createElement("video").canPlayType(§)', MEDIA_TYPES],
        ["MediaSource.isTypeSupported(§)", MEDIA_TYPES],
        ["MediaRecorder.isTypeSupported(§)", MEDIA_TYPES],
        ["self.Notification[§]", ["permission"]],
        ["performance.memory?.[§]", ["jsHeapSizeLimit"]],
        ["navigator[§] === navigator[§]", ["languages", "plugins", "mimeTypes"]],
        ["navigator.plugins[§] === navigator.plugins.item(§)", [0]],
        ["navigator.plugins[§]?.[0].enabledPlugin === navigator.plugins[§]", [0]],
        ["Object.isFrozen(navigator[§])", ["languages"]],
        ...FUNCTIONS.split(" ").map((name) => [`Math.${name}(§)`, [0.123, 21.5, 1e300]] as const),
      ],
    },
  ];
}

/** In Chromium it is 0 until the output starts, a few milliseconds later. One read can come too late, but hardly five. */
function firstLatency(tries = 5): unknown {
  const audio = new AudioContext();
  const latency = audio.outputLatency;
  Promise.resolve()
    .then(() => audio.close())
    .catch(() => {});
  return latency === 0 || tries === 1 ? latency : firstLatency(tries - 1);
}

function graphics(kind: string, constants: object | undefined): Recipe {
  const limits = Object.entries(constants ?? {}).filter(([name]) => OF_THE_DRIVER.test(name));
  return {
    of: `((gl) => (gl?.getExtension("WEBGL_debug_renderer_info"), gl))(${CANVAS}.getContext("${kind}"))`,
    depth: 2,
    ask: [
      [".getParameter(§)", [...limits.map(([, number]) => number), ...UNMASKED]],
      [".getShaderPrecisionFormat(...§).precision", SHADERS],
    ],
  };
}
