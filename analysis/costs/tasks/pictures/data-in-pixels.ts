import type { Task } from "../../task.ts";

export const dataInPixels: Task = {
  title: "reading data that is kept in a picture",
  seen: "A map's terrain has spikes, or a game's level or a packed script is garbled.",
  async run({ check, paper, photo }) {
    // A terrain tile keeps each height in a pixel's three colours, so one step of red is 65,536 steps of height.
    const pen = paper(96, 64);
    pen.drawImage(await photo(), 0, 0);
    const { data } = pen.getImageData(0, 0, 96, 64);
    let wrong = 0;
    for (let pixel = 0; pixel < 96 * 64; pixel++) {
      const [x, y] = [pixel % 96, Math.floor(pixel / 96)];
      wrong += Number(data[4 * pixel] !== 30 + 2 * x || data[4 * pixel + 1] !== 30 + 3 * y);
    }
    check(wrong === 0, `${wrong} of ${96 * 64} heights were wrong`);
  },
};
