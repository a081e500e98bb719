import type { AttributeId } from "../attributes.ts";
import { type Mends, SORTED_SIDES, UNDERSCORES } from "./mends.ts";

/** What a column can be besides an attribute. None of these is part of a fingerprint. */
export const ROLES = ["cookieId", "time", "weight", "pet", "browser", "device"] as const;
export type Role = (typeof ROLES)[number];

/** A list names the parts of a compound column. `ignore` keeps out a column whose name would be misread. */
type Target = AttributeId | Role | "ignore" | readonly AttributeId[];

export interface Layout {
  readonly name: string;
  /** A file has this layout if it has `needs` of these columns. */
  readonly marks: readonly string[];
  readonly needs: number;
  /** Further marks, which others have too in another spelling. */
  readonly spelled?: readonly string[];
  /** Rewrites the cells of columns that the source stores in a form of its own. `note` is told if any changed. */
  readonly mend?: Mends;
  /** Its rows may end with one more field than its header names. */
  readonly unnamedLast?: true;
  /** Names are compared folded. Several columns of one attribute are read together. Of a role's, the first wins. */
  readonly columns: Readonly<Record<string, Target>>;
}

export const SCREEN = ["screen.width", "screen.height", "screen.depth"] as const;

const NAVIGATOR = [
  "userAgent",
  "appVersion",
  "platform",
  "vendor",
  "language",
  "languages",
  "plugins",
  "hardwareConcurrency",
  "deviceMemory",
  "doNotTrack",
] as const;

/** Attribute ids are understood in every layout, and so are these. */
export const OWN_LAYOUT: Layout = {
  name: "maskmeter",
  marks: [],
  needs: 0,
  columns: {
    cookieId: "cookieId",
    cookie: "cookieId",
    time: "time",
    timestamp: "time",
    count: "weight",
    weight: "weight",
    pet: "pet",
    browser: "browser",
    deviceCategory: "device",
    screen: SCREEN,
    resolution: SCREEN,
    screenResolution: SCREEN,
    browser_id: "cookieId",
    time_of_collect: "time",
    canvas_hash: "canvas",
    webgl_hash: "webgl.image",
    cookie_enabled: "cookiesEnabled",
    colorDepth: "screen.depth",
    "screen.colorDepth": "screen.depth",
    devicePixelRatio: "screen.pixelRatio",
    "screen.devicePixelRatio": "screen.pixelRatio",
    "window.devicePixelRatio": "screen.pixelRatio",
    touchPoints: "touch.maxPoints",
    maxTouchPoints: "touch.maxPoints",
    "navigator.maxTouchPoints": "touch.maxPoints",
    "navigator.cookieEnabled": "cookiesEnabled",
    ...Object.fromEntries(NAVIGATOR.map((id) => [`navigator.${id}`, id])),
  },
};

/** These outrank the attribute's own id: beside them, `webgl.renderer` is what says "WebKit WebGL". */
export const UNMASKED: Layout["columns"] = {
  "webgl.unmaskedVendor": "webgl.vendor",
  "webgl.unmaskedRenderer": "webgl.renderer",
};

const AMIUNIQUE: Layout["columns"] = {
  id: "cookieId",
  counter: "time",
  time: "time",
  creationDate: "time",
  userAgentHttp: "header.userAgent",
  acceptHttp: "header.accept",
  connectionHttp: "header.connection",
  encodingHttp: "header.acceptEncoding",
  languageHttp: "header.acceptLanguage",
  orderHttp: "header.order",
  pluginsJS: "plugins",
  pluginsJSHashed: "plugins",
  platformJS: "platform",
  cookiesJS: "cookiesEnabled",
  dntJS: "doNotTrack",
  timezoneJS: "timezone.offset",
  resolutionJS: SCREEN,
  localJS: "localStorage",
  sessionJS: "sessionStorage",
  IEDataJS: "addBehavior",
  canvasJS: "canvas",
  canvasJSHashed: "canvas",
  webGLJs: "webgl.image",
  webGLJsHashed: "webgl.image",
  fontsFlash: "fonts",
  fontsFlashHashed: "fonts",
  adBlock: "adBlock",
  vendorWebGLJS: "webgl.vendor",
  rendererWebGLJS: "webgl.renderer",
};

const COVER_YOUR_TRACKS: Layout["columns"] = {
  user_agent: "header.userAgent",
  http_accept: "header.accept",
  timezone: "timezone.offset",
  timezone_string: "timezone.name",
  video: SCREEN,
  cookie_enabled: "cookiesEnabled",
  canvas_hash: "canvas",
  canvas_hash_v2: "canvas",
  webgl_hash: "webgl.image",
  webgl_hash_v2: "webgl.image",
  webgl_vendor_renderer: ["webgl.vendor", "webgl.renderer"],
  fonts_v2: "fonts",
  dnt_enabled: "header.dnt",
  touch_support: ["touch.maxPoints", "touch.event", "touch.start"],
  count: "weight",
};

const LI_AND_CAO: Layout["columns"] = {
  browserid: "cookieId",
  label: "cookieId",
  cookie: "cookiesEnabled",
  // These two are a parser's guesses from the user agent.
  browser: "ignore",
  device: "ignore",
  agent: "header.userAgent",
  accept: "header.accept",
  encoding: "header.acceptEncoding",
  language: "header.acceptLanguage",
  httpheaders: "header.order",
  timezone: "timezone.offset",
  resolution: ["screen.width", "screen.height"],
  jsFonts: "fonts",
  canvastest: "canvas",
  inc: "webgl.vendor",
  gpu: "webgl.renderer",
  gpuimgs: "webgl.image",
  fp2_webgl: "webgl.image",
  cpucores: "hardwareConcurrency",
  audio: "audio.sampleRate",
  ccaudio: "audio",
  hybridaudio: "audio",
  touchSupport: ["touch.maxPoints", "touch.event", "touch.start"],
  fp2_colordepth: "screen.depth",
  fp2_pixelratio: "screen.pixelRatio",
  fp2_platform: "platform",
  fp2_cpuclass: "cpuClass",
  fp2_sessionstorage: "sessionStorage",
  fp2_indexdb: "indexedDb",
  fp2_addbehavior: "addBehavior",
  fp2_opendatabase: "openDatabase",
};

const BERKE: Layout["columns"] = {
  ResponseId: "cookieId",
  Timezone: "timezone.name",
  "Color depth": "screen.depth",
  "Touch points": "touch.maxPoints",
  "WebGL Unmasked Vendor": "webgl.vendor",
  "WebGL Unmasked Renderer": "webgl.renderer",
  // These two are what WebGL says without the debug extension, such as "WebKit".
  "WebGL Vendor": "webgl.parameters",
  "WebGL Renderer": "webgl.parameters",
  "UA high entropy values": "clientHints",
  "Canvas text": "canvas",
  "Canvas text hashed": "canvas",
  "Canvas geometry": "canvas",
  "Canvas geometry hashed": "canvas",
};

/** A component whose name is an attribute id needs no line. `visitorId` is a hash of the rest, not a cookie. */
const FINGERPRINTJS: Layout["columns"] = {
  osCpu: "cpuClass",
  cpuClass: "cpuClass",
  colorDepth: "screen.depth",
  // The four margins of the work area, clockwise from the top.
  screenFrame: ["screen.availTop", "screen.availWidth", "screen.availHeight", "screen.availLeft"],
  timezone: "timezone.name",
  webglVendorAndRenderer: ["webgl.vendor", "webgl.renderer"],
  dateTimeLocale: "intl.locale",
  userAgentData: "clientHints",
  "touchSupport.maxTouchPoints": "touch.maxPoints",
  "touchSupport.touchEvent": "touch.event",
  "touchSupport.touchStart": "touch.start",
  colorGamut: "media.colorGamut",
  invertedColors: "media.invertedColors",
  forcedColors: "media.forcedColors",
  monochrome: "media.monochrome",
  contrast: "media.contrast",
  reducedMotion: "media.reducedMotion",
  reducedTransparency: "media.reducedTransparency",
  hdr: "media.hdr",
  "webGlBasics.vendorUnmasked": "webgl.vendor",
  "webGlBasics.rendererUnmasked": "webgl.renderer",
  "webGlExtensions.extensions": "webgl.extensions",
  ...allTo("canvas", "canvas", "winding geometry text"),
  ...allTo("webgl.parameters", "webGlBasics", "version vendor renderer shadingLanguageVersion"),
  ...allTo(
    "webgl.parameters",
    "webGlExtensions",
    "contextAttributes parameters shaderPrecisions extensionParameters",
  ),
  ...allTo("math.others", "math", "acos asin atan sin cos tan exp powPI"),
  ...allTo("math.others", "math", "acoshPf asinhPf atanhPf sinhPf coshPf tanhPf expm1Pf log1pPf"),
};

const INTOLI: Layout["columns"] = {
  pluginsLength: "plugins",
  // Each row is one visit already. `weight` is a fraction for drawing user agents, and `connection` a speed reading.
  weight: "ignore",
  connection: "ignore",
  // The rest follows from the user agent, or is there for a handful of rows.
  vendor: "ignore",
  cpuClass: "ignore",
};

/** The first that fits applies. */
export const LAYOUTS: readonly Layout[] = [
  {
    name: "BrFAST",
    marks: ["browser_id", "time_of_collect", "userAgentHttp"],
    needs: 3,
    unnamedLast: true,
    // Its script keeps only the list of extensions in this column.
    columns: { ...AMIUNIQUE, webGLJs: "webgl.extensions" },
  },
  {
    name: "Li and Cao",
    marks: ["jsFonts", "canvastest", "fp2_webgl", "fp2_pixelratio", "hybridaudio"],
    needs: 2,
    columns: LI_AND_CAO,
    mend: UNDERSCORES,
  },
  { name: "FP-Stalker", marks: ["userAgentHttp", "creationDate"], needs: 2, columns: AMIUNIQUE },
  { name: "AmIUnique", marks: ["userAgentHttp", "resolutionJS", "platformJS"], needs: 1, columns: AMIUNIQUE },
  {
    name: "Cover Your Tracks",
    marks: ["http_accept", "video", "supercookies", "dnt_enabled", "canvas_hash_v2", "timezone_string"],
    needs: 2,
    columns: COVER_YOUR_TRACKS,
  },
  {
    name: "Berke",
    marks: ["ResponseId", "Canvas text hashed", "Canvas geometry hashed", "UA high entropy values"],
    spelled: ["WebGL Unmasked Renderer", "Touch points"],
    needs: 1,
    columns: BERKE,
    mend: SORTED_SIDES,
  },
  {
    name: "FingerprintJS",
    marks: "osCpu screenResolution timezone platform colorDepth languages touchSupport webGlBasics"
      .split(" ")
      .map((name) => `components.${name}`),
    needs: 1,
    columns: FINGERPRINTJS,
    mend: SORTED_SIDES,
  },
  { name: "Intoli", marks: ["pluginsLength"], needs: 1, columns: INTOLI },
  OWN_LAYOUT,
];

/** Others' data sets have these where the study has their older twins. The twin's verdict then stands in. */
export const OLDER_TWINS: Readonly<Record<string, AttributeId>> = {
  userAgent: "header.userAgent",
  languages: "header.acceptLanguage",
  "timezone.name": "timezone.offset",
};

function allTo(attribute: AttributeId, parent: string, keys: string): Layout["columns"] {
  return Object.fromEntries(keys.split(" ").map((key) => [`${parent}.${key}`, attribute]));
}
