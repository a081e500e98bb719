import type { Task } from "../../task.ts";

export const soundRender: Task = {
  title: "making music",
  seen: "A synthesizer or an editor gives a distorted sound.",
  async run({ soundsLikeTone }) {
    const studio = new OfflineAudioContext(1, 4410, 44100);
    const tone = new OscillatorNode(studio, { frequency: 441 });
    tone.connect(new GainNode(studio, { gain: 0.25 })).connect(studio.destination);
    tone.start();
    const samples = new Float32Array(4410);
    (await studio.startRendering()).copyFromChannel(samples, 0);
    soundsLikeTone(samples, 0.25);
  },
};
