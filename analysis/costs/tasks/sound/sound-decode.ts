import type { Task } from "../../task.ts";

export const soundDecode: Task = {
  title: "playing a sound file",
  seen: "A sound is distorted or silent.",
  async run({ same, soundsLikeTone }) {
    const file = new DataView(new ArrayBuffer(44 + 2 * 4410));
    const header = [
      0x46464952,
      file.byteLength - 8,
      0x45564157,
      0x20746d66,
      16,
      0x10001,
      44100,
      88200,
      0x100002,
      0x61746164,
      2 * 4410,
    ];
    for (const [at, word] of header.entries()) file.setUint32(4 * at, word, true);
    for (let at = 0; at < 4410; at++) file.setInt16(44 + 2 * at, 16384 * Math.sin((at * Math.PI) / 50), true);
    const sound = await new OfflineAudioContext(1, 1, 44100).decodeAudioData(file.buffer);
    same([sound.length, sound.sampleRate], [4410, 44100], "its length and rate");
    soundsLikeTone(sound.getChannelData(0), 0.5);
  },
};
