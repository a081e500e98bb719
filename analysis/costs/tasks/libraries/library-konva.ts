import type { Task } from "../../task.ts";

export const libraryKonva: Task = {
  title: "clicking in a Konva editor",
  seen: "A whiteboard or an editor that is built on Konva ignores clicks.",
  async run({ check, add, sampleLibraries }) {
    const { Konva } = await sampleLibraries();
    const layer = new Konva.Layer();
    const stage = new Konva.Stage({ container: add("div"), width: 200, height: 40 }).add(layer);
    const shapes = Array.from(
      { length: 10 },
      (_, at) => new Konva.Rect({ x: 20 * at, width: 20, height: 40, fill: "teal" }),
    );
    layer.add(...shapes).draw();
    const missed = shapes.filter((shape, at) => stage.getIntersection({ x: 20 * at + 10, y: 20 }) !== shape);
    stage.destroy();
    check(missed.length === 0, `${missed.length} of 10 clicks missed their shape`);
  },
};
