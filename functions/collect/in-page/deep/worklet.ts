import { WORKER_PATH } from "../../protocol.ts";
import { WORKLET_PROBES } from "../probes/index.ts";
import type { Values } from "../read.ts";
import { type Global, realmOf } from "../realm.ts";
import { readNow } from "./read-now.ts";

declare const AudioWorkletProcessor: new () => { readonly port: MessagePort };
declare function registerProcessor(name: string, processor: unknown): void;

const NAME = "reader";

/** An offline context needs neither a sound card nor a click. */
export async function readAudioWorklet(): Promise<{ values: Values }> {
  const context = new OfflineAudioContext(1, 128, 44_100);
  await context.audioWorklet.addModule(WORKER_PATH);
  const node = new AudioWorkletNode(context, NAME);
  return new Promise((resolve, reject) => {
    node.onprocessorerror = reject;
    node.port.onmessage = ({ data }: MessageEvent<{ fingerprint?: { values: Values } } | null>) => {
      if (data?.fingerprint) resolve(data.fingerprint);
    };
    context.startRendering().catch(reject);
  });
}

export function isWorklet(): boolean {
  return typeof registerProcessor === "function";
}

/** Runs inside an audio worklet. */
export function reportFromWorklet(): void {
  registerProcessor(
    NAME,
    class extends AudioWorkletProcessor {
      constructor() {
        super();
        const values = readNow(WORKLET_PROBES, realmOf(globalThis as Global));
        this.port.postMessage({ fingerprint: { values } });
      }

      process(): boolean {
        return false;
      }
    },
  );
}
