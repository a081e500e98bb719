import type { Global } from "./realm.ts";

/** Objects whose every member is watched. */
const WHOLE = [
  "navigator Navigator.prototype NavigatorUAData.prototype NetworkInformation.prototype screen Screen.prototype",
  "Date Date.prototype Intl Intl.DateTimeFormat.prototype Intl.NumberFormat.prototype Math",
  "HTMLCanvasElement.prototype CanvasRenderingContext2D.prototype OffscreenCanvas.prototype TextMetrics.prototype",
  "AudioBuffer.prototype BaseAudioContext.prototype AudioContext.prototype OfflineAudioContext.prototype",
  "SpeechSynthesis.prototype MediaDevices.prototype Permissions.prototype MediaQueryList.prototype",
  "DOMRect.prototype DOMRectReadOnly.prototype Geolocation.prototype RTCIceCandidate.prototype",
].flatMap((line) => line.split(" "));

/** Objects too large to go through on every load, with the members that the probes rely on. */
const IN_PART: Readonly<Record<string, string>> = {
  window:
    "navigator screen Date Intl Math devicePixelRatio innerWidth innerHeight outerWidth outerHeight matchMedia " +
    "getComputedStyle localStorage sessionStorage indexedDB AudioContext OfflineAudioContext OffscreenCanvas " +
    "speechSynthesis ontouchstart screenX screenY requestAnimationFrame RTCPeerConnection",
  "WebGLRenderingContext.prototype":
    "getParameter getExtension getSupportedExtensions getShaderPrecisionFormat readPixels bufferData shaderSource drawArrays",
  "Performance.prototype": "now",
  "Document.prototype": "createElement createEvent",
  "Element.prototype": "getBoundingClientRect getClientRects clientWidth",
  "HTMLElement.prototype": "offsetWidth offsetHeight",
  "HTMLMediaElement.prototype": "canPlayType",
};

/** The objects that PETs patch, by their path from the window. */
export const WATCHED_PATHS: readonly string[] = [...WHOLE, ...Object.keys(IN_PART)];

/** Returns a function that tells whether the APIs were patched since it was last asked. */
export function watchForPatches(global: Global): () => boolean {
  let before = snapshot(global);
  return () => {
    const now = snapshot(global);
    const same = now.length === before.length && now.every((part, index) => Object.is(part, before[index]));
    before = now;
    return !same;
  };
}

export function objectAt(global: Global, path: string): object | undefined {
  try {
    const found = path
      .split(".")
      .reduce<unknown>((owner, name) => Reflect.get(owner as object, name), global);
    return Object(found) === found ? (found as object) : undefined;
  } catch {
    return undefined;
  }
}

function snapshot(global: Global): unknown[] {
  const parts: unknown[] = [];
  for (const path of WATCHED_PATHS) {
    const owner = objectAt(global, path);
    if (!owner) continue;
    try {
      for (const name of IN_PART[path]?.split(" ") ?? Object.getOwnPropertyNames(owner)) {
        const descriptor = Object.getOwnPropertyDescriptor(owner, name);
        parts.push(name, descriptor?.get ?? descriptor?.value);
      }
    } catch {
      // A PET's proxy may refuse to be listed. That must not cost the reading.
    }
  }
  return parts;
}
