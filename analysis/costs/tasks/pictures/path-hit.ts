import type { Task } from "../../task.ts";

export const pathHit: Task = {
  title: "pointing at an outline",
  seen: "A chart or a map does not notice what the pointer is over.",
  async run({ same, paper }) {
    const pen = paper(100, 100);
    pen.lineWidth = 6;
    pen.rect(20, 20, 60, 60);
    const hitsAt = (x: number): boolean[] => [pen.isPointInPath(x, 50), pen.isPointInStroke(x, 50)];
    for (let step = 0; step < 10; step++)
      same(
        [hitsAt(30 + step), hitsAt(step)],
        [
          [true, false],
          [false, false],
        ],
        "the hits inside and outside",
      );
    same(hitsAt(21), [true, true], "the hits on the edge");
  },
};
