import type { Task } from "../../task.ts";

export const soundMeter: Task = {
  title: "showing how loud a sound is",
  seen: "A level meter or a tuner shows something other than the sound.",
  async run({ near }) {
    const studio = new OfflineAudioContext(1, 4096, 44100);
    const [tone, meter] = [
      new OscillatorNode(studio, { frequency: 4306 }),
      new AnalyserNode(studio, { fftSize: 1024 }),
    ];
    tone.connect(meter).connect(studio.destination);
    tone.start();
    await studio.startRendering();
    const [wave, pitches] = [new Float32Array(1024), new Float32Array(512)];
    meter.getFloatTimeDomainData(wave);
    meter.getFloatFrequencyData(pitches);
    near(Math.max(...wave), 1, 0.1, "the loudest sample");
    near(pitches.indexOf(Math.max(...pitches)), 100, 1, "the loudest pitch");
  },
};
