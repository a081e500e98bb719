import type { Task } from "../../task.ts";

export const largeCanvas: Task = {
  title: "drawing on a large canvas",
  seen: "A game, a map or an editor stutters or fails.",
  async run({ same, near, paper }) {
    const pen = paper(1024, 768);
    for (let frame = 0; frame < 20; frame++) {
      pen.fillStyle = `rgb(${10 * frame}, 90, 40)`;
      pen.fillRect(40 * frame, 0, 40, 768);
      pen.fillText(`frame ${frame}`, 10, 20);
      near(
        pen.getImageData(40 * frame + 5, 100, 8, 8).data[0] ?? -99,
        10 * frame,
        24,
        "the red of what was just drawn",
      );
    }
    same(pen.getImageData(0, 0, 1024, 768).data.length, 1024 * 768 * 4, "the number of bytes");
  },
};
