// Noise that does not follow the content shows on an input that a tracker knows, and can then be taken off.
import { routeContext } from "../../../../analysis/contexts/places.ts";
import type { ContextValues } from "../../protocol.ts";
import { hashBytes } from "../hash.ts";
import { renderSound } from "../probes/audio.ts";
import { draw, newContext2d, pixelsOf } from "../probes/canvas.ts";
import { paintScene, scenePixels, webglScene } from "../probes/webgl-scene.ts";
import { readValues } from "../read.ts";
import { MISSING, type Probe, type Realm, realmOf } from "../realm.ts";
import { MEAN_SAMPLES } from "./noise.ts";

/** What was put in, what came out for it, and what came out for the probe's own picture. */
type Trial = readonly [known: ArrayLike<number>, shown: ArrayLike<number>, noisy: ArrayLike<number>];
type Undo = (noisy: number, known: number, shown: number) => number;

const LEVEL = 0.5;
/** A gain is applied and undone in 32-bit floats. */
const ROUNDING = 2 ** -25;

export async function readKnownInputs(): Promise<ContextValues[]> {
  const realm = realmOf(window);
  const undone = async (estimate: string, undo: Undo): Promise<ContextValues> => ({
    context: routeContext(estimate),
    values: await readValues(
      { canvas: restored(canvasTrial, undo), "webgl.image": restored(webglTrial, undo) },
      realm,
    ),
  });
  return [
    await undone("known-xor", (noisy, known, shown) => noisy ^ known ^ shown),
    await undone("known-offset", (noisy, known, shown) => noisy + known - shown),
    { context: routeContext("known-gain"), values: await readValues({ audio: withoutGain }, realm) },
  ];
}

function restored(makeTrial: (realm: Realm) => Trial | undefined, undo: Undo): Probe {
  return (realm) => {
    const [known = [], shown = [], noisy] = realm.shared(makeTrial) ?? [];
    return noisy
      ? hashBytes(Uint8ClampedArray.from(noisy, (byte, at) => undo(byte, known[at] ?? 0, shown[at] ?? 0)))
      : MISSING;
  };
}

/** Many colours, since some PETs leave a flat picture alone. */
function canvasTrial(realm: Realm): Trial | undefined {
  const [context, drawn] = [newContext2d(realm), draw(realm)];
  if (!context || !drawn) return undefined;
  const { width, height } = context.canvas;
  const known = Uint8ClampedArray.from({ length: 4 * width * height }, (_, at) =>
    at % 4 === 3 ? 255 : 64 + ((at * 38) % 126),
  );
  context.putImageData(new ImageData(known.slice(), width, height), 0, 0);
  return [known, pixelsOf(context), pixelsOf(drawn)];
}

function webglTrial(realm: Realm): Trial | undefined {
  const gl = realm.shared(webglScene);
  if (!gl) return undefined;
  gl.clearColor(0.4, 0.4, 0.4, 1);
  gl.clear(gl.COLOR_BUFFER_BIT);
  const shown = scenePixels(gl);
  paintScene(gl);
  return [shown.map((_, at) => (at % 4 === 3 ? 255 : 102)), shown, scenePixels(gl)];
}

/** In the form of a mean, since the result is exact only up to rounding. */
async function withoutGain(realm: Realm): Promise<unknown> {
  const sound = await renderSound(realm);
  if (!sound) return MISSING;
  const known = new AudioBuffer({ length: sound.length, sampleRate: sound.sampleRate });
  known.copyToChannel(new Float32Array(sound.length).fill(LEVEL), 0);
  const gains = known.getChannelData(0).slice(-MEAN_SAMPLES);
  // With no gain on these samples, they say nothing of the others.
  if (gains.some((level) => level === LEVEL)) return MISSING;
  const mean = Array.from(
    sound.getChannelData(0).slice(-MEAN_SAMPLES),
    (sample, at) => (sample * LEVEL) / (gains[at] ?? 0),
  );
  return { mean, error: mean.map(() => ROUNDING) };
}
