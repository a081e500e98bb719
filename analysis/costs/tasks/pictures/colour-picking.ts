import type { Task } from "../../task.ts";

export const colourPicking: Task = {
  title: "clicking on a shape in a drawing",
  seen: "A click in a chart, a game or a whiteboard hits the wrong shape, or none.",
  async run({ same, paper }) {
    // Each shape is drawn once more in a colour that stands for its number, and a click looks that colour up.
    const pen = paper(160, 160);
    const colourOf = (shape: number): number[] => [shape, 255 - shape, (shape * 7) % 256, 255];
    const cornerOf = (shape: number): [number, number] => [(shape % 16) * 10, Math.floor(shape / 16) * 10];
    for (let shape = 0; shape < 256; shape++) {
      pen.fillStyle = `rgb(${colourOf(shape).slice(0, 3)})`;
      pen.fillRect(...cornerOf(shape), 10, 10);
    }
    for (let shape = 0; shape < 256; shape += 3) {
      const [x, y] = cornerOf(shape);
      same([...pen.getImageData(x + 5, y + 5, 1, 1).data], colourOf(shape), `the colour of shape ${shape}`);
    }
  },
};
