import type { AttributeId } from "../../../../analysis/attributes.ts";
import { navigatorMember, type Probe, type Realm } from "../realm.ts";
import { addBehavior } from "./add-behavior.ts";
import { apple } from "./apple.ts";
import { audio, renderSound } from "./audio.ts";
import { audioOutput, describeOutput } from "./audio-output.ts";
import { adBlock, domBlockers } from "./blockers.ts";
import { canvas, encodedCanvas } from "./canvas.ts";
import { clientHints } from "./client-hints.ts";
import { codecs } from "./codecs.ts";
import { connection } from "./connection.ts";
import { battery, keyboardLayout, storageQuota } from "./device-state.ts";
import { domRect, svgGeometry } from "./dom-rect.ts";
import { features } from "./features.ts";
import { fontPreferences, fonts } from "./fonts.ts";
import { frameRate, watchFrames } from "./frame-rate.ts";
import { hardware } from "./hardware.ts";
import { build, identity } from "./identity.ts";
import { language } from "./language.ts";
import { math } from "./math.ts";
import { mediaDevices } from "./media-devices.ts";
import { mediaFeatures } from "./media-features.ts";
import { permissions } from "./permissions.ts";
import { plugins } from "./plugins.ts";
import { position } from "./position.ts";
import { screen } from "./screen.ts";
import { indexedDb, storage } from "./storage.ts";
import { systemStyles } from "./system-styles.ts";
import { textMetrics } from "./text-metrics.ts";
import { timerPrecision } from "./timer.ts";
import { timezone } from "./timezone.ts";
import { touch } from "./touch.ts";
import { vendorFlavors } from "./vendor-flavors.ts";
import { voices } from "./voices.ts";
import { webgl } from "./webgl.ts";
import { webglScene } from "./webgl-scene.ts";
import { webgpu } from "./webgpu.ts";
import { webrtcAddresses } from "./webrtc.ts";
import { windowPosition } from "./window-position.ts";
import { innerSize, outerSize, scrollbarWidth } from "./window-size.ts";

/** A worklet has the language's own objects, and no others. */
export const WORKLET_PROBES = {
  "intl.locale": language["intl.locale"],
  "intl.formats": language["intl.formats"],
  ...timezone,
  ...math,
};

/** Light probes that answer at once, for a frame that may run no script. */
export const INSTANT_PROBES = {
  ...identity,
  ...build,
  ...hardware,
  ...plugins,
  ...language,
  ...timezone,
  ...screen,
  ...math,
  doNotTrack: navigatorMember("doNotTrack"),
  globalPrivacyControl: navigatorMember("globalPrivacyControl"),
  canvas,
};

/** The attributes whose APIs exist in workers, and so everywhere. */
export const WORKER_PROBES = {
  ...identity,
  clientHints,
  ...hardware,
  connection,
  globalPrivacyControl: navigatorMember("globalPrivacyControl"),
  permissions,
  indexedDb,
  storageQuota,
  ...language,
  ...timezone,
  timerPrecision,
  fonts: once(fonts),
  textMetrics,
  canvas,
  ...webgl,
  webgpu,
  ...math,
};

export const FRAME_PROBES = {
  ...WORKER_PROBES,
  ...build,
  vendorFlavors,
  ...plugins,
  features,
  ...apple,
  addBehavior,
  ...touch,
  doNotTrack: navigatorMember("doNotTrack"),
  ...storage,
  voices,
  ...screen,
  "window.outerSize": outerSize,
  scrollbarWidth,
  ...mediaFeatures,
  ...systemStyles,
  fontPreferences,
  domRect,
  svgGeometry,
  "canvas.encoded": encodedCanvas,
  audio,
  ...audioOutput,
  codecs,
};

/** The probes that measure elements, or that ask what a frame learns from its parent. */
export const LAYOUT_PROBES = {
  fonts,
  fontPreferences,
  domRect,
  svgGeometry,
  scrollbarWidth,
  ...mediaFeatures,
  ...systemStyles,
};

/** Only for a browser that maskmeter started. */
export const DRIVEN_PROBES = { position: once(position), "webrtc.addresses": once(webrtcAddresses) };
export const DRIVEN_GROUNDWORK: readonly Probe[] = [position, webrtcAddresses];

/** The compiler checks that every other attribute of the registry has a probe, but for the headers. */
export const PAGE_PROBES: Record<
  Exclude<AttributeId, `header.${string}` | keyof typeof DRIVEN_PROBES>,
  Probe
> = {
  ...FRAME_PROBES,
  // Frames have a size of their own, and browsers deny them the devices.
  "window.innerSize": innerSize,
  "window.position": windowPosition,
  frameRate,
  mediaDevices,
  battery,
  keyboardLayout,
  adBlock: once(adBlock),
  domBlockers,
};

/** The slow parts of a reading, which a page gets done while it waits for PETs to settle. */
export const GROUNDWORK: readonly Probe[] = [
  renderSound,
  voices,
  webglScene,
  fonts,
  describeOutput,
  watchFrames,
];

/** The attributes that have no value, or another, unless their groundwork has had that time. */
export const STARTED_EARLY: Readonly<Record<string, Probe>> = { voices, frameRate: watchFrames };

function once(probe: Probe): Probe {
  return (realm: Realm) => realm.shared(probe);
}
