import { hashBytes, hashText } from "../hash.ts";
import { hashBlob, hashDataUrl } from "../png.ts";
import type { Routes } from "../read.ts";
import { type Global, MISSING, type Probe, type Realm, realmOf } from "../realm.ts";

export type Context2d = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

const WIDTH = 160;
const HEIGHT = 36;
const LOSSY_QUALITY = 0.5;

export function canvas(realm: Realm): unknown {
  const context = realm.shared(draw);
  return context ? hashBytes(pixelsOf(context)) : MISSING;
}

export function encodedCanvas(realm: Realm): unknown {
  const context = realm.shared(draw);
  return context ? hashText((context.canvas as HTMLCanvasElement).toDataURL()) : MISSING;
}

export const canvasRoutes: Routes = {
  "to-blob": {
    canvas: ofDrawing((element) =>
      new Promise<Blob>((done) => element.toBlob(done as BlobCallback)).then(hashBlob),
    ),
  },
  "convert-to-blob": {
    canvas: offscreen(
      ofDrawing((element) => (element as unknown as OffscreenCanvas).convertToBlob().then(hashBlob)),
    ),
  },
  "to-data-url": { canvas: ofDrawing((element) => hashDataUrl(element.toDataURL())) },
  jpeg: { canvas: lossy("image/jpeg") },
  webp: { canvas: lossy("image/webp") },
  "video-frame": { canvas: ofDrawing(hashVideoFrame) },
  "offscreen-canvas": { canvas: offscreen(canvas) },
  "single-pixels": { canvas: ofDrawing((_, context) => hashSinglePixels(context)) },
};

/** Where it finds no document, a probe draws on an OffscreenCanvas. */
export function offscreen(probe: Probe): Probe {
  return (realm) => probe(realm.shared(withoutDocument));
}

function withoutDocument({ global }: Realm): Realm {
  return realmOf({ OffscreenCanvas: global.OffscreenCanvas } as Global);
}

function ofDrawing(read: (element: HTMLCanvasElement, context: Context2d) => unknown): Probe {
  return (realm) => {
    const context = draw(realm);
    return context ? read(context.canvas as HTMLCanvasElement, context) : MISSING;
  };
}

/** An encoder that drops detail drops faint noise with it. */
function lossy(type: string): Probe {
  return ofDrawing((element) => {
    const address = element.toDataURL(type, LOSSY_QUALITY);
    return address.startsWith(`data:${type}`) ? hashText(address) : MISSING;
  });
}

async function hashVideoFrame(element: HTMLCanvasElement): Promise<string> {
  const frame = new VideoFrame(element, { timestamp: 0 });
  const bytes = new Uint8Array(frame.allocationSize());
  await frame.copyTo(bytes).finally(() => frame.close());
  return hashBytes(bytes);
}

/** A few rows through the text. They are long enough that sparse noise would not miss them all. */
function hashSinglePixels(context: Context2d): string {
  return hashBytes(
    Array.from({ length: 8 * WIDTH }, (_, at) => [
      ...context.getImageData(at % WIDTH, 8 + Math.floor(at / WIDTH), 1, 1).data,
    ]).flat(),
  );
}

/** An element where there is a document, and an OffscreenCanvas elsewhere. */
export function newCanvas({ global }: Realm, width: number, height: number): HTMLCanvasElement | undefined {
  if (global.document) return Object.assign(global.document.createElement("canvas"), { width, height });
  // The two kinds agree in everything that the probes ask of both.
  return (
    global.OffscreenCanvas && (new global.OffscreenCanvas(width, height) as unknown as HTMLCanvasElement)
  );
}

export function newContext2d(realm: Realm): Context2d | null | undefined {
  // Without the hint, a browser moves a canvas off the GPU after some reads, and its pixels change.
  return newCanvas(realm, WIDTH, HEIGHT)?.getContext("2d", { willReadFrequently: true });
}

/** The drawing is opaque and in middle tones, so that noise is neither clipped nor lost to transparency. */
export function draw(realm: Realm): Context2d | undefined {
  const context = newContext2d(realm);
  if (!context) return undefined;
  const gradient = context.createLinearGradient(0, 0, WIDTH, HEIGHT);
  gradient.addColorStop(0, "#e0c890");
  gradient.addColorStop(1, "#90c8e0");
  context.fillStyle = gradient;
  context.fillRect(0, 0, WIDTH, HEIGHT);
  context.fillStyle = "#c0406099";
  context.arc(131.3, 17.7, 15.1, 0.3, 5.9);
  context.fill();
  context.fillStyle = "#203050";
  context.font = "15px serif";
  context.fillText("Quartz jog, fly Åß", 2.3, 15);
  context.font = "13px sans-serif";
  context.fillText("Vex 0147 &@?", 3.7, 31);
  context.font = "12px monospace";
  context.fillText("whisk", 110.5, 30);
  return context;
}

export function pixelsOf(context: Context2d): Uint8ClampedArray {
  return context.getImageData(0, 0, WIDTH, HEIGHT).data;
}
