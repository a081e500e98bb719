import type { Task } from "../../task.ts";

export const soundWrite: Task = {
  title: "playing a sound that the page makes",
  seen: "A game or a call is silent, or its sound is distorted.",
  async run({ soundsLikeTone }) {
    const studio = new OfflineAudioContext(1, 4410, 44100);
    const buffer = studio.createBuffer(1, 4410, 44100);
    // What a page writes into a channel's data is the sound itself.
    buffer
      .getChannelData(0)
      .set(Array.from({ length: 4410 }, (_, at) => 0.5 * Math.sin((at * Math.PI) / 50)));
    const player = new AudioBufferSourceNode(studio, { buffer });
    player.connect(studio.destination);
    player.start();
    soundsLikeTone((await studio.startRendering()).getChannelData(0), 0.5);
  },
};
