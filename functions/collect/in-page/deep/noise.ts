import { routeContext } from "../../../../analysis/contexts/places.ts";
import type { ContextValues } from "../../protocol.ts";
import { encodeValue } from "../encode.ts";
import { hashBytes, hashSamples } from "../hash.ts";
import { renderSound } from "../probes/audio.ts";
import { draw, pixelsOf } from "../probes/canvas.ts";
import { paintScene, scenePixels, webglScene } from "../probes/webgl-scene.ts";
import { type Values, within } from "../read.ts";
import { type Realm, realmOf } from "../realm.ts";
import { Tally } from "./tally.ts";

interface Source {
  /** Renders anew, since a PET may keep its noise for as long as a canvas or a buffer lives. */
  read(realm: Realm): ArrayLike<number> | undefined | Promise<ArrayLike<number> | undefined>;
  readonly mostReads: number;
  /** With no larger standard error than this in any element, further reads would not change the mean. */
  readonly harmlessError: number;
  /** With more noise than this in the average element, no number of reads that we can afford will do. */
  readonly hopelessError: number;
  estimates(tally: Tally): { vote: unknown; mean: unknown };
}

const PIXELS = { mostReads: 512, harmlessError: 0.08, hopelessError: 1, estimates: pixelEstimates };

const SOURCES: Readonly<Record<string, Source>> = {
  canvas: { ...PIXELS, read: readCanvas },
  "webgl.image": { ...PIXELS, read: readScene },
  audio: {
    mostReads: 64,
    harmlessError: 0,
    hopelessError: 0.001,
    estimates: soundEstimates,
    read: readSound,
  },
};

/** Reads that all agree show that there is no noise to remove. */
const FIRST_READS = 4;
const READS_PER_ROUND = 16;
const SOURCE_MS = 4000;
/** Enough to recognize the sound by. They come from its end: it starts with silence. */
export const MEAN_SAMPLES = 16;

/** Reads each rendering many times, as a tracker would, and gives what a vote and a mean make of the reads. */
export async function readEstimates(): Promise<ContextValues[]> {
  const realm = realmOf(window);
  const vote: Values = {};
  const mean: Values = {};
  for (const [attribute, source] of Object.entries(SOURCES)) {
    // An API that throws or never answers has no noise to remove.
    const tally = await within(2 * SOURCE_MS, tallyReads(source, realm)).catch(() => undefined);
    if (!tally) continue;
    const estimates = source.estimates(tally);
    vote[attribute] = encodeValue(estimates.vote);
    mean[attribute] = encodeValue(estimates.mean);
  }
  return [
    { context: routeContext("vote"), values: vote },
    { context: routeContext("mean"), values: mean },
  ];
}

async function tallyReads(source: Source, realm: Realm): Promise<Tally | undefined> {
  const first = await source.read(realm);
  if (!first) return undefined;
  const tally = new Tally(first);
  const deadline = performance.now() + SOURCE_MS;
  while (tally.reads < source.mostReads && performance.now() < deadline && !isDecided(tally, source)) {
    tally.add((await source.read(realm)) ?? []);
  }
  return tally;
}

function isDecided(tally: Tally, { harmlessError, hopelessError }: Source): boolean {
  if (tally.reads === FIRST_READS) return tally.leadsBy(FIRST_READS);
  if (tally.reads % READS_PER_ROUND !== 0) return false;
  if (tally.leadsBy(READS_PER_ROUND / 2)) return true;
  const errors = tally.errors();
  if (errors.every((error) => error <= harmlessError)) return true;
  return errors.reduce((sum, error) => sum + error, 0) / errors.length > hopelessError;
}

function readCanvas(realm: Realm): ArrayLike<number> | undefined {
  const context = draw(realm);
  return context && pixelsOf(context);
}

function readScene(realm: Realm): ArrayLike<number> | undefined {
  const gl = realm.shared(webglScene);
  if (gl) paintScene(gl);
  return gl && scenePixels(gl);
}

async function readSound(realm: Realm): Promise<ArrayLike<number> | undefined> {
  return (await renderSound(realm))?.getChannelData(0);
}

function pixelEstimates(tally: Tally): { vote: string; mean: string } {
  // The clamped array rounds to the nearest byte.
  return { vote: hashBytes(tally.vote), mean: hashBytes(new Uint8ClampedArray(tally.mean())) };
}

function soundEstimates(tally: Tally): { vote: string; mean: object } {
  return {
    vote: hashSamples(Float32Array.from(tally.vote)),
    mean: { mean: tally.mean().slice(-MEAN_SAMPLES), error: tally.errors().slice(-MEAN_SAMPLES) },
  };
}
