export interface Attribute {
  readonly description: string;
  /** One of the 49 attributes of Datta, Lu and Tschantz's study. */
  readonly study?: true;
  /** The attribute that this one merely repeats. Together they count as one signal. */
  readonly signal?: string;
  /** The getter or the method that it is read from, if a PET may patch that and still leave most values alone. */
  readonly member?: string;
  /** A hash of something rendered, which no mask hits by luck. */
  readonly rendered?: true;
  /** It tells whether a site may store something. */
  readonly storage?: true;
  /** It tells whether a bait was blocked. */
  readonly bait?: true;
  /** A PET brings it about some time after the load, and the page waits only briefly for that. */
  readonly awaited?: true;
  /** One browser setting emulates all of these together. */
  readonly namesSystem?: true;
  /** Every build of a browser takes it from the system, so only a mask can change it. */
  readonly sameInEveryBuild?: true;
  /** Some builds, such as Firefox 140, settle it anew at each start, or only after a first page, so even a variation may be the browser's own. */
  readonly variesInSomeBuilds?: true;
  /** It says where a person is, so it is read only in a browser that maskmeter started. */
  readonly drivenOnly?: true;
}

const REGISTRY = {
  // Request headers
  "header.accept": { description: "The Accept header", study: true },
  "header.acceptEncoding": { description: "The Accept-Encoding header", study: true },
  "header.acceptLanguage": { description: "The Accept-Language header", study: true, signal: "languages" },
  "header.connection": { description: "The Connection header", study: true },
  "header.dnt": { description: "The DNT header", study: true, signal: "doNotTrack" },
  "header.pragma": { description: "The Pragma header", study: true },
  "header.upgradeInsecureRequests": { description: "The Upgrade-Insecure-Requests header", study: true },
  "header.userAgent": {
    description: "The User-Agent header",
    study: true,
    signal: "userAgent",
    namesSystem: true,
  },
  "header.secGpc": { description: "The Sec-GPC header", signal: "globalPrivacyControl" },
  "header.clientHints": { description: "The Sec-CH-UA headers sent unasked", signal: "clientHints" },
  "header.order": { description: "The names of the request's headers, in order" },

  // Browser and system
  userAgent: { description: "navigator.userAgent", namesSystem: true },
  appVersion: { description: "navigator.appVersion", signal: "userAgent", namesSystem: true },
  clientHints: { description: "navigator.userAgentData, with its high-entropy values" },
  platform: { description: "navigator.platform", study: true, namesSystem: true },
  cpuClass: { description: "navigator.cpuClass, else navigator.oscpu", study: true, namesSystem: true },
  buildId: { description: "navigator.buildID", study: true },
  productSub: { description: "navigator.productSub" },
  vendor: { description: "navigator.vendor" },
  engine: { description: "The JavaScript engine, by the wording of an error" },
  vendorFlavors: { description: "Globals that name a browser vendor" },
  plugins: { description: "navigator.plugins", study: true },
  mimeTypes: { description: "navigator.mimeTypes", signal: "plugins" },
  pdfViewerEnabled: { description: "navigator.pdfViewerEnabled", signal: "plugins" },
  features: { description: "Which of the APIs that PETs often remove are present" },
  permissions: { description: "The state of some permissions" },
  applePay: { description: "Whether Apple Pay can make payments" },
  privateClickMeasurement: { description: "A link's attributionSourceId" },
  addBehavior: { description: "Whether elements have Internet Explorer's addBehavior", study: true },

  // Hardware
  hardwareConcurrency: {
    description: "navigator.hardwareConcurrency",
    member: "navigator.hardwareConcurrency",
  },
  deviceMemory: { description: "navigator.deviceMemory", member: "navigator.deviceMemory" },
  architecture: { description: "The sign bit of a computed NaN, which differs between processors" },
  connection: { description: "The network's effective type" },
  battery: { description: "Whether the battery charges, and its level" },
  keyboardLayout: { description: "A hash of what the keyboard's keys type" },
  mediaDevices: { description: "The kinds of cameras, microphones and speakers" },
  "touch.event": { description: "Whether a touch event can be created", study: true },
  "touch.maxPoints": {
    description: "navigator.maxTouchPoints",
    study: true,
    member: "navigator.maxTouchPoints",
  },
  "touch.start": { description: "Whether the window has ontouchstart", study: true, signal: "touch.event" },

  // Privacy settings and storage
  doNotTrack: { description: "navigator.doNotTrack", study: true },
  globalPrivacyControl: { description: "navigator.globalPrivacyControl" },
  adBlock: {
    description: "Whether a request that looks like an advertisement is blocked",
    study: true,
    bait: true,
  },
  domBlockers: {
    description: "Which elements that look like advertisements are hidden",
    signal: "adBlock",
    bait: true,
    awaited: true,
  },
  cookiesEnabled: { description: "navigator.cookieEnabled", study: true, storage: true },
  localStorage: { description: "Whether localStorage is available", study: true, storage: true },
  sessionStorage: { description: "Whether sessionStorage is available", study: true, storage: true },
  indexedDb: { description: "Whether IndexedDB is available", study: true, storage: true },
  storageQuota: { description: "A site's storage quota, to the nearest power of two", storage: true },
  openDatabase: { description: "Whether Web SQL is available", study: true, storage: true },

  // Language and time
  language: {
    description: "navigator.language",
    study: true,
    signal: "languages",
    member: "navigator.language",
  },
  languages: { description: "navigator.languages", member: "navigator.languages" },
  "intl.locale": { description: "The locale that Intl resolves to" },
  "intl.formats": { description: "Numbers, lists and names as Intl formats them", signal: "intl.locale" },
  "timezone.offset": {
    description: "Date's offset from UTC on a fixed day, in minutes",
    study: true,
    sameInEveryBuild: true,
    member: "Date.getTimezoneOffset",
  },
  "timezone.name": {
    description: "The time zone that Intl resolves to",
    sameInEveryBuild: true,
    member: "Intl.DateTimeFormat.resolvedOptions",
  },
  voices: { description: "The speech synthesis voices" },
  timerPrecision: { description: "The step of performance.now, in milliseconds" },

  // Whereabouts
  position: { description: "The latitude and longitude that geolocation gives", drivenOnly: true },
  "webrtc.addresses": { description: "The addresses in WebRTC's candidates, but for IPv6", drivenOnly: true },

  // Screen and window
  "screen.width": {
    description: "screen.width",
    study: true,
    sameInEveryBuild: true,
    member: "screen.width",
  },
  "screen.height": {
    description: "screen.height",
    study: true,
    sameInEveryBuild: true,
    member: "screen.height",
  },
  "screen.left": { description: "screen.left", study: true },
  "screen.top": { description: "screen.top", study: true },
  "screen.availWidth": { description: "screen.availWidth", study: true, member: "screen.availWidth" },
  "screen.availHeight": { description: "screen.availHeight", study: true, member: "screen.availHeight" },
  "screen.availLeft": { description: "screen.availLeft", study: true },
  "screen.availTop": { description: "screen.availTop", study: true },
  "screen.depth": { description: "screen.colorDepth", study: true, member: "screen.colorDepth" },
  "screen.pixelRatio": { description: "devicePixelRatio", study: true, member: "window.devicePixelRatio" },
  "screen.orientation": { description: "The screen's orientation and angle" },
  "window.outerSize": { description: "The window's outer width and height" },
  "window.innerSize": { description: "The viewport's width and height", signal: "window.outerSize" },
  "window.position": { description: "The window's screenX and screenY" },
  frameRate: { description: "Animation frames per second, if they are steady" },
  scrollbarWidth: { description: "The width of a scrollbar" },

  // Media features and theme
  "media.colorScheme": { description: "The prefers-color-scheme media feature" },
  "media.reducedMotion": { description: "The prefers-reduced-motion media feature" },
  "media.reducedTransparency": { description: "The prefers-reduced-transparency media feature" },
  "media.contrast": { description: "The prefers-contrast media feature" },
  "media.forcedColors": { description: "The forced-colors media feature" },
  "media.invertedColors": { description: "The inverted-colors media feature" },
  "media.colorGamut": { description: "The color-gamut media feature" },
  "media.monochrome": { description: "The monochrome media feature" },
  "media.hdr": { description: "The dynamic-range media feature" },
  "media.pointer": { description: "The pointer and any-pointer media features" },
  "media.hover": { description: "The hover and any-hover media features", signal: "media.pointer" },
  systemColors: { description: "The values of CSS system colours" },
  systemFonts: { description: "The families and sizes of CSS system fonts" },

  // Fonts and rendering
  fonts: { description: "Which fonts of a list are installed", study: true },
  fontPreferences: { description: "The width of a text in each generic font family" },
  textMetrics: { description: "A text's metrics on a canvas" },
  domRect: { description: "The rectangles of transformed elements" },
  svgGeometry: { description: "The box and length of an SVG text, and the length of a path" },
  canvas: { description: "A hash of a drawing's pixels", study: true, rendered: true },
  "canvas.encoded": { description: "A hash of the same drawing as a PNG", signal: "canvas", rendered: true },
  "webgl.image": { description: "A hash of a WebGL scene's pixels", study: true, rendered: true },
  "webgl.plainImage": {
    description: "A hash of a WebGL scene that has the plainest of shaders",
    signal: "webgl.image",
    rendered: true,
  },
  "webgl.vendor": { description: "The graphics driver's vendor", study: true },
  "webgl.renderer": { description: "The graphics driver's renderer", study: true },
  "webgl.extensions": { description: "The supported WebGL extensions" },
  "webgl.parameters": { description: "WebGL's versions, limits and shader precision" },
  webgpu: { description: "The WebGPU adapter's identity, features and limits" },

  // Sound and codecs
  audio: { description: "A hash of a rendered sound's samples", rendered: true },
  "audio.sampleRate": { description: "The audio output's sample rate" },
  "audio.baseLatency": { description: "The audio output's base latency", signal: "audio.sampleRate" },
  codecs: { description: "Which audio and video formats can be played", variesInSomeBuilds: true },

  // Mathematics
  "math.acosh": { description: "Math.acosh of a fixed number", study: true },
  "math.asinh": { description: "Math.asinh of a fixed number", study: true },
  "math.atanh": { description: "Math.atanh of a fixed number", study: true },
  "math.cbrt": { description: "Math.cbrt of a fixed number", study: true },
  "math.cosh": { description: "Math.cosh of a fixed number", study: true },
  "math.expm1": { description: "Math.expm1 of a fixed number", study: true },
  "math.log1p": { description: "Math.log1p of a fixed number", study: true },
  "math.sinh": { description: "Math.sinh of a fixed number", study: true },
  "math.tanh": { description: "Math.tanh of a fixed number", study: true },
  "math.others": { description: "The trigonometric, exponential and power functions of fixed numbers" },
} as const satisfies Record<string, Attribute>;

export type AttributeId = keyof typeof REGISTRY;

/** Every attribute that the page collects. Each has a probe, or a header, in functions/collect. */
export const ATTRIBUTES: Readonly<Record<AttributeId, Attribute>> = REGISTRY;

export const ATTRIBUTE_IDS = Object.keys(REGISTRY) as readonly AttributeId[];

/** Those that may be read in a person's own browser. */
export const PUBLIC_ATTRIBUTE_IDS = ATTRIBUTE_IDS.filter((id) => !ATTRIBUTES[id].drivenOnly);

export function isAttributeId(id: string): id is AttributeId {
  return Object.hasOwn(REGISTRY, id);
}

export const SCREEN_SIDES = ["screen.width", "screen.height"] as const;

/** What the registry says of an attribute. Observations from elsewhere may have ones that it does not know. */
export function attributeFacts(id: string): Partial<Attribute> {
  return isAttributeId(id) ? ATTRIBUTES[id] : {};
}

/** The signal that an attribute belongs to: the attribute that it repeats, or else itself. */
export function signalOf(id: string): string {
  return attributeFacts(id).signal ?? id;
}
