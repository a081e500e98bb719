import type { Task } from "../../task.ts";

export const soundRead: Task = {
  title: "drawing a sound's wave",
  seen: "A player or an editor stalls, or the sound changes as it is read.",
  async run({ soundsLikeTone }) {
    const sound = new AudioBuffer({ length: 88_200, sampleRate: 44100 });
    sound.copyToChannel(
      new Float32Array(sound.length).map((_, at) => 0.5 * Math.sin((at * Math.PI) / 50)),
      0,
    );
    // Many players ask for the channel anew for each point that they draw.
    soundsLikeTone(
      Array.from({ length: 600 }, (_, at) => sound.getChannelData(0)[at] ?? 0),
      0.5,
    );
  },
};
