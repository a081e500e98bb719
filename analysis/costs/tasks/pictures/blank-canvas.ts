import type { Task } from "../../task.ts";

export const blankCanvas: Task = {
  title: "telling whether a drawing is empty",
  seen: "A signature pad or a scratch card takes an empty canvas for a used one.",
  async run({ check, paper }) {
    const [pad, fresh] = [paper(120, 40), paper(120, 40)];
    check(
      pad.getImageData(0, 0, 120, 40).data.every((value, at) => at % 4 < 3 || value === 0),
      "an empty canvas was not transparent",
    );
    check(pad.canvas.toDataURL() === fresh.canvas.toDataURL(), "two empty canvases differed");
    pad.fillRect(10, 10, 80, 8);
    check(pad.canvas.toDataURL() !== fresh.canvas.toDataURL(), "a used canvas passed for an empty one");
  },
};
